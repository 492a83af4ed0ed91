import { addFormulas, type Formula, formulaMass, parseFormula } from '../../lib/chemistry/formula.js';
import { type Molecule, toMolecule } from '../../lib/fit/classes.js';
import type { Sample } from '../../lib/fit/sample.js';
import type { Random } from '../../lib/graph/generate/random.js';

/** Small steps from one real molecule to a likely other: what goes, what comes, and how often. */
const EDITS: readonly (readonly [string, string, number])[] = [
  ['H', 'CH3', 8],
  ['CH3', 'H', 8],
  ['H', 'C2H5', 4],
  ['C2H5', 'H', 4],
  ['H', 'OH', 6],
  ['OH', 'H', 6],
  ['H', 'H3', 5],
  ['H3', 'H', 5],
  ['CH', 'N', 3],
  ['N', 'CH', 3],
  ['OH', 'NH2', 2],
  ['NH2', 'OH', 2],
  ['H', 'C6H5', 2],
  ['H', 'COCH3', 2],
  ['OH', 'C6H11O6', 1],
  ['O', 'S', 1],
  ['OH', 'SO4H', 0.4],
  ['OH', 'PO4H2', 0.3],
  ['H', 'F', 0.7],
  ['H', 'CF3', 0.5],
  ['H', 'Cl', 1],
  ['H', 'Br', 0.3],
  ['H', 'I', 0.1],
  ['Cl', 'Br', 3],
  ['Cl2', 'Br2', 5],
  ['HCl', 'Cl2', 10],
  ['H2Cl2', 'Cl4', 10],
  ['H2Br2', 'Br4', 20],
  ['F7', 'CF9', 30],
  ['CF9', 'F7', 30],
];
/** What is measured is mostly drugs and natural products, and the compounds of libraries above all. */
const WEIGHTS = { naturalProduct: 2, sampled: 3 };
/** The lists have few peptides and few heavy natural products, so some are made up. */
const MADE_UP = { edited: 20_000, joined: 2000, peptides: 6000 };
const HEAVIEST_JOINED = 1300;
const HEAVIEST = 2000;
const RESIDUES =
  'C2H3NO C3H5NO C3H5NO2 C5H7NO C5H9NO C4H7NO2 C3H5NOS C6H11NO C6H11NO C7H13NO C4H6N2O2 C4H5NO3 C5H8N2O2 C6H12N2O C5H7NO3 C5H9NOS C6H7N3O C9H9NO C6H12N4O C9H9NO2 C11H10N2O';
/** Microbes add hydroxy acids, N-methyl and dehydro residues, azoles and fatty acids. */
const ODD_RESIDUES =
  'C5H8O2 C6H10O2 C3H4O2 C9H8O2 C4H7NO C6H11NO C7H13NO C10H11NO C10H11NO2 C4H5NO C3H3NO C3HNS C5H7NO2 C5H10N2O C8H15NO2 C6H10O C8H14O C10H18O2 C14H26O2 C20H29NO2 C9H8ClNO2';
const ODD_CHANCE = 0.3;
const MOST_RESIDUES = 11;
const FURTHER_EDIT_CHANCE = 0.5;

const formulaOf = (text: string): Formula => parseFormula(text) as Formula;
const STEPS = EDITS.map(([gone, come, weight]) => ({ gone: formulaOf(gone), come: formulaOf(come), weight }));

function edit(formula: Formula, random: Random): Formula {
  const possible = STEPS.filter(({ gone }) =>
    Object.entries(gone).every(([symbol, count]) => formula[symbol] >= count),
  );
  let ticket = random.uniform() * possible.reduce((sum, { weight }) => sum + weight, 0);
  for (const { gone, come, weight } of possible) {
    ticket -= weight;
    if (ticket < 0) return addFormulas(addFormulas(formula, come), gone, -1);
  }
  return formula;
}

/** A chain or a ring. */
function peptide(random: Random): Formula {
  const oddChance = random.uniform() < 0.7 ? ODD_CHANCE : 0;
  const draw = (): string => {
    const residues = (random.uniform() < oddChance ? ODD_RESIDUES : RESIDUES).split(' ');
    return residues[random.below(residues.length)];
  };
  const chain = Array.from({ length: 2 + random.below(MOST_RESIDUES - 1) }, draw);
  return formulaOf(chain.join('') + (random.uniform() < 0.5 ? 'H2O' : ''));
}

/** The known formulas, and some that differ a little from them, so that the prior learns kinds and not compounds. */
export function gatherMolecules(
  lists: ReadonlyMap<string, readonly Formula[]>,
  samples: readonly Sample[],
  random: Random,
): Molecule[] {
  const sampled = [...new Set(samples.map(({ formula }) => formula))].map(formulaOf);
  const isNatural = (name: string): boolean => name.includes('natural');
  const common = [...sampled, ...[...lists].flatMap(([name, list]) => (isNatural(name) ? list : []))];
  const pick = (): Formula => common[random.below(common.length)];
  const edited = (): Formula => {
    let formula = edit(pick(), random);
    while (random.uniform() < FURTHER_EDIT_CHANCE) formula = edit(formula, random);
    return formula;
  };
  const joined = Array.from({ length: MADE_UP.joined }, () => addFormulas(addFormulas(pick(), pick()), { H: 2 }, -1));
  const groups: (readonly [readonly Formula[], number])[] = [
    ...[...lists].map(([name, list]) => [list, isNatural(name) ? WEIGHTS.naturalProduct : 1] as const),
    [sampled, WEIGHTS.sampled],
    [Array.from({ length: MADE_UP.edited }, edited), 0.5],
    [joined.filter((formula) => formulaMass(formula) < HEAVIEST_JOINED), 0.5],
    [Array.from({ length: MADE_UP.peptides }, () => peptide(random)), 0.6],
  ];
  const molecules = groups.flatMap(([formulas, weight]) =>
    formulas.flatMap((formula) => toMolecule(formula, weight) ?? []),
  );
  return molecules.filter(({ mass }) => mass < HEAVIEST);
}
