import assert from 'node:assert/strict';
import { addFormulas, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { addon } from '../../lib/engine/native/addon.js';
import { identifyUntil } from '../../lib/identify/identify.js';
import { addLoss } from '../../lib/identify/scoring/loss-terms.js';
import { Tally } from '../../lib/identify/scoring/tally.js';
import { createGraph, formatGraph, fragmentationGraph, identify, parseGraph, solve } from '../../lib/index.js';
import { Stop } from '../../lib/support/stop.js';
import { readSamples } from '../../scripts/fit/data.js';
import { describeWithShared, ENGINES, sharedPath } from '../support/shared.js';
import { assertNear, CAFFEINE, problemOf, simulateSpectrum } from '../support/spectra.js';

const COMPOUNDS = [
  ['C11H12N2O2', '[M+H]+'],
  ['C10H11N3O3S', '[M+H]+'],
  ['C14H11Cl2NO2', '[M-H]-'],
  ['C17H18F3NO', '[M+H]+'],
  ['C9H13BrN2O2', '[M+H]+'],
  ['C9H10INO3', '[M-H]-'],
  ['C10H14N5O7P', '[M-H]-'],
  ['C12H22O11', '[M+Na]+'],
];
const SPECTRA = COMPOUNDS.map(([formula, adduct], seed) => simulateSpectrum(formula, adduct, { seed, fragments: 14 }));
const WITHOUT_ADDUCT = { ...SPECTRA[0], adduct: undefined, polarity: 'positive' };

const label = ({ formula, adduct }) => `${formula} ${adduct}`;
const total = (terms) => Object.values(terms).reduce((sum, value) => sum + value, 0);

/** Every candidate's score from its whole graph, built from the terms alone: no kernel's bound or table has a part. */
async function scoreAll(spectrum, engine) {
  const scored = problemOf(spectrum, engine);
  const { vertices, gains, fragmentTerms, entries } = scored;
  const { formulas, firstRoot, peakOf, slots, conditions } = vertices;
  const tally = new Tally(conditions.model.weights);
  const scores = fragmentTerms.scores();
  const contains = (whole, part) =>
    slots.symbols.every((_, slot) => formulas[16 * whole + slot] >= formulas[16 * part + slot]);
  const ranking = [];
  for (const { hypothesis, own, state } of entries) {
    const top = firstRoot + state.root;
    const members = [
      top,
      ...Array.from({ length: firstRoot }, (_, vertex) => vertex).filter((vertex) => contains(top, vertex)),
    ];
    const graph = { colors: members.map((vertex) => peakOf[vertex]), from: [], to: [], weights: [] };
    for (const [from, parent] of members.entries()) {
      for (const [to, child] of members.entries()) {
        if (peakOf[child] >= peakOf[parent] || !contains(parent, child)) continue;
        addLoss(tally, vertices, parent, child);
        graph.from.push(from);
        graph.to.push(to);
        graph.weights.push(gains[peakOf[child]] * (scores[child] + tally.take()));
      }
    }
    const { weight } = await solve(createGraph(graph));
    const refined = scored.graph.refine(state.root, -Infinity, new Stop());
    assert.ok(state.weight <= weight + 1e-6 && weight <= refined + 1e-9 && refined <= state.upperBound + 1e-9);
    ranking.push({
      formula: formatFormula(slots.formula(hypothesis.molecule, 0)),
      adduct: hypothesis.adduct.name,
      score: own + weight,
    });
  }
  scored.graph.dispose();
  return ranking.sort((a, b) => b.score - a.score);
}

/** Returns how many candidates were ruled out unsolved. */
async function checkAgainstAll(spectrum, engine) {
  const all = await scoreAll(spectrum, engine);
  let spared = 0;
  for (const top of [1, 5, 12]) {
    const { status, candidates, othersUpperBound, stats } = await identify(spectrum, { top, engine });
    assert.equal(status, 'optimal');
    assert.deepEqual(candidates.map(label), all.slice(0, top).map(label));
    for (const [place, { score }] of candidates.entries()) assertNear(score, all[place].score, 2e-6);
    if (all.length > top) assert.ok(othersUpperBound >= all[top].score - 1e-6);
    spared = Math.max(spared, stats.candidates - stats.graphsSolved);
  }
  return spared;
}

for (const engine of ENGINES) {
  describe(`ranking (${engine})`, () => {
    it('gives the top k that solving every candidate in full gives', async () => {
      let spared = 0;
      for (const spectrum of [...SPECTRA, WITHOUT_ADDUCT]) spared += await checkAgainstAll(spectrum, engine);
      assert.ok(spared > 500);
    });

    it('finds the same best candidate with one global graph', async () => {
      for (const spectrum of [...SPECTRA, WITHOUT_ADDUCT]) {
        const [best] = (await identify(spectrum, { engine })).candidates;
        const global = await identify(spectrum, { engine, strategy: 'global' });
        assert.deepEqual([global.status, ...global.candidates.map(label)], ['optimal', label(best)]);
        assertNear(global.candidates[0].score, best.score, 2e-6);
      }
    });

    it('returns the best so far, with valid bounds, when the time is short', async () => {
      const spectrum = simulateSpectrum('C61H94O34', '[M+FA-H]-', { fragments: 50 });
      const [known] = (await identify(spectrum, { formula: 'C61H94O34' })).candidates;
      for (const timeLimit of [0, 0.02]) {
        const result = await identify(spectrum, { engine, timeLimit, top: 50 });
        assert.equal(result.status, 'time-limit');
        assert.ok(result.candidates.length > 0);
        for (const { formula, score, upperBound, terms } of result.candidates) {
          assert.ok(score <= upperBound);
          assertNear(total(terms), score);
          if (formula === known.formula) assert.ok(upperBound >= known.score - 1e-6);
        }
      }
    });
  });
}

describe('ranking', () => {
  it('finds compounds with S, P, F, Cl, Br and I untold', async () => {
    for (const spectrum of SPECTRA) assert.equal((await identify(spectrum)).candidates[0].formula, spectrum.id);
  });

  it('is the same on both engines', async () => {
    for (const spectrum of SPECTRA) {
      const [native, ts] = await Promise.all(ENGINES.map((engine) => identify(spectrum, { engine })));
      assert.deepEqual(ts.candidates, native.candidates);
    }
  });

  it('shows every term of a score, on a tree that holds together', async () => {
    const result = await identify(WITHOUT_ADDUCT);
    assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
    for (const { tree, terms, score, treeScore, unexplained, explainedPeaks } of result.candidates) {
      assertNear(total(terms), score, 1e-9);
      assertNear(tree[0].score + treeScore, score, 1e-9);
      assert.equal(explainedPeaks, tree.length - 1);
      const listed = [...tree, ...unexplained].map(({ peak }) => peak);
      assert.deepEqual(
        listed.sort((a, b) => a - b),
        [...result.peaks.keys()],
      );
      const atoms = (node) => parseFormula(node.ionFormula.slice(0, -1));
      for (const [place, node] of [...tree.entries()].slice(1)) {
        assert.ok(node.parent < place);
        assert.deepEqual(addFormulas(atoms(node), parseFormula(node.loss)), atoms(tree[node.parent]));
        assertNear(total(node.terms) + total(node.lossTerms), node.score + node.lossScore, 1e-9);
      }
    }
  });

  it('gives confidences that fall with the rank, stay below 1 together, and ignore top', async () => {
    const spectrum = { ...SPECTRA[3], peaks: SPECTRA[3].peaks.slice(0, 2) };
    const chances = (await identify(spectrum, { top: 30 })).candidates.map(({ confidence }) => confidence);
    assert.deepEqual(
      chances,
      chances.toSorted((a, b) => b - a),
    );
    assert.ok(total(chances) < 1 && chances[29] > 0);
    assert.equal((await identify(spectrum, { top: 1 })).candidates[0].confidence, chances[0]);
  });

  it('hands out graphs whose optimum is the score', async () => {
    const [best, second] = (await identify(SPECTRA[1])).candidates;
    for (const [options, { formula, score }] of [
      [{}, best],
      [{ formula: second.formula }, second],
    ]) {
      const { graph, vertices } = fragmentationGraph(SPECTRA[1], options);
      const { weight, edges } = await solve(parseGraph(formatGraph(graph)));
      assertNear(weight + graph.rootScore, score, 2e-6);
      assert.equal((vertices[0] ?? vertices[edges[0].to]).formula, formula);
    }
    assert.throws(() => fragmentationGraph(CAFFEINE, { formula: 'CH4' }), /does not fit/);
  });

  it('throws when cancelled, and leaves nothing in the addon', async () => {
    const before = addon().liveHandles();
    await assert.rejects(identifyUntil(CAFFEINE, {}, new Stop(Infinity, Int32Array.of(1))), { name: 'AbortError' });
    const cancel = new Int32Array(1);
    const running = identifyUntil(SPECTRA[2], {}, new Stop(Infinity, cancel));
    cancel[0] = 1;
    await assert.rejects(running, { name: 'AbortError' });
    await identify(CAFFEINE);
    assert.equal(addon().liveHandles(), before);
  });
});

describeWithShared('ranking measured spectra', () => {
  it('prunes without changing the top k of light compounds', async () => {
    const light = (await readSamples(sharedPath('spectra', 'dev'))).filter(
      ({ spectrum }) => spectrum.precursorMz < 300,
    );
    for (const { spectrum } of light.slice(0, 40)) await checkAgainstAll(spectrum, 'native');
  });

  it('names at least 80 % of the formulas first, and 92 % among five', async () => {
    const places = [];
    for (const { spectrum, formula } of await readSamples(sharedPath('spectra', 'dev'))) {
      const { status, candidates } = await identify(spectrum);
      assert.equal(status, 'optimal');
      places.push(candidates.findIndex((candidate) => candidate.formula === formula));
    }
    assert.ok(places.filter((place) => place === 0).length >= 0.8 * places.length);
    assert.ok(places.filter((place) => place >= 0).length >= 0.92 * places.length);
  });
});
