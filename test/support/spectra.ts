import { ionFormula, ionMz, parseAdduct } from '../../lib/chemistry/adduct.js';
import { addFormulas, parseFormula } from '../../lib/chemistry/formula.js';
import { isotopePattern } from '../../lib/chemistry/isotopes.js';
import { Random } from '../../lib/graph/generate/random.js';
import { identify } from '../../lib/identify/identify.js';
import { prepare } from '../../lib/identify/prepared/prepare.js';
import { openSearch } from '../../lib/identify/trees/open-search.js';
import { Stop } from '../../lib/support/stop.js';

const LOSSES = 'H2O CO NH3 C2H4 CH3 HCN C2H2 CO2 C3H6 C2H2O HCl HBr HF HI SO2 HPO3 C6H10O5'
  .split(' ')
  .map(parseFormula);

export function peaksOf(...pairs) {
  return pairs.map(([mz, intensity]) => ({ mz, intensity }));
}

/** Synthetic: the ions at their calculated m/z, the first as the precursor. */
export function spectrumOfIons(ions, rest = {}) {
  const peaks = ions.map((ion, place) => ({
    mz: ionMz(parseFormula(ion.slice(0, -1)), ion.endsWith('+') ? 1 : -1),
    intensity: 100 + 10 * place,
  }));
  return { precursorMz: peaks[0].mz, peaks, polarity: ions[0].endsWith('+') ? 'positive' : 'negative', ...rest };
}

export const CAFFEINE = spectrumOfIons(['C8H11N4O2+', 'C6H8N3O+', 'C5H5N3O+', 'C5H8N3+', 'C4H7N2+', 'C3H5N2+'], {
  id: 'caffeine',
  adduct: '[M+H]+',
});

/** Synthetic: ions such as `C5H12N+` and `C20H39N7O6 2+`, at their calculated m/z. */
export function peaksOfIons(...ions) {
  return ions.map((ion, place) => {
    const [, atoms, count, sign] = /^(\w+)(?: (\d))?([+-])$/.exec(ion);
    return { mz: ionMz(parseFormula(atoms), sign === '+' ? 1 : -1, Number(count ?? 1)), intensity: 100 + 10 * place };
  });
}

/** The peptide GLSAR, with its b and y ions. */
export const TWICE_CHARGED = {
  id: 'C20H38N8O7',
  adduct: '[M+2H]2+',
  precursorMz: peaksOfIons('C20H40N8O7 2+')[0].mz,
  peaks: peaksOfIons(
    'C18H37N7O6 2+',
    'C20H38N8O6 2+',
    'C18H36N7O6+',
    'C12H25N6O5+',
    'C9H20N5O3+',
    'C6H15N4O2+',
    'C8H15N2O2+',
    'C7H15N2O+',
    'C5H12N+',
  ),
};

/** Synthetic: random chains of common losses, with mass errors and noise peaks. */
export function simulateSpectrum(formula, adductName, { seed = 1, fragments = 10, noise = 2, ppm = 1.5 } = {}) {
  const random = new Random(seed);
  const { adduct } = parseAdduct(adductName);
  const ions = [ionFormula(parseFormula(formula), adduct)];
  for (let tries = 0; tries < 100 * fragments && ions.length <= fragments; tries++) {
    const ion = addFormulas(ions[random.below(ions.length)], LOSSES[random.below(LOSSES.length)], -1);
    const isNew = ions.every((other) => Math.abs(ionMz(other, 1) - ionMz(ion, 1)) > 0.1);
    const isIon = ion.C > 1 && Object.values(ion).every((count) => count > 0) && (ion.H ?? 0) <= 2 * ion.C + 2;
    if (isNew && isIon) ions.push(ion);
  }
  const masses = ions.map((ion) => ionMz(ion, adduct.charge) * (1 + ppm * 1e-6 * random.normal()));
  const peaks = masses.map((mz) => ({ mz, intensity: 50 + 950 * random.uniform() }));
  for (let count = 0; count < noise; count++) {
    peaks.push({ mz: 40 + (masses[0] - 42) * random.uniform(), intensity: 5 + 20 * random.uniform() });
  }
  return { id: formula, precursorMz: masses[0], adduct: adductName, peaks };
}

/** The MS1 peaks of a cation. */
export function patternOf(ion, peaks = 5) {
  const formula = parseFormula(ion);
  return isotopePattern(formula, peaks).map(({ shift, abundance }) => ({
    mz: ionMz(formula, 1) + shift,
    intensity: 1e5 * abundance,
  }));
}

export function problemOf(spectrum, engine, options = {}) {
  return openSearch(prepare(spectrum, { ...options, engine }), engine, new Stop());
}

export async function bestOf(spectrum, options) {
  return (await identify(spectrum, options)).candidates[0];
}

export function assertNear(actual, expected, tolerance = 1e-6) {
  if (!(Math.abs(actual - expected) <= tolerance))
    throw new Error(`${actual} is not within ${tolerance} of ${expected}`);
}
