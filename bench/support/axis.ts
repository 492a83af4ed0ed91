import { formatNumber } from './numbers.js';

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** How to write a tick. Default: as a plain number. */
  readonly format?: (value: number) => string;
}

export interface Scale {
  readonly ticks: { readonly at: number; readonly text: string }[];
  /** Where a value lies, in pixels. */
  place(value: number): number;
}

function linearTicks(most: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(most / 5));
  const step = unit * ([1, 2, 5].find((factor) => 6 * factor * unit >= most) ?? 10);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step);
}

function logTicks(least: number, most: number): number[] {
  const first = Math.floor(Math.log10(least));
  const last = Math.max(first + 1, Math.ceil(Math.log10(most)));
  return Array.from({ length: last - first + 1 }, (_, index) => Number(`1e${first + index}`));
}

/** Spreads round ticks that cover the positive `values` from pixel `start` to pixel `end`. A linear axis starts at 0. */
export function scaleFor({ log, format = formatNumber }: Axis, values: number[], start: number, end: number): Scale {
  const positive = values.filter((value) => value > 0 && value < Infinity);
  if (positive.length === 0) positive.push(1);
  const ticks = log ? logTicks(Math.min(...positive), Math.max(...positive)) : linearTicks(Math.max(...positive));
  const warp = (value: number): number => (log ? Math.log(Math.max(value, ticks[0])) : value);
  const [low, high] = [warp(ticks[0]), warp(ticks[ticks.length - 1])];
  const place = (value: number): number => start + ((warp(value) - low) / (high - low)) * (end - start);
  return { place, ticks: ticks.map((tick) => ({ at: place(tick), text: format(tick) })) };
}
