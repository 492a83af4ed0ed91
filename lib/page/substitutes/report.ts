import { deflate } from 'pako';
import type * as Original from '../../formats/report/node.js';

/** The bundler fills it in. */
declare const BUNDLED_REPORT: string;

export const readTemplate: typeof Original.readTemplate = () => BUNDLED_REPORT;

export const deflateToBase64: typeof Original.deflateToBase64 = (text) =>
  btoa(Array.from(deflate(text), (byte) => String.fromCharCode(byte)).join(''));
