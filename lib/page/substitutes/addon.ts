import type * as Original from '../../engine/native/addon.js';

const FAULT = 'cannot run in a browser';

export const addonFault: typeof Original.addonFault = () => FAULT;

export const addonAdvice: typeof Original.addonAdvice = () => '';

export const addon: typeof Original.addon = () => {
  throw new Error(`The native addon ${FAULT}`);
};
