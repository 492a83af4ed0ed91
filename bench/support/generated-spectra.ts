// Synthetic spectra, for a benchmark that is given no library. They show speed; their accuracy says nothing of real data.
import { type Adduct, ionFormula, ionMz, parseAdduct } from '../../lib/chemistry/adduct.js';
import { addFormulas, type Formula, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { Random } from '../../lib/graph/generate/random.js';

const LOSSES = 'H2O CO NH3 C2H4 CH3 HCN C2H2 CO2 C3H6 C2H2O CH2O C4H8 C6H6 HCl SO2'
  .split(' ')
  .map((text) => parseFormula(text) as Formula);
const ERROR_PPM = 2;

function randomMolecule(random: Random): Formula {
  const C = 6 + Math.floor(30 * random.uniform() ** 1.5);
  const [N, O] = [random.below(1 + C / 5), 1 + random.below(C / 3)];
  const [S, Cl] = [Number(random.uniform() < 0.15), Number(random.uniform() < 0.1)];
  const unsaturation = 1 + Math.floor(C * (0.2 + 0.4 * random.uniform()));
  return addFormulas({}, { C, H: 2 * C + 2 + N - Cl - 2 * unsaturation, N, O, S, Cl });
}

/** The ion, and what chains of common losses leave of it. */
function randomFragments(precursor: Formula, random: Random): Formula[] {
  const ions = new Map([[formatFormula(precursor), precursor]]);
  const wanted = 5 + random.below(2 * precursor.C);
  for (let tries = 0; tries < 20 * wanted && ions.size < wanted; tries++) {
    const ion = addFormulas([...ions.values()][random.below(ions.size)], LOSSES[random.below(LOSSES.length)], -1);
    const isIon = ion.C > 2 && Object.values(ion).every((count) => count > 0) && ion.H <= 2 * ion.C + 2;
    if (isIon) ions.set(formatFormula(ion), ion);
  }
  return [...ions.values()];
}

function randomRecord(number: number, random: Random): string {
  const molecule = randomMolecule(random);
  const adductName = random.uniform() < 0.7 ? '[M+H]+' : '[M-H]-';
  const adduct = parseAdduct(adductName).adduct as Adduct;
  const masses = randomFragments(ionFormula(molecule, adduct), random).map(
    (ion) => ionMz(ion, adduct.charge) * (1 + ERROR_PPM * 1e-6 * random.normal()),
  );
  const noise = Array.from({ length: masses.length / 3 }, () => 50 + (masses[0] - 52) * random.uniform());
  const peak = (mz: number, most: number): string =>
    `${mz.toFixed(5)} ${(5 + most * random.uniform() ** 2).toFixed(1)}`;
  return [
    'BEGIN IONS',
    `TITLE=synthetic-${number}`,
    `PEPMASS=${masses[0].toFixed(5)}`,
    `ADDUCT=${adductName}`,
    `FORMULA=${formatFormula(molecule)}`,
    ...masses.map((mz) => peak(mz, 1000)),
    ...noise.map((mz) => peak(mz, 20)),
    'END IONS\n',
  ].join('\n');
}

/** An annotated library in MGF, the same for the same seed. */
export function generateLibrary(count: number, seed = 1): string {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, index) => randomRecord(index + 1, random)).join('\n');
}
