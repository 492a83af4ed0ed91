import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { readFormulaCell } from '../../lib/formats/known/formula-cell.js';
import { MOST_ROWS, readKnownList } from '../../lib/formats/known/read.js';

const read = (text) => readKnownList(Buffer.from(text), { file: 'list.csv' });
const contents = (list) => Object.fromEntries(list.between(0, 1e4).map(({ formula, names }) => [formula, names]));
const EXPECTED = { C8H10N4O2: ['Caféine, "anhydrous"'], C8H14ClN5: ['Atrazine'] };
const INCHI = 'InChI=1S/C8H14ClN5/c1-4-10-7-12-6(9)13-8(14-7)11-5(2)3/h5H,4H2,1-3H3,(H2,10,11,12,13,14)';

/** Synthetic rows under the headings of real exports. */
function table(headings, separator = ',') {
  const quote = (cell) => (/[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const rows = Object.entries(EXPECTED).map(([formula, [name]]) =>
    headings.map((heading) => (heading.endsWith('=f') ? formula : heading.endsWith('=n') ? name : '1,5')),
  );
  return [headings.map((heading) => heading.replace(/=.$/, '')), ...rows]
    .map((row) => row.map(quote).join(separator))
    .join('\n');
}

describe('reading a list of known formulas', () => {
  const exports = {
    SusDat: ['Norman_SusDat_ID', 'Name=n', 'Name_Dashboard', 'StdInChIKey', 'Molecular_Formula=f', 'M+H+'],
    HMDB: ['HMDB_ID', 'NAME=n', 'SMILES', 'INCHIKEY', 'CHEMICAL_FORMULA=f', 'MONO_MASS'],
    PubChemLite: ['Identifier', 'FirstBlock', 'MolecularFormula=f', 'InChIKey', 'Synonym', 'CompoundName=n'],
    'LIPID MAPS': ['LM_ID', 'SYSTEMATIC_NAME', 'COMMON_NAME=n', 'FORMULA=f', 'MAIN_CLASS'],
  };
  for (const [name, headings] of Object.entries(exports)) {
    it(`finds the columns of ${name}`, async () => assert.deepEqual(contents(await read(table(headings))), EXPECTED));
  }

  it('gives the same for any separator, encoding, case and title', async () => {
    for (const separator of [',', ';', '\t', '|']) {
      const text = `Formula list of 2024${separator}\n\n${table(['compound NAME=n', 'RT', 'Sum formula (Hill notation)=f'], separator)}\n${separator}\n`;
      const windows = text.replaceAll('\n', '\r\n');
      const saved = [text, `\ufeff${windows}`, Buffer.from(windows, 'latin1'), Buffer.from(`\ufeff${text}`, 'utf16le')];
      const cases = [text.replace('C8H14ClN5', 'C8H14CLN5'), text.replace('C8H14ClN5', 'c8h14cln5')];
      for (const bytes of [...saved, ...cases, gzipSync(text)]) {
        const list = await read(bytes);
        assert.deepEqual([contents(list), list.warnings], [EXPECTED, []]);
      }
    }
  });

  it('reads bare lists, InChIs and cells of several lines', async () => {
    assert.deepEqual(contents(await read('My standards\nH2O\n\n# acids\nCH3COOH\n')), {
      H2O: ['H2O'],
      C2H4O2: ['C2H4O2'],
    });
    assert.deepEqual(contents(await read('My formulas\nC6H6,benzene')), { C6H6: ['benzene'] });
    assert.deepEqual(contents(await read('C6H6\tbenzene\nH6C6\tfulvene')), { C6H6: ['benzene', 'fulvene'] });
    assert.deepEqual(contents(await read(`${INCHI}\n${INCHI}\n`)), { C8H14ClN5: ['C8H14ClN5'] });
    assert.deepEqual(contents(await read(`name,formula,InChI\n"two\nlines",,"${INCHI}"`)), {
      C8H14ClN5: ['two lines'],
    });
    assert.deepEqual(contents(await read('name,formula\n"open,C6H6\nnext,CH4')), { CH4: ['next'], C6H6: ['open'] });
  });

  it('takes the molecule that a spectrum shows', () => {
    const cells = {
      'C17H19NO3.ClH.3H2O': 'C17H19NO3',
      'C5H14NO+': 'C5H14NO',
      '[C5H14NO]+': 'C5H14NO',
      'C6H5O7-3': 'C6H8O7',
      '[C6H5O7]3-': 'C6H8O7',
      'C₆ H₁₂ O₆': 'C6H12O6',
      C6H18O3SI3: 'C6H18O3Si3',
      'InChI=1S/C6H6/c1-2-4-6-5-3-1/h1-6H/i1D,2D': 'C6H4D2',
    };
    for (const [cell, formula] of Object.entries(cells)) assert.equal(readFormulaCell(cell)?.spelling, formula, cell);
    for (const cell of ['', 'n/a', '(C2H4)n', 'C6H5R', 'cocos', '12', 'C0'])
      assert.equal(readFormulaCell(cell), undefined, cell);
  });

  it('counts the rows that it cannot read, and names the first', async () => {
    const { warnings, size } = await read('name;formula\na;C6H6\n"b\nc";CH4\nd;(C2H4)n\ne;\n');
    assert.equal(size, 2);
    assert.deepEqual(warnings, [
      "list.csv: 2 rows of 4 have no formula that can be read; the first is on line 5, with '(C2H4)n'",
    ]);
  });

  it('shortens a long list of names', async () => {
    const list = await read(`formula,name\n${Array.from({ length: 25 }, (_, at) => `C6H6,n${at}`).join('\n')}`);
    assert.deepEqual(contents(list).C6H6.slice(19), ['n19', 'and 5 more']);
  });

  it('refuses a list without formulas, with its headings', async () => {
    await assert.rejects(read('Suspects\nName,CAS,Mass\nB12,58-08-2,194.08'), /list.csv:2: .*'Name', 'CAS', 'Mass'$/);
    await assert.rejects(read('\n'), /is empty/);
    await assert.rejects(read('formula\n'), /no rows/);
  });

  it('refuses a list past its limits', async () => {
    await assert.rejects(read('CH4\n'.repeat(MOST_ROWS + 1)), { name: 'LimitError' });
    await assert.rejects(read('C'.repeat(2 << 20)), { name: 'LimitError' });
  });
});
