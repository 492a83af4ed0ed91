import type * as Original from '../../support/installation.js';

export const isInstalled: typeof Original.isInstalled = () => false;

export const requireInstalled: typeof Original.requireInstalled = (feature) => {
  throw new Error(`${feature} cannot be loaded from a file in a browser`);
};
