import assert from 'node:assert/strict';
import fc from 'fast-check';
import { formatAlphabet } from '../../lib/chemistry/alphabet.js';
import { decompose } from '../../lib/chemistry/decompose.js';
import { element } from '../../lib/chemistry/elements.js';
import { formatFormula } from '../../lib/chemistry/formula.js';
import { ENGINES } from '../support/shared.js';

function bruteForce([range, ...rest], low, high, formula = {}) {
  if (range === undefined) return low <= 0 && Object.values(formula).some(Boolean) ? [formatFormula(formula)] : [];
  const { mass } = element(range.symbol);
  const found = [];
  for (let count = range.least; count <= range.most && count * mass <= high; count++) {
    found.push(...bruteForce(rest, low - count * mass, high - count * mass, { ...formula, [range.symbol]: count }));
  }
  return found;
}

const alphabets = fc
  .shuffledSubarray('C H N O P S F Cl Br I Na B Fe'.split(' '), { minLength: 1, maxLength: 6 })
  .chain((symbols) =>
    fc.tuple(
      ...symbols.map((symbol) =>
        fc
          .tuple(fc.constantFrom(0, 0, 0, 0, 1, 2), fc.constantFrom(0, 1, 3, 12, Infinity, Infinity))
          .map(([least, spare]) => ({ symbol, least, most: least + spare })),
      ),
    ),
  );

for (const engine of ENGINES) {
  describe(`decompose (${engine})`, () => {
    it('equals brute force for any alphabet, bounds and window', () => {
      let total = 0;
      const tolerances = fc.constantFrom(0.0005, 0.004, 0.03, 0.2, 0.7, 3, 20);
      const property = fc.property(
        alphabets,
        fc.integer({ min: 1, max: 2e6 }),
        tolerances,
        (alphabet, steps, tolerance) => {
          const mass = ((steps * 7919) % 2e6) / 1e4 + 1e-7;
          const found = decompose(mass, { elements: formatAlphabet(alphabet), tolerance, engine });
          const expected = bruteForce(alphabet, mass - tolerance, mass + tolerance);
          assert.deepEqual(found.map(({ formula }) => formula).sort(), expected.sort());
          total += found.length;
        },
      );
      fc.assert(property, { seed: 1, numRuns: 400 });
      assert.ok(total > 10_000);
    });

    it('finds as many CHNOPS formulas as nested loops do, up to mass 800', () => {
      const counts = [180.06339, 300, 500, 800].map((mass) => decompose(mass, { engine }).length);
      assert.deepEqual(counts, [16, 169, 2132, 25354]);
    });

    it('loses no heavy formula to rounding, even in a tiny window', () => {
      for (const count of [1, 30, 300]) {
        const found = decompose(count * element('S').mass + element('H').mass, {
          elements: 'HOS',
          tolerance: 1e-7,
          engine,
        });
        assert.ok(found.some(({ formula }) => formula === formatFormula({ H: 1, S: count })));
      }
    });

    it('puts the nearest first', () => {
      const found = decompose(180.06339, { engine });
      assert.equal(found[0].formula, 'C6H12O6');
      const distances = found.map(({ errorPpm }) => Math.abs(errorPpm));
      assert.deepEqual(
        distances,
        distances.toSorted((a, b) => a - b),
      );
    });

    it('refuses more formulas than the limit', () => {
      assert.equal(decompose(300, { limit: 169, engine }).length, 169);
      assert.throws(() => decompose(300, { limit: 168, engine }), { name: 'LimitError' });
      assert.throws(() => decompose(40_000, { elements: 'CHNOPSFClBrI', engine }), /narrow ppm or elements/);
    });

    it('refuses wrong arguments', () => {
      for (const [mass, options] of [
        [NaN],
        [-1],
        ['300'],
        [1e9],
        [300, { ppm: -1 }],
        [300, { elements: 5 }],
        [300, null],
      ]) {
        assert.throws(() => decompose(mass, options), { name: 'OptionError' });
      }
      assert.deepEqual(decompose(0, { engine }), []);
    });
  });
}
