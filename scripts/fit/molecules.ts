import { addFormulas, type Formula, formulaMass, parseFormula } from '../../lib/chemistry/formula.js';
import { doubledUnsaturation } from '../../lib/engine/ts/chemistry/formula.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { ElementSlots, FIXED_SYMBOLS } from '../../lib/identify/candidates/element-slots.js';
import type { Sample } from './data.js';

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
/** How often two molecules are joined, which stands in for the heavy compounds that the data lack. */
const JOIN_CHANCE = 0.04;
const HEAVIEST_JOINED = 1100;
/** The data have hardly any peptides, so some are made up from the residues of the amino acids. */
const PEPTIDE_CHANCE = 0.02;
const RESIDUES =
  'C2H3NO C3H5NO C3H5NO2 C5H7NO C5H9NO C4H7NO2 C3H5NOS C6H11NO C6H11NO C7H13NO C4H6N2O2 C4H5NO3 C5H8N2O2 C6H12N2O C5H7NO3 C5H9NOS C6H7N3O C9H9NO C6H12N4O C9H9NO2 C11H10N2O';
const MOST_RESIDUES = 11;
const EDIT_CHANCE = 0.55;

const slots = new ElementSlots();
const formulaOf = (text: string): Formula => parseFormula(text) as Formula;
const STEPS = EDITS.map(([gone, come, weight]) => ({ gone: formulaOf(gone), come: formulaOf(come), weight }));

function isMolecule(formula: Formula): boolean {
  if (!(formula.C > 0) || Object.values(formula).some((count) => count < 0)) return false;
  return doubledUnsaturation(slots.rows([formula]), 0, slots.bonds) >= -1;
}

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
  const residues = RESIDUES.split(' ');
  const chain = Array.from(
    { length: 2 + random.below(MOST_RESIDUES - 1) },
    () => residues[random.below(residues.length)],
  );
  return formulaOf(chain.join('') + (random.uniform() < 0.5 ? 'H2O' : ''));
}

/** Draws the formulas of the compounds, often changed a little, so that the prior learns kinds and not compounds. */
export function moleculeSource(samples: readonly Sample[], random: Random): () => Uint8Array {
  const formulas = [...new Map(samples.map(({ compound, formula }) => [compound, formulaOf(formula)])).values()].filter(
    (formula) => Object.keys(formula).every((symbol) => FIXED_SYMBOLS.includes(symbol)),
  );
  const pick = (): Formula => formulas[random.below(formulas.length)];
  return (): Uint8Array => {
    let formula = random.uniform() < PEPTIDE_CHANCE ? peptide(random) : pick();
    if (random.uniform() < JOIN_CHANCE) {
      const joined = addFormulas(addFormulas(formula, pick()), { H: 2 }, -1);
      if (isMolecule(joined) && formulaMass(joined) < HEAVIEST_JOINED) formula = joined;
    }
    while (random.uniform() < EDIT_CHANCE) {
      const edited = edit(formula, random);
      if (isMolecule(edited)) formula = edited;
    }
    return slots.rows([formula]);
  };
}
