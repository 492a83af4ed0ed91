// Spectra that wait in memory: how much room they take, and how they take less.
import type { Peak, Spectrum } from '../spectrum/spectrum.js';

/** A record's labels take the room of about so many peaks. */
export const RECORD_SIZE = 50;

/** m/z and intensity in turn: a quarter of the memory of peak objects. */
export type PackedPeaks = readonly number[];

/** In peaks. */
export function sizeOf({ peaks, ms1 }: Spectrum): number {
  return RECORD_SIZE + (peaks?.length ?? 0) + (ms1?.length ?? 0);
}

export function pack(peaks: readonly Peak[]): PackedPeaks {
  const packed = new Array<number>(2 * peaks.length);
  for (let at = 0; at < peaks.length; at++) {
    packed[2 * at] = peaks[at].mz;
    packed[2 * at + 1] = peaks[at].intensity;
  }
  return packed;
}

export function unpack(packed: PackedPeaks): Peak[] {
  const peaks: Peak[] = [];
  for (let at = 0; at < packed.length; at += 2) peaks.push({ mz: packed[at], intensity: packed[at + 1] });
  return peaks;
}
