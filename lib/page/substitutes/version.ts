/** The bundler fills it in. */
declare const BUNDLED_VERSION: string;

export const VERSION: string = BUNDLED_VERSION;
