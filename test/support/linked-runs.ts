// Synthetic runs whose compounds need each other.
import { adductMz, parseAdduct } from '../../lib/chemistry/adduct.js';
import { formulaMass, parseFormula } from '../../lib/chemistry/formula.js';
import { simulateSpectrum } from './spectra.js';
import { mgf, pairs } from './spectrum-files.js';

export const MORPHINE = 'C17H19NO3';

export function mzOf(formula, adductName) {
  const { adduct } = parseAdduct(adductName);
  return adductMz(formulaMass(parseFormula(formula)), adduct);
}

function unlabelled({ adduct, ...spectrum }, retentionTime, file) {
  const polarity = adduct.endsWith('+') ? 'positive' : 'negative';
  return {
    ...spectrum,
    id: `${spectrum.id} ${adduct}`,
    polarity,
    instrument: 'orbitrap',
    retentionTime,
    source: { file },
  };
}

/** An ion with many fragments, which gets its formula alone. */
export function richIon(formula, adduct, time, { file = 'a', seed = 3 } = {}) {
  return unlabelled(simulateSpectrum(formula, adduct, { seed, fragments: 14, noise: 0, ppm: 0.5 }), time, file);
}

/** An ion that did not break, as a metal's adducts often do not. */
export function bareIon(formula, adduct, time, { file = 'a' } = {}) {
  const precursorMz = mzOf(formula, adduct);
  return unlabelled({ id: formula, adduct, precursorMz, peaks: [{ mz: precursorMz, intensity: 100 }] }, time, file);
}

/** A molecule's three ions, a stranger at their time, and the potassium adduct's isomer far from them. */
export function smallRun(file = 'a', shift = 0) {
  return [
    richIon(MORPHINE, '[M+H]+', 100 + shift, { file }),
    bareIon(MORPHINE, '[M+K]+', 100.5 + shift, { file }),
    richIon('C11H12N2O2', '[M+H]+', 100.2 + shift, { file }),
    bareIon(MORPHINE, '[2M+Na]+', 99.6 + shift, { file }),
    bareIon(MORPHINE, '[M+K]+', 300 + shift, { file }),
  ];
}

export function toMgf(spectra, intensity = 1000) {
  const record = ({ id, precursorMz, peaks, polarity, retentionTime }, at) =>
    mgf(
      { id, precursorMz: `${precursorMz} ${intensity * (at + 1)}`, peaks: pairs(peaks) },
      `IONMODE=${polarity} / RTINSECONDS=${retentionTime} / INSTRUMENT=orbitrap`,
    );
  return spectra.map(record).join('');
}
