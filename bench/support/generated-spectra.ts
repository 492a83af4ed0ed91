// Synthetic spectra, for a benchmark that is given no library. They show speed; their accuracy says nothing of real data.
import { type Adduct, ionFormula, ionMz, parseAdduct } from '../../lib/chemistry/adduct.js';
import { addFormulas, type Formula, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { Random } from '../../lib/graph/generate/random.js';

const LOSSES = 'H2O CO NH3 C2H4 CH3 HCN C2H2 CO2 C3H6 C2H2O CH2O C4H8 C6H6 HCl SO2'
  .split(' ')
  .map((text) => parseFormula(text) as Formula);
const ERROR_PPM = 2;
const RUN_SECONDS = 1200;
/** The share of the molecules that give each adduct, and its most peaks. */
const RUN_IONS = [
  ['[M+H]+', 1, Infinity],
  ['[M+Na]+', 0.4, 3],
  ['[M+K]+', 0.15, 1],
  ['[M-H2O+H]+', 0.1, Infinity],
] as const;

function randomMolecule(random: Random, carbonRange = 30): Formula {
  const C = 6 + Math.floor(carbonRange * random.uniform() ** 1.5);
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

/** The lines of an MGF record from its precursor on, with at most `mostIons` peaks that are no noise. */
function randomSpectrum(molecule: Formula, adductName: string, random: Random, mostIons = Infinity): string[] {
  const adduct = parseAdduct(adductName).adduct as Adduct;
  const masses = randomFragments(ionFormula(molecule, adduct), random)
    .slice(0, mostIons)
    .map((ion) => ionMz(ion, adduct.charge) * (1 + ERROR_PPM * 1e-6 * random.normal()));
  const noise = Array.from({ length: masses.length / 3 }, () => 50 + (masses[0] - 52) * random.uniform());
  const peak = (mz: number, most: number): string =>
    `${mz.toFixed(5)} ${(5 + most * random.uniform() ** 2).toFixed(1)}`;
  return [
    `PEPMASS=${masses[0].toFixed(5)}`,
    ...masses.map((mz) => peak(mz, 1000)),
    ...noise.map((mz) => peak(mz, 20)),
    'END IONS\n',
  ];
}

function randomRecord(number: number, random: Random): string {
  const molecule = randomMolecule(random);
  const adduct = random.uniform() < 0.7 ? '[M+H]+' : '[M-H]-';
  const head = ['BEGIN IONS', `TITLE=synthetic-${number}`, `ADDUCT=${adduct}`, `FORMULA=${formatFormula(molecule)}`];
  return [...head, ...randomSpectrum(molecule, adduct, random)].join('\n');
}

/** One sample of a study, in MGF. Each title starts with the formula. A third of the molecules are in every sample. */
export function generateRun(count: number, sample: number): string {
  const [common, own, random] = [new Random(1), new Random(1000 + sample), new Random(2000 + sample)];
  const records: string[] = [];
  for (let number = 0; records.length < count; number++) {
    const source = number % 3 === 0 ? common : own;
    const molecule = randomMolecule(source, 14);
    const time = (30 + RUN_SECONDS * source.uniform()) * (1 + 0.01 * Math.sin(sample)) + 5 * Math.cos(sample);
    for (const [adduct, share, mostIons] of RUN_IONS) {
      if (random.uniform() >= share) continue;
      const head = [
        'BEGIN IONS',
        `TITLE=${formatFormula(molecule)} ${adduct}`,
        'IONMODE=positive',
        'INSTRUMENT=orbitrap',
      ];
      const when = `RTINSECONDS=${(time + 0.5 * random.normal()).toFixed(1)}`;
      records.push([...head, when, ...randomSpectrum(molecule, adduct, random, mostIons)].join('\n'));
    }
  }
  return records.slice(0, count).join('\n');
}

/** A list of formulas in CSV, with rows about as long as a database's. */
export function generateList(count: number): string {
  const random = new Random(1);
  const rows = Array.from({ length: count }, (_, at) => {
    const formula = formatFormula(randomMolecule(random, 60));
    return `${at},"1,2-synthetic ${at}",${formula},"InChI=1S/${formula}/c${'1-2(3,4)'.repeat(20)}",${'CC(=O)N'.repeat(10)}\n`;
  });
  return `Identifier,CompoundName,MolecularFormula,InChI,SMILES\n${rows.join('')}`;
}

/** An annotated library in MGF, the same for the same seed. */
export function generateLibrary(count: number, seed = 1): string {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, index) => randomRecord(index + 1, random)).join('\n');
}
