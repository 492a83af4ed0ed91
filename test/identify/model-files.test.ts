import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { checkModel } from '../../lib/identify/model/check-model.js';
import { compileModel } from '../../lib/identify/model/compile.js';
import { defaultModel, identify } from '../../lib/index.js';
import { ENGINES } from '../support/shared.js';
import { assertNear, bestOf, CAFFEINE } from '../support/spectra.js';

describe("identify: a caller's model", () => {
  it('changes nothing if it is the shipped one', async () => {
    checkModel(defaultModel());
    assert.deepEqual(await bestOf(CAFFEINE, { model: defaultModel() }), await bestOf(CAFFEINE));
  });

  it('replaces just the parts that it names, also after a change in place', async () => {
    const model = { tables: { losses: {}, differences: {} } };
    assert.equal((await bestOf(CAFFEINE, { model })).terms.commonLoss, undefined);
    model.tables.losses.C2H3NO = 3;
    const { tree, terms } = await bestOf(CAFFEINE, { model });
    assert.ok(tree[1].lossTerms.commonLoss > 0 && terms.commonFragment > 0);
  });

  it('is neither written out as text nor compiled again on each call', async () => {
    const model = defaultModel();
    const compiled = compileModel(model);
    const { stringify } = JSON;
    JSON.stringify = () => assert.fail('The model was written out');
    try {
      assert.equal(compileModel(structuredClone(model)), compiled);
    } finally {
      JSON.stringify = stringify;
    }
    model.networks.molecule[7] += 1;
    assert.notEqual(compileModel(model), compiled);
  });

  it('means the same in any order of its keys', async () => {
    const reversed = (object) => Object.fromEntries(Object.entries(object).reverse());
    const model = defaultModel();
    const [shuffled, own] = [
      await bestOf(CAFFEINE, { model: reversed({ ...model, weights: reversed(model.weights) }) }),
      await bestOf(CAFFEINE),
    ];
    assert.deepEqual(shuffled, own);
  });

  it('is checked', async () => {
    const cases = [
      [[], /an object for model/],
      [{ wieghts: {} }, /a key of model/],
      [{ shortlist: 0 }, /model\.shortlist/],
      [{ weights: { gain: [1] } }, /8 numbers for model\.weights\.gain/],
      [{ weights: { isotopes: [NaN] } }, /isotopes\[0\]/],
      [{ weights: { unheardOf: [1] } }, /unheardOf/],
      [{ tables: { losses: { OH2: 1 } } }, /Hill order/],
      [{ tables: { adducts: { 'M+H': 1 } } }, /standard spelling/],
      [{ version: 4 }, /model\.version/],
      [{ classes: [[1]] }, /model\.classes\[0\]/],
      [{ usualAdducts: ['[M+H]+'] }, /both polarities/],
      [{ isotopes: { qtof: [0.5, 0.5, 0.5] } }, /sum of model\.isotopes\.qtof/],
      [{ confidence: { network: [1] } }, /model\.confidence\.network/],
      [{ confidence: { inputs: ['mood'] } }, /model\.confidence\.inputs/],
      [{ hints: { polarities: [[1]], classes: [[1]] } }, /model\.hints\.polarities/],
      [{ context: { wholeInputs: ['mood'], networks: [[1]] } }, /model\.context\.wholeInputs/],
      [{ context: { units: [16, 16, 17], networks: [[1]] } }, /multiples of 16/],
      [{ context: { rowInputs: ['share'], units: [16, 16, 16], networks: [[1]] } }, /model\.context\.networks\[0\]/],
      [{ networks: { molecule: [] } }, /model\.networks\.molecule/],
    ];
    for (const [model, message] of cases) await assert.rejects(identify(CAFFEINE, { model }), message);
  });
});

for (const release of ['0.1.0', '0.2.0'])
  describe(`model files of release ${release}`, () => {
    const read = (name) => JSON.parse(readFileSync(`test/fixtures/releases/${release}/${name}.json`, 'utf8'));
    const model = read('model');

    for (const engine of ENGINES) {
      it(`rank as they did, if whole (${engine})`, async () => {
        for (const { spectrum, candidates: expected } of read('rankings')) {
          const { candidates } = await identify(spectrum, { model, engine });
          assert.equal(candidates.length, expected.length);
          for (const [place, { formula, adduct, score, confidence }] of candidates.entries()) {
            assert.deepEqual([formula, adduct], [expected[place].formula, expected[place].adduct]);
            assertNear(score, expected[place].score, 2e-6);
            assertNear(confidence, expected[place].confidence, 2e-6);
          }
        }
      });
    }

    it('load section by section', async () => {
      for (const [section, content] of Object.entries(model)) {
        assert.equal((await bestOf(CAFFEINE, { model: { [section]: content } })).formula, 'C8H10N4O2', section);
      }
    });
  });
