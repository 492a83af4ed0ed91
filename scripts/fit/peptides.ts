// Made-up peptides, of which lists and libraries hold too few: their formulas, and spectra by the textbook's rules.
import { ionMz } from '../../lib/chemistry/adduct.js';
import { ElementSlots } from '../../lib/chemistry/element-slots.js';
import { addFormulas, type Formula, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import type { Sample } from '../../lib/fit/sample.js';
import type { Random } from '../../lib/graph/generate/random.js';

const formulasOf = (texts: string): Formula[] => texts.split(' ').map((text) => parseFormula(text) as Formula);

const RESIDUES = formulasOf(
  'C2H3NO C3H5NO C3H5NO2 C5H7NO C5H9NO C4H7NO2 C3H5NOS C6H11NO C6H11NO C7H13NO C4H6N2O2 C4H5NO3 C5H8N2O2 C6H12N2O C5H7NO3 C5H9NOS C6H7N3O C9H9NO C6H12N4O C9H9NO2 C11H10N2O',
);
/** Microbes add hydroxy acids, N-methyl and dehydro residues, azoles and fatty acids. */
const ODD_RESIDUES = formulasOf(
  'C5H8O2 C6H10O2 C3H4O2 C9H8O2 C4H7NO C6H11NO C7H13NO C10H11NO C10H11NO2 C4H5NO C3H3NO C3HNS C5H7NO2 C5H10N2O C8H15NO2 C6H10O C8H14O C10H18O2 C14H26O2 C20H29NO2 C9H8ClNO2',
);
const [WATER, CARBON_MONOXIDE] = formulasOf('H2O CO');
const ODD_CHANCE = 0.3;
const MOST_RESIDUES = 11;

interface Peptide {
  readonly residues: readonly Formula[];
  readonly isRing: boolean;
}

function drawPeptide(least: number, random: Random): Peptide {
  const oddChance = random.uniform() < 0.7 ? ODD_CHANCE : 0;
  const residues = Array.from({ length: least + random.below(MOST_RESIDUES + 1 - least) }, () => {
    const kinds = random.uniform() < oddChance ? ODD_RESIDUES : RESIDUES;
    return kinds[random.below(kinds.length)];
  });
  return { residues, isRing: random.uniform() < 0.5 };
}

function sumOf(parts: readonly Formula[]): Formula {
  return parts.reduce((sum, part) => addFormulas(sum, part), {});
}

function formulaOf({ residues, isRing }: Peptide): Formula {
  return sumOf(isRing ? residues : [...residues, WATER]);
}

export function peptideFormula(random: Random): Formula {
  return formulaOf(drawPeptide(2, random));
}

/** As often as in proteins, roughly. Cysteine is alkylated, and trypsin cuts after lysine and arginine. */
const PROTEIN_RESIDUES = Object.entries({
  C2H3NO: 7,
  C3H5NO: 8,
  C3H5NO2: 7,
  C5H7NO: 6,
  C5H9NO: 7,
  C4H7NO2: 5,
  C5H8N2O2S: 1,
  C6H11NO: 15,
  C4H6N2O2: 4,
  C4H5NO3: 6,
  C5H8N2O2: 5,
  C5H7NO3: 8,
  C5H9NOS: 2,
  C6H7N3O: 2,
  C9H9NO: 4,
  C9H9NO2: 3,
  C11H10N2O: 1,
  C6H12N2O: 1,
  C6H12N4O: 1,
}).flatMap(([residue, count]) => new Array<Formula>(count).fill(parseFormula(residue) as Formula));
const LAST_RESIDUES = formulasOf('C6H12N2O C6H12N4O');

export function trypticFormula(random: Random): Formula {
  const length = 5 + Math.floor(20 * random.uniform() ** 1.5);
  const chain = Array.from({ length }, () => PROTEIN_RESIDUES[random.below(PROTEIN_RESIDUES.length)]);
  return sumOf([...chain, LAST_RESIDUES[random.below(LAST_RESIDUES.length)], WATER]);
}

/** A run of residues as an acylium ion, or less CO or water; with water if it ends a chain. */
function drawFragment({ residues, isRing }: Peptide, carrier: Formula, random: Random): Formula {
  const length = 1 + Math.floor((residues.length - 1) * random.uniform() ** 1.5);
  const ends = [0, residues.length - length, random.below(residues.length - length + 1)];
  const start = isRing ? random.below(residues.length) : ends[random.below(ends.length)];
  const ion = sumOf([carrier, ...[...residues, ...residues].slice(start, start + length)]);
  if (!isRing && start + length === residues.length) return addFormulas(ion, WATER);
  const ticket = random.uniform();
  if (ticket < (length === 1 ? 0.9 : 0.3)) return addFormulas(ion, CARBON_MONOXIDE, -1);
  return ticket > 0.85 ? addFormulas(ion, WATER, -1) : ion;
}

export function peptideSample(weight: number, random: Random): Sample {
  const peptide = drawPeptide(4, random);
  const [adduct, carrier]: [string, Formula] = random.uniform() < 0.8 ? ['[M+H]+', { H: 1 }] : ['[M+Na]+', { Na: 1 }];
  const root = addFormulas(formulaOf(peptide), carrier);
  const drawn = Array.from({ length: 8 + random.below(50) }, () => drawFragment(peptide, carrier, random));
  const fragments = [...new Map(drawn.map((ion) => [formatFormula(ion), ion])).values()];
  const calculatedMz = ionMz(root, 1);
  const peaks = [...fragments, root].map((ion) => ({ mz: ionMz(ion, 1), intensity: 10 ** (-2 * random.uniform()) }));
  const formula = formatFormula(formulaOf(peptide));
  return {
    spectrum: {
      precursorMz: calculatedMz,
      peaks,
      adduct,
      instrument: ['qtof', 'qtof', 'orbitrap', 'unknown'][random.below(4)],
    },
    formula,
    origin: formula,
    adduct,
    weight,
    calculatedMz,
    offset: 0,
    hasCalculatedPrecursor: true,
    hasCalculatedPeaks: true,
    tree: ElementSlots.of([]).rows([root, ...fragments.flatMap((ion) => [root, ion])]),
  };
}
