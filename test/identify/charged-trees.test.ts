import assert from 'node:assert/strict';
import { addFormulas, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { fragmentationGraph, identify, solve } from '../../lib/index.js';
import { ENGINES } from '../support/shared.js';
import { assertNear, bestOf, CAFFEINE, peaksOfIons, TWICE_CHARGED } from '../support/spectra.js';

const atomsOf = (ion) => parseFormula(/[A-Z][A-Za-z\d]*?(?=\]|[+-]?$)/.exec(ion)[0]);
const chargeOf = (ion) => (/[+-]$/.test(ion) ? Number(/\](\d)/.exec(ion)?.[1] ?? 1) : 0);

function spectrumOf(adduct, precursor, ...ions) {
  return { adduct, precursorMz: peaksOfIons(precursor)[0].mz, peaks: peaksOfIons(...ions), instrument: 'orbitrap' };
}

/** Synthetic: a cardiolipin, paraquat, and the peptide AVLDGKLER. */
const CASES = {
  C81H142O17P2: spectrumOf(
    '[M-2H]2-',
    'C81H140O17P2 2-',
    'C18H31O2-',
    'C3H6O5P-',
    'C21H36O6P-',
    'C63H109O15P2-',
    'C63H110O16P2 2-',
    'C39H68O8P-',
  ),
  C12H14N2: spectrumOf('[M]2+', 'C12H14N2 2+', 'C11H11N2+', 'C11H13N 2+', 'C6H7N+', 'C10H8N+'),
  C43H77N13O14: spectrumOf(
    '[M+3H]3+',
    'C43H80N13O14 3+',
    ...['C6H15N4O2+', 'C11H22N5O5+', 'C17H33N6O6+', 'C23H45N8O7+', 'C25H48N9O8+', 'C29H53N10O11+'],
    ...['C29H54N10O11 2+', 'C35H65N11O12 2+', 'C8H15N2O2+', 'C7H15N2O+', 'C14H26N3O3+', 'C5H12N+'],
  ),
};

describe('trees with several charges', () => {
  for (const [formula, spectrum] of Object.entries(CASES)) {
    it(`name ${formula} as ${spectrum.adduct}, and give every peak its charge`, async () => {
      const { status, candidates, usedPrecursorMz } = await identify(spectrum);
      const [{ tree, charge, ionFormula, calculatedMz, unexplained, ...best }] = candidates;
      assert.deepEqual([status, best.formula, best.adduct, unexplained], ['optimal', formula, spectrum.adduct, []]);
      assert.equal(charge, chargeOf(ionFormula));
      for (const mz of [usedPrecursorMz, calculatedMz, tree[0].mz]) assertNear(mz, spectrum.precursorMz);
      assert.ok(tree.some(({ mz }) => mz > spectrum.precursorMz) && tree.slice(1).some((node) => node.charge === 2));
      for (const node of tree.slice(1)) {
        const parent = tree[node.parent];
        assertNear(node.calculatedMz, node.mz);
        assert.equal(node.charge, chargeOf(node.ionFormula));
        assert.equal(node.charge + chargeOf(node.loss), parent.charge);
        assert.equal(
          formatFormula(addFormulas(atomsOf(node.ionFormula), atomsOf(node.loss))),
          formatFormula(atomsOf(parent.ionFormula)),
        );
      }
    });
  }

  it('are tried under the usual adducts, if only the charge is stated', async () => {
    const { settings, candidates } = await identify({
      ...TWICE_CHARGED,
      adduct: undefined,
      charge: 2,
      polarity: 'positive',
    });
    assert.ok(['[M+2H]2+', '[M+H+Na]2+', '[M]2+'].every((adduct) => settings.adducts.includes(adduct)));
    assert.deepEqual([candidates[0].formula, candidates[0].adduct], [TWICE_CHARGED.id, '[M+2H]2+']);
  });

  it('take a peak half a unit above a fragment for its isotope peak, and for a sign of its charge', async () => {
    const [{ mz }] = TWICE_CHARGED.peaks;
    const peaks = [...TWICE_CHARGED.peaks, { mz: mz + 1.003355 / 2, intensity: 20 }];
    const [bare, shown] = [await bestOf(TWICE_CHARGED), await bestOf({ ...TWICE_CHARGED, peaks })];
    const termAt = ({ tree }) => tree.find((node) => node.mz === mz).terms.fragmentCharge;
    assert.deepEqual(
      shown.unexplained.map(({ reason }) => reason),
      ['isotope'],
    );
    assert.ok(termAt(shown) > termAt(bare));
  });

  it('give a peak one colour in the graph, whatever its charge', async () => {
    const options = { formula: TWICE_CHARGED.id, ppm: 40 };
    const { graph, vertices } = fragmentationGraph(TWICE_CHARGED, options);
    const chargesByColor = [];
    for (const [vertex, { ionFormula, mz }] of vertices.entries()) {
      chargesByColor[graph.colors[vertex]] ??= new Set();
      chargesByColor[graph.colors[vertex]].add(chargeOf(ionFormula));
      assert.equal(graph.colors[vertex], graph.colors[vertices.findIndex((other) => other.mz === mz)]);
    }
    assert.ok(chargesByColor.some(({ size }) => size > 1));
    for (const engine of ENGINES) {
      assertNear((await solve(graph)).weight, (await bestOf(TWICE_CHARGED, { ...options, engine })).treeScore, 2e-6);
    }
  });

  it('leave results for one charge as they were', async () => {
    const best = await bestOf(CAFFEINE);
    assert.ok([best, ...best.tree].every((node) => !('charge' in node) && !('fragmentCharge' in node.terms)));
  });
});
