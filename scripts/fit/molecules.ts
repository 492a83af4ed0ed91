import { addFormulas, type Formula, formatFormula, formulaMass, parseFormula } from '../../lib/chemistry/formula.js';
import { type Molecule, toMolecule } from '../../lib/fit/classes.js';
import type { Sample } from '../../lib/fit/sample.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { peptideFormula, trypticFormula } from './peptides.js';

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
export type MadeUp = Readonly<Record<'edited' | 'joined' | 'peptides' | 'tryptic', number>>;
const HEAVIEST_JOINED = 1300;
const HEAVIEST = 3000;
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

/** The known formulas, and some that differ a little from them, so that the prior learns kinds and not compounds. */
export function gatherMolecules(
  lists: ReadonlyMap<string, readonly Formula[]>,
  samples: readonly Sample[],
  madeUp: MadeUp,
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
  const joined = Array.from({ length: madeUp.joined }, () => addFormulas(addFormulas(pick(), pick()), { H: 2 }, -1));
  const groups: (readonly [readonly Formula[], number])[] = [
    ...[...lists].map(([name, list]) => [list, isNatural(name) ? WEIGHTS.naturalProduct : 1] as const),
    [sampled, WEIGHTS.sampled],
    [Array.from({ length: madeUp.edited }, edited), 0.5],
    [joined.filter((formula) => formulaMass(formula) < HEAVIEST_JOINED), 0.5],
    [Array.from({ length: madeUp.peptides }, () => peptideFormula(random)), 0.6],
    [Array.from({ length: madeUp.tryptic }, () => trypticFormula(random)), 0.4],
  ];
  const byFormula = new Map<string, Molecule>();
  for (const [formulas, weight] of groups) {
    for (const formula of formulas) {
      const key = formatFormula(formula);
      const molecule = toMolecule(formula, weight + (byFormula.get(key)?.weight ?? 0));
      if (molecule !== undefined && molecule.mass < HEAVIEST) byFormula.set(key, molecule);
    }
  }
  return [...byFormula.values()];
}
