import assert from 'node:assert/strict';
import { decompose } from '../../lib/chemistry/decompose.js';
import { ElementSlots } from '../../lib/chemistry/element-slots.js';
import { estimateWork } from '../../lib/chemistry/estimate.js';
import { formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { chemistryEngine } from '../../lib/engine/chemistry.js';
import { doubledUnsaturation } from '../../lib/engine/formula-rows.js';
import { addon } from '../../lib/engine/native/addon.js';
import { usualQuery } from '../../lib/identify/candidates/mass-queries.js';
import { fragmentTables, graphInput } from '../../lib/identify/fragments/kernel-tables.js';
import { compileModel } from '../../lib/identify/model/compile.js';
import { Stop } from '../../lib/support/stop.js';
import { ENGINES } from '../support/shared.js';
import { assertNear, CAFFEINE, problemOf } from '../support/spectra.js';

const slots = ElementSlots.of([]);
const { networks, mixture } = compileModel();
const network = networks.molecule;
const QUERY = usualQuery(slots, 450.1, 450.11);
const RULES = { bonds: slots.bonds, openShell: false, anyValence: 0, size: 1e6, floor: -Infinity };
const PRIOR = {
  tables: mixture.tables,
  shares: mixture.sharesAt(450),
  otherFactors: new Float64Array(6 * 256).fill(1),
};

function unsaturation(formula) {
  return Object.entries(formula).reduce(
    (sum, [symbol, count]) => sum + count * slots.bonds[slots.symbols.indexOf(symbol)],
    2,
  );
}

function namesOf(rows, from = 0, to = rows.length / 16) {
  return Array.from({ length: to - from }, (_, row) => formatFormula(slots.formula(rows, from + row)));
}

function kernelInputs() {
  const {
    bounds: { scene },
    graph,
  } = problemOf(CAFFEINE);
  graph.dispose();
  const { formulas, first, peakMasses, masses, bonds, ratings } = scene.vertices;
  const ions = { formulas, first, peakMasses, masses, bonds };
  const input = graphInput(scene, scene.vertices);
  return { ions, input, tables: fragmentTables(scene, ratings) };
}

/** The object with one of its arrays cut short, for each in turn. */
function shortened(arrays) {
  return Object.entries(arrays).flatMap(([key, array]) =>
    array.length > 0 ? [{ ...arrays, [key]: array.subarray(1) }] : [],
  );
}

for (const engine of ENGINES) {
  describe(`chemistry kernels (${engine})`, () => {
    const kernels = chemistryEngine(engine);

    it('shortlists exactly the molecules that obey the rules', () => {
      const obeys = (formula) =>
        unsaturation(formula) >= 0 &&
        unsaturation(formula) % 2 === 0 &&
        ['P', 'S', 'F', 'Cl', 'Br', 'I'].filter((symbol) => formula[symbol]).length <= 3;
      const all = decompose(450.105, { tolerance: 0.005, elements: 'C[3-]HN[24]OP[4]S[6]FClBrI' });
      const expected = all.map(({ formula }) => formula).filter((text) => obeys(parseFormula(text)));
      assert.ok(expected.length > 500);
      assert.deepEqual(namesOf(kernels.shortlist(QUERY, RULES, network, new Stop()).formulas).sort(), expected.sort());
    });

    it('keeps the best of them when the list is short', () => {
      const all = kernels.shortlist(QUERY, RULES, network, new Stop());
      const few = kernels.shortlist(QUERY, { ...RULES, size: 7 }, network, new Stop());
      assert.deepEqual(namesOf(few.formulas), namesOf(all.formulas, 0, 7));
      assert.deepEqual(kernels.rate(all.formulas, slots.bonds, network), all.ratings);
    });

    it('sieves the same molecules, each with its probability', () => {
      const { formulas, ratings } = kernels.sieve(QUERY, RULES, PRIOR, new Stop());
      const listed = kernels.shortlist(QUERY, RULES, network, new Stop());
      assert.deepEqual(namesOf(formulas).sort(), namesOf(listed.formulas).sort());
      for (const [row, rating] of ratings.entries()) {
        const unsaturation = doubledUnsaturation(formulas, 16 * row, slots.bonds);
        assertNear(rating / mixture.weigh(PRIOR.shares.slice(), formulas, 16 * row, unsaturation), 1, 1e-9);
      }
    });

    it('loses none of the best to the bounds of the sieve', () => {
      for (const mass of [230.05, 450.1, 611.16, 712.95, 806.57]) {
        const query = usualQuery(slots, mass, mass + 0.01);
        const prior = { ...PRIOR, shares: mixture.sharesAt(mass) };
        const all = kernels.sieve(query, RULES, prior, new Stop());
        for (const change of [{ size: 1 }, { size: 25 }, { floor: all.ratings[25] }]) {
          const few = kernels.sieve(query, { ...RULES, ...change }, prior, new Stop());
          assert.deepEqual(namesOf(few.formulas), namesOf(all.formulas, 0, change.size ?? 25));
        }
      }
    });

    it('says when the stop cut it short', () => {
      const query = usualQuery(slots, 1400.5, 1400.53);
      assert.equal(kernels.shortlist(query, RULES, network, new Stop(0)).complete, false);
      assert.equal(kernels.sieve(query, RULES, PRIOR, new Stop(0)).complete, false);
    });

    it('finds every subformula that fits a peak', () => {
      const roots = ['C30H140N3O5S', 'C12H9Cl2F3NaO4P', 'C20H21N7O'].map(parseFormula);
      const low = Float64Array.of(17, 91.03, 150, 255.2, 310.9);
      const high = low.map((mass) => mass + 0.09);
      const query = { roots: slots.rows(roots), masses: slots.masses, bonds: slots.bonds, low, high, limit: 1e6 };
      const { formulas, first } = kernels.findFragments(query, new Stop());
      for (const [peak, mass] of low.entries()) {
        const found = namesOf(formulas, first[peak], first[peak + 1]);
        assert.equal(new Set(found).size, found.length);
        for (const root of roots) {
          const elements = Object.entries(root)
            .map(([symbol, count]) => `${symbol}[${count}]`)
            .join('');
          const expected = decompose(mass + 0.045, { tolerance: 0.045, elements }).map(({ formula }) => formula);
          const isPart = (text) => Object.entries(parseFormula(text)).every(([symbol, count]) => count <= root[symbol]);
          assert.deepEqual(
            found.filter(isPart).sort(),
            expected.filter((text) => unsaturation(parseFormula(text)) >= -3).sort(),
          );
        }
      }
      assert.equal(kernels.findFragments({ ...query, limit: 100 }, new Stop()), undefined);
    });
  });
}

describe('the native chemistry kernels', () => {
  it('rate to the same bits as their twins, with every instruction set', () => {
    const expected = chemistryEngine('ts').shortlist(QUERY, RULES, network, new Stop());
    const sieved = chemistryEngine('ts').sieve(QUERY, RULES, PRIOR, new Stop());
    for (const name of addon().instructionSets()) {
      addon().useInstructionSet(name);
      assert.deepEqual(chemistryEngine('native').shortlist(QUERY, RULES, network, new Stop()), expected, name);
      assert.deepEqual(chemistryEngine('native').sieve(QUERY, RULES, PRIOR, new Stop()), sieved, name);
    }
  });

  it('refuse arrays that do not fit', () => {
    const kernels = chemistryEngine('native');
    const wrongQueries = [
      { masses: new Float64Array(0) },
      { masses: QUERY.masses.toReversed() },
      { masses: QUERY.masses.map(() => NaN) },
      { least: new Int32Array(3) },
      { most: QUERY.most.map(() => -1) },
      { high: Infinity },
      { low: 1e300 },
    ];
    for (const change of wrongQueries) assert.throws(() => kernels.decompose({ ...QUERY, ...change }, 10), TypeError);
    assert.throws(() => kernels.rate(new Uint8Array(17), slots.bonds, network), TypeError);
    assert.throws(() => kernels.rate(new Uint8Array(16), slots.bonds, network.subarray(1)), TypeError);
    for (const prior of shortened(PRIOR))
      assert.throws(() => kernels.sieve(QUERY, RULES, prior, new Stop()), TypeError);
    const { ions, input, tables } = kernelInputs();
    for (const wrong of shortened(tables))
      assert.throws(() => kernels.scoreFragments(ions, wrong), /do not fit|Expected/);
    const graph = kernels.createScoredGraph(input);
    assert.throws(() => addon().chooseFragments(graph.handle, 0, new Float64Array(3)), /room for the choices/);
    assert.throws(() => graph.choose(1e6), TypeError);
    assert.throws(() => graph.narrow(1e6, 0, 10, new Stop()), TypeError);
    graph.dispose();
    const spoilt = [
      { ...input, first: input.first.toReversed() },
      { ...input, pairScores: input.pairScores.map(() => NaN) },
    ];
    for (const wrong of [...shortened(input), ...spoilt])
      assert.throws(() => kernels.createScoredGraph(wrong), /do not fit|Expected/);
  });
});

describe('the estimate of a decomposition', () => {
  it('is right to within a small factor', () => {
    for (const mass of [600.2, 800.3]) {
      const query = usualQuery(slots, mass, mass + 0.02);
      const ratio = estimateWork(query) / (chemistryEngine().decompose(query, 1e7).length / query.masses.length);
      assert.ok(ratio > 1 / 3 && ratio < 3, `${ratio}`);
    }
  });
});
