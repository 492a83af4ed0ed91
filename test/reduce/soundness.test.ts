import assert from 'node:assert/strict';
import { generateGraph } from '../../lib/graph/generate.js';
import { KERNEL_INFO, KERNELS } from '../../lib/reduce/commands.js';
import { reduce } from '../../lib/reduce/reduce.js';
import { seededRandom } from '../support/graphs.js';
import { exact, leanOptimum, testGraph, underEachInstructionSet } from './support.js';

const RULES = KERNELS.filter((kernel) => KERNEL_INFO[kernel].kind === 'rule');
const WORDS = [...KERNELS, ...RULES, 'r1', 'r2', 'r3', 'clear-vertex-ubs'];

function randomScript(seed) {
  const random = seededRandom(seed + 1e6);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const words = () => Array.from({ length: pick([1, 2, 4]) }, () => pick(WORDS)).join(' ');
  return `${words()} ${pick(['*', '2', ''])} ( ${words()} ) ${words()}`;
}

/** Reduces on both engines and under each instruction set, which must all agree. */
async function reduceEverywhere(graph, script, context) {
  const { graph: reduced, upperBound } = await reduce(graph, { script, engine: 'ts' });
  for (const native of await underEachInstructionSet(() => reduce(graph, { script, engine: 'native' }))) {
    assert.deepEqual(native.graph, reduced, context);
    assert.equal(native.upperBound, upperBound, context);
  }
  return { reduced, upperBound };
}

async function assertSound(graph, script, seed, optimum = leanOptimum(graph)) {
  const context = `seed ${seed}, script ${script}`;
  const { reduced, upperBound } = await reduceEverywhere(graph, script, context);
  assert.deepEqual(leanOptimum(reduced), optimum, context);
  assert.ok(upperBound === Infinity || exact(upperBound) >= optimum.weight, context);
  return reduced;
}

describe('reductions against brute force in exact arithmetic', () => {
  it('keep the optimum rule by rule, and each rule finds work', async () => {
    const successes = Object.fromEntries(RULES.map((rule) => [rule, 0]));
    for (let seed = 0; seed < 2100; seed++) {
      const graph = testGraph(seed, [1, 1e-3, 1e6][Math.floor(seed / 700)]);
      const optimum = leanOptimum(graph);
      const { graph: loaded } = await reduce(graph, { script: 'none' });
      for (const rule of RULES) {
        const { from, colors } = await assertSound(graph, rule, seed, optimum);
        if (from.length < loaded.from.length || String(colors) !== String(graph.colors)) successes[rule]++;
      }
    }
    for (const rule of RULES) assert.ok(successes[rule] >= 20, `${rule} changed ${successes[rule]} graphs`);
  });

  for (const scale of [1, 1e-3, 1e6, 1e-9]) {
    it(`keep the optimum under random scripts, with weights scaled by ${scale}`, async () => {
      for (let seed = 0; seed < 1500; seed++) await assertSound(testGraph(seed, scale), randomScript(seed), seed);
    });
  }

  it('keep the optimum when a few weights are huge, tiny or almost tied', async () => {
    const odd = [[-1e30], [1e9], [1e9, -1e9], [1e16, -1e16], [1e30, -1e30], [1e-9, -1e-9], [1e100, -1e100, 1e-30]];
    for (let seed = 0; seed < 3000; seed++) {
      const graph = testGraph(seed);
      const random = seededRandom(seed + 2e6);
      const choices = odd[seed % odd.length];
      const weights = graph.weights.map((weight) => {
        if (random() > 0.2) return weight * (random() < 0.2 ? 1 + 2 ** -50 : 1);
        return choices[Math.floor(random() * choices.length)] + (random() < 0.5 ? weight : 0);
      });
      await assertSound({ ...graph, weights }, seed % 2 === 0 ? 'r3' : randomScript(seed), seed);
    }
  });
});

describe('reductions on larger graphs', () => {
  it('delete the same edges on both engines, under each instruction set', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const graph = generateGraph({
        seed,
        colors: [6, 17, 33, 70][seed % 4],
        vertices: 100 + 3 * seed,
        bonus: seed % 3,
      });
      const weights = seed % 5 === 0 ? graph.weights.map(Math.round) : graph.weights;
      for (const script of ['r1', 'r3', randomScript(seed)]) {
        await reduceEverywhere({ ...graph, weights }, script, `seed ${seed}, script ${script}`);
      }
    }
  });
});
