// Synthetic runs: compounds with known formulas, mass offsets, and chromatographic peaks.
import { simulateSpectrum } from './spectra.js';
import { cvParam, mgf, mzmlScan, pairs } from './spectrum-files.js';

const MOLECULES = [
  'C9H11NO2 C11H12N2O2 C8H10N4O2 C10H13N5O4 C15H10O5 C17H19NO3 C13H18O2 C14H22N2O3 C10H14N2O C16H18O9',
  'C9H13NO3 C12H16N2O C15H12N2O C18H21NO3 C11H15NO2 C14H14O3 C20H24N2O2 C10H12N2O C19H28O2 C16H21NO2',
].flatMap((line) => line.split(' '));

/** Twenty compounds, each with its formula as its id. */
export function calibratedRun() {
  return MOLECULES.map((formula, at) => ({
    ...simulateSpectrum(formula, '[M+H]+', { seed: at + 1, fragments: 14, ppm: 1 }),
    instrument: 'orbitrap',
  }));
}

/** An offset is a number of ppm, or a function from m/z to that. */
export function shifted(spectra, fragmentPpm, precursorPpm = fragmentPpm) {
  const shift = (mz, ppm) => mz * (1 + 1e-6 * (typeof ppm === 'function' ? ppm(mz) : ppm));
  return spectra.map((spectrum) => ({
    ...spectrum,
    precursorMz: shift(spectrum.precursorMz, precursorPpm),
    peaks: spectrum.peaks.map(({ mz, intensity }) => ({ mz: shift(mz, fragmentPpm), intensity })),
  }));
}

/** Each spectrum as `repeats` scans, two seconds apart, and a minute from the next spectrum. */
export function runAsMgf(spectra, repeats = 1) {
  const scans = spectra.flatMap((spectrum, at) =>
    Array.from({ length: repeats }, (_, repeat) =>
      mgf(
        { ...spectrum, peaks: pairs(spectrum.peaks) },
        `SCANS=${at * repeats + repeat + 1} / RTINSECONDS=${60 * at + 2 * repeat} / INSTRUMENT=orbitrap`,
      ),
    ),
  );
  return scans.join('');
}

export function mzmlScanAt(seconds, compound) {
  return mzmlScan(compound, { params: cvParam(1000127) + cvParam(1000016, seconds) });
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
