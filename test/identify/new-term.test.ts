import assert from 'node:assert/strict';
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { identify } from '../../lib/index.js';
import { ENGINES } from '../support/shared.js';
import { assertNear, simulateSpectrum } from '../support/spectra.js';

const SPECTRUM = simulateSpectrum('C10H11N3O3S', '[M+H]+', { fragments: 14 });

describe("the manual's recipe for a new term", () => {
  const folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
  let changed;

  before(async () => {
    const recipe = readFileSync('docs/scoring.md', 'utf8').split('## Adding a term')[1];
    const [file, line] = [...recipe.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);
    for (const name of ['lib', 'package.json']) cpSync(name, join(folder, name), { recursive: true });
    for (const name of ['node_modules', 'build']) symlinkSync(resolve(name), join(folder, name), 'junction');
    writeFileSync(join(folder, 'lib/identify/terms/sulfur.ts'), file);
    appendFileSync(join(folder, 'lib/identify/terms/index.ts'), line);
    changed = await import(pathToFileURL(join(folder, 'lib/index.ts')).href);
  });
  after(() => rmSync(folder, { recursive: true }));

  for (const engine of ENGINES) {
    it(`changes the search, and shows in results (${engine})`, async () => {
      const [before] = (await identify(SPECTRUM, { engine })).candidates;
      const { status, candidates } = await changed.identify(SPECTRUM, { engine });
      const [{ formula, terms, score, tree }] = candidates;
      assert.deepEqual([status, formula], ['optimal', SPECTRUM.id]);
      assert.ok(terms.sulfur > 0.5 && score > before.score + 0.5);
      assertNear(
        Object.values(terms).reduce((sum, value) => sum + value),
        score,
        1e-9,
      );
      for (const node of tree.slice(1)) assert.equal('sulfur' in node.terms, node.ionFormula.includes('S'));
    });
  }

  it('puts it into the model, and keeps it out of a whole one that lacks it', async () => {
    const { sulfur, ...weights } = changed.defaultModel().weights;
    assert.deepEqual(sulfur, [0.5, -2]);
    const { candidates } = await changed.identify(SPECTRUM, { model: { ...changed.defaultModel(), weights } });
    assertNear(candidates[0].score, (await identify(SPECTRUM)).candidates[0].score, 1e-9);
  });

  it('fits it', async () => {
    const library = Array.from({ length: 40 }, (_, seed) => {
      const formula = `C${10 + seed}H${11 + 2 * (seed >> 1)}N3O3S`;
      return { ...simulateSpectrum(formula, '[M+H]+', { seed, fragments: 3 }), statedFormula: formula };
    });
    assert.notDeepEqual((await changed.fit(library)).model.weights.sulfur, [0.5, -2]);
  });
});
