// The model that fitting starts from and is drawn back to: the shape of Böcker and Dührkop's terms ("Fragmentation
// trees reloaded", 2016), with heavier tails, at about the scale that trials on the training set ended with.
import { type Formula, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { NETWORK_SIZE } from '../../lib/engine/chemistry-kernels.js';
import type { Restraint } from '../../lib/fit/parameters.js';
import { BLOCKS } from '../../lib/identify/model/all-terms.js';
import { NO_CONTEXT, NO_HINTS } from '../../lib/identify/model/earlier-versions.js';
import { MODEL_VERSION, type WholeModel } from '../../lib/identify/model/scoring-model.js';
import { USUAL_REGIME } from './isotopes.js';

/** Losses that any textbook of fragmentation lists. */
export const TEXTBOOK_LOSSES = (
  'H H2 CH3 CH4 NH3 H2O HF C2H2 HCN CO C2H4 CH2O CH3N CH5N CH4O H2S Cl HCl C2H2O C3H6 HNCO CO2 C2H5N C2H7N NO NO2 ' +
  'CH2O2 C4H8 C2H4O2 SO2 SO3 C6H6 Br HBr I HI HPO3 H3PO4 CF2 C2F4 C3H9N C2H8NO4P C5H14NO4P C5H8O4 C6H10O4 C6H10O5 C6H8O6'
)
  .split(' ')
  .map((text) => formatFormula(parseFormula(text) as Formula));

export const RESTRAINT: Restraint = {
  blocks: 1,
  smoothness: 6,
  entries: 1.5,
  trends: { cations: [0, 0.2], anions: [0, 0.2], losses: [0.2, 0.2], differences: [0.3, 0.05], adducts: [-7, 1] },
};

const USUAL_ADDUCTS =
  '[M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M]+ [2M+H]+ [2M+Na]+ [M-H]- [M+Cl]- [M+HCOO]- [M+CH3COO]- [M]- [2M-H]-';

export function startingModel(): WholeModel {
  const blank = new Array<number>(NETWORK_SIZE).fill(0);
  const losses = Object.fromEntries(TEXTBOOK_LOSSES.map((loss) => [loss, 2]));
  return {
    version: MODEL_VERSION,
    fittedOn: {},
    shortlist: 1000,
    usualAdducts: USUAL_ADDUCTS.split(' '),
    precursorPpm: { orbitrap: 10, qtof: 15, unknown: 15 },
    fragmentPpm: { orbitrap: 10, qtof: 20, unknown: 15 },
    weights: Object.fromEntries(BLOCKS.map(({ name, start }) => [name, start])),
    tables: { cations: {}, anions: {}, losses, differences: {}, adducts: {} },
    networks: { molecule: blank, cation: blank, anion: blank },
    classes: [],
    hints: NO_HINTS,
    context: NO_CONTEXT,
    isotopes: {
      precise: USUAL_REGIME,
      usual: USUAL_REGIME,
      saturated: USUAL_REGIME,
      orbitrap: [],
      qtof: [],
      unknown: [],
    },
    confidence: { temperature: 1, tail: 3, ceiling: 0.999, inputs: [], network: [] },
  };
}
