import assert from 'node:assert/strict';
import { addFormulas, parseFormula } from '../../lib/chemistry/formula.js';
import { addon } from '../../lib/engine/native/addon.js';
import { Random } from '../../lib/graph/generate/random.js';
import { EdgeTerms } from '../../lib/identify/fragments/edge-terms.js';
import { identifyUntil } from '../../lib/identify/identify.js';
import { Tally } from '../../lib/identify/scoring/tally.js';
import {
  createGraph,
  defaultModel,
  formatGraph,
  fragmentationGraph,
  identify,
  parseGraph,
  solve,
} from '../../lib/index.js';
import { Stop } from '../../lib/support/stop.js';
import { readAnswered } from '../../scripts/fit/data.js';
import { describeWithShared, ENGINES, sharedPath } from '../support/shared.js';
import {
  assertNear,
  CAFFEINE,
  patternOf,
  problemOf,
  simulateSpectrum,
  spectrumOfIons,
  TWICE_CHARGED,
} from '../support/spectra.js';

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
const FORMATE = {
  ...simulateSpectrum('C12H18O6', '[M+HCOO]-', { fragments: 12 }),
  adduct: undefined,
  polarity: 'negative',
};
const WITH_PATTERN = { ...SPECTRA[1], adduct: undefined, polarity: 'positive', ms1: patternOf('C10H12N3O3S') };
const OPEN = [
  WITHOUT_ADDUCT,
  FORMATE,
  WITH_PATTERN,
  TWICE_CHARGED,
  { ...TWICE_CHARGED, adduct: undefined, charge: 2, polarity: 'positive' },
];

const label = ({ formula, adduct }) => `${formula} ${adduct}`;
const total = (terms) => Object.values(terms).reduce((sum, value) => sum + value, 0);

/** No bound may rest on the signs or shapes of the shipped weights. */
function randomModel(seed) {
  const random = new Random(seed);
  const weights = Object.entries(defaultModel().weights).map(([name, list]) => [
    name,
    list.map((weight) => weight + (name.startsWith('gain') ? 0.1 : 0.7) * random.normal()),
  ]);
  return { shortlist: 300, weights: Object.fromEntries(weights) };
}

/** One ion's whole graph, built from the terms alone: no kernel's bound or table has a part. */
function wholeGraph(scene, root) {
  const { slots, conditions, vertices } = scene;
  const { formulas, firstRoot, peakOf } = vertices;
  const tally = new Tally(conditions.model.weights);
  const edges = new EdgeTerms(scene, vertices);
  const contains = (whole, part) =>
    slots.symbols.every((_, slot) => formulas[16 * whole + slot] >= formulas[16 * part + slot]);
  const top = firstRoot + root;
  const members = [
    top,
    ...Array.from({ length: firstRoot }, (_, vertex) => vertex).filter((vertex) => contains(top, vertex)),
  ];
  const graph = {
    colors: members.map((vertex) => scene.colors[peakOf[vertex]] ?? scene.colorCount),
    from: [],
    to: [],
    weights: [],
  };
  for (const [from, parent] of members.entries()) {
    for (const [to, child] of members.entries()) {
      const [above, below] = [peakOf[parent], peakOf[child]];
      if (scene.charges[below] > scene.charges[above] || scene.mz[below] > scene.mz[above] - 0.5) continue;
      if (scene.colors[below] === scene.colors[above] || !contains(parent, child)) continue;
      graph.from.push(from);
      graph.to.push(to);
      graph.weights.push(edges.weigh(tally, parent, child));
    }
  }
  return createGraph(graph);
}

/** Every candidate's score, each checked against all of its bounds. */
async function scoreAll(spectrum, engine, options) {
  const search = problemOf(spectrum, engine, options);
  const { scene } = search.bounds;
  const ranking = [];
  for (const [candidate, ownBound] of search.bounds.own.entries()) {
    const { own, tree } = search.examine(candidate);
    assert.ok(own <= ownBound + search.proof.rounding, `${own} > ${ownBound}`);
    const { weight } = await solve(wholeGraph(scene, tree.root));
    const refined = search.graph.refine(tree.root, -Infinity, new Stop());
    const narrowed = search.graph.narrow(tree.root, weight - 0.01, 1e6, new Stop());
    const bounds = [
      Math.max(tree.weight, narrowed.weight) - 1e-6,
      weight,
      Math.max(narrowed.bound, narrowed.weight),
      refined,
      tree.bound,
      search.bounds.tree[candidate],
    ];
    assert.ok(
      bounds.slice(1).every((bound, stage) => bound >= bounds[stage] - 1e-8),
      `${bounds}`,
    );
    ranking.push({
      formula: scene.slots.format(scene.candidates.molecules, candidate),
      adduct: scene.conditions.adducts[scene.candidates.adductOf[candidate]].name,
      score: own + weight,
    });
  }
  search.graph.dispose();
  return ranking.sort((a, b) => b.score - a.score);
}

/** Returns how many candidates were ruled out unsolved. */
async function checkAgainstAll(spectrum, engine, options = {}) {
  const all = await scoreAll(spectrum, engine, options);
  let spared = 0;
  for (const top of [1, 5, 12]) {
    const { status, candidates, othersUpperBound, stats } = await identify(spectrum, { ...options, top, engine });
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
      for (const spectrum of [...SPECTRA, ...OPEN]) spared += await checkAgainstAll(spectrum, engine);
      assert.ok(spared > 500);
    });

    it('does so under any weights', async () => {
      for (const [seed, spectrum] of OPEN.entries())
        await checkAgainstAll(spectrum, engine, { model: randomModel(seed) });
    });

    it('finds the same best candidate with one global graph', async () => {
      for (const spectrum of [...SPECTRA, ...OPEN]) {
        const [best] = (await identify(spectrum, { engine })).candidates;
        const global = await identify(spectrum, { engine, strategy: 'global' });
        assert.deepEqual([global.status, ...global.candidates.map(label)], ['optimal', label(best)]);
        assertNear(global.candidates[0].score, best.score, 2e-6);
      }
    });

    it('returns the best so far, with valid bounds, when the time is short', async () => {
      const spectrum = simulateSpectrum('C61H94O34', '[M+FA-H]-', { fragments: 50 });
      const [known] = (await identify(spectrum, { formula: 'C61H94O34' })).candidates;
      for (const timeLimit of [0, 0.002]) {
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
    // Random chains of losses never shed the phosphate, as a nucleotide does.
    const ions = ['C10H13N5O7P-', 'C5H8O7P-', 'C5H4N5-', 'H2O4P-', 'O3P-'];
    const nucleotide = spectrumOfIons(ions, { id: 'C10H14N5O7P', adduct: '[M-H]-' });
    for (const spectrum of SPECTRA.map((simulated) => (simulated.id === nucleotide.id ? nucleotide : simulated))) {
      assert.equal((await identify(spectrum)).candidates[0].formula, spectrum.id);
    }
  });

  it('is the same on both engines', async () => {
    for (const spectrum of [...SPECTRA, ...OPEN]) {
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

  it('refuses a tree that is not colourful, not connected, or not as heavy as claimed', async () => {
    const search = problemOf(SPECTRA[0], 'native');
    await search.solveCandidates(1);
    const [{ tree }] = search.ranking(1);
    search.graph.dispose();
    const links = Array.from(tree.links);
    const wrong = [
      [{ weight: tree.weight + 1e-4 }, /A tree weighs/],
      [{ links: [...links, ...links.slice(0, 2)] }, /used twice/],
      [{ root: tree.root + 1 }, /not connected/],
    ];
    for (const [change, message] of wrong) assert.throws(() => search.proof.verify({ ...tree, ...change }), message);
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
  async function readSet(...path) {
    const samples = [];
    for await (const sample of readAnswered(sharedPath('spectra', ...path))) samples.push(sample);
    return samples;
  }

  it('prunes without changing the top k of light compounds, with or without their adduct and MS1', async () => {
    for (const path of [['dev'], ['lab', 'casmi2016-ms1']]) {
      const light = (await readSet(...path)).filter(({ spectrum }) => spectrum.precursorMz < 300).slice(0, 16);
      for (const [place, { spectrum }] of light.entries()) {
        await checkAgainstAll(place % 2 === 0 ? spectrum : { ...spectrum, adduct: undefined }, 'native');
      }
    }
  });

  for (const [path, adduct, least] of [
    [['dev'], 'its', 0.92],
    [['lab', 'gnps-dev'], 'its', 0.87],
    [['lab', 'casmi2022-negative'], 'no', 0.7],
  ]) {
    it(`names at least ${100 * least} % of ${path.at(-1)} first, with ${adduct} adduct`, async () => {
      const samples = await readSet(...path);
      let right = 0;
      for (const { spectrum, formula } of samples) {
        const { status, candidates } = await identify(adduct === 'no' ? { ...spectrum, adduct: undefined } : spectrum);
        assert.equal(status, 'optimal');
        if (candidates[0].formula === formula) right++;
      }
      assert.ok(right >= least * samples.length, `${right} of ${samples.length}`);
    });
  }
});
