import { addon } from '../../lib/engine/native/addon.js';
import { createGraph } from '../../lib/index.js';
import { seededRandom } from './graphs.js';

/**
 * Weighted MAX-2-SAT as a graph, whose relaxation is far from integral: each choice is a colour with two vertices, and
 * each clause a leaf below two of them. Even seeds give whole weights, and so many ties.
 */
export function conflictGraph(seed, { choices, clauses }) {
  const random = seededRandom(seed);
  const weight = (most) => (seed % 2 === 0 ? Math.ceil(most * random()) : most * random());
  const input = { colors: [0], from: [], to: [], weights: [] };
  const addVertex = (color, parents, most, sign) => {
    for (const parent of parents) {
      input.from.push(parent);
      input.to.push(input.colors.length);
      input.weights.push(sign * weight(most));
    }
    input.colors.push(color);
  };
  for (let literal = 0; literal < 2 * choices; literal++) addVertex(1 + (literal >> 1), [0], 1, -1);
  const anyLiteral = () => 1 + Math.floor(2 * choices * random());
  for (let clause = 0; clause < clauses; clause++) addVertex(1 + choices + clause, [anyLiteral(), anyLiteral()], 3, 1);
  return createGraph(input);
}

export async function withInstructionSet(name, work) {
  addon().useInstructionSet(name);
  try {
    return await work();
  } finally {
    addon().useInstructionSet(addon().instructionSets().at(-1));
  }
}
