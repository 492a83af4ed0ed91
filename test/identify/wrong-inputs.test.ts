// Each row of the table is a file and its flags, with:
// - `formulas`: one per compound, to come first or `within` that rank; `-` where none is right, `*` where any will do;
// - `or_says`: it is also right to say this, and to be confident of no wrong formula;
// - `must`: COLUMN=PATTERN for each compound's first row, where `said` is the message and the warnings.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { formatTsv, TSV_HEADER } from '../../lib/formats/results/tsv.js';
import { parseTsv } from '../../lib/formats/text/tsv.js';
import { identify, recalibrate } from '../../lib/index.js';
import { collect } from '../support/runs.js';
import { readAll } from '../support/spectrum-files.js';

const read = (name) => readFileSync(new URL(`../fixtures/inputs/${name}`, import.meta.url));
const atomsOf = (formula) =>
  formula
    .replaceAll('[2H]', 'D')
    .match(/[A-Z][a-z]?\d*/g)
    ?.sort()
    .join('');

function optionsOf(flags) {
  const [, name, value] = /^--(\S+) (\S+)$/.exec(flags) ?? [];
  return name ? { [name.replace(/-(.)/, (_, letter) => letter.toUpperCase())]: Number(value) || value } : {};
}

async function rowsOf(spectrum, options) {
  const compound = { index: 1, name: null, featureId: null, result: await identify(spectrum, options) };
  return parseTsv(Buffer.from(TSV_HEADER + formatTsv(compound, { version: '', options })), 'results');
}

describe('files that go wrong', () => {
  for (const { file, flags, formulas, within, or_says, must, why } of parseTsv(read('expected.tsv'), 'expected.tsv')) {
    it(`${file}: ${why}`, async () => {
      const records = await readAll(read(file));
      const spectra = flags === '--recalibrate' ? await collect(recalibrate(records)) : records;
      assert.equal(spectra.length, formulas.split(' ').length);
      for (const [at, formula] of formulas.split(' ').entries()) {
        const rows = await rowsOf(spectra[at], optionsOf(flags));
        const first = { ...rows[0], said: `${rows[0].message} ${rows[0].warnings}` };
        const listed = rows.slice(0, Number(within || 1)).flatMap((row) => atomsOf(row.formula) ?? []);
        const isRight = formula === '*' || listed.includes(atomsOf(formula));
        const isHonest = or_says !== '' && new RegExp(or_says, 'i').test(first.said) && Number(first.confidence) < 0.5;
        assert.ok(isRight || isHonest, `${first.formula} at ${first.confidence}: ${first.said}`);
        const [, column, pattern] = /^(\w+)=(.*)/.exec(must) ?? [];
        if (column) assert.match(first[column], new RegExp(pattern, 'i'));
      }
    });
  }
});
