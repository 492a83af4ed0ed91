import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { percent } from '../../lib/formats/drawing/wording.js';
import { REPORT_END, reportCompound, reportStart } from '../../lib/formats/report/report.js';
import { describeInChromium } from '../support/browser.js';
import { parseJsonLines, useIdentifyCommand } from '../support/identify-command.js';
import { CAFFEINE, HOSTILE_TITLES, mgf } from '../support/spectrum-files.js';

const EXAMPLES = resolve('examples/spectra.mgf');

describeInChromium('the report in Chromium', (openFile) => {
  const { path, run, save } = useIdentifyCommand();
  let page;

  async function open(name) {
    page = await openFile(path(name));
    await page.waitForSelector('#tree .node');
  }

  const texts = async (selector) => (await page.locator(selector).allTextContents()).map((text) => text.trim());
  const compounds = () => texts('#compounds td:nth-child(2)');
  const shows = (title) => page.locator('#title', { hasText: title }).waitFor();

  it('lights the peak of the node that is pointed at, and the node of the peak', async () => {
    const [{ candidates }] = parseJsonLines(run([EXAMPLES, '--format', 'json', '--report', 'report.html']).stdout);
    await open('report.html');
    assert.ok(await page.isHidden('#incomplete'));
    for (const [place, { tree }] of candidates.slice(0, 2).entries()) {
      await page.click(`#candidates [data-key="${place}"]`);
      assert.equal(await page.locator('#spectrum .peak').count(), tree.length);
      for (const [node, { peak, ionFormula, mz }] of tree.entries()) {
        await page.hover(`#tree [data-node="${node}"]`);
        assert.equal(await page.getAttribute('#spectrum .lit', 'data-peak'), String(peak));
        if (node > 0) assert.deepEqual(await texts('#lit-label'), [`${ionFormula} ${mz.toFixed(4)}`]);
      }
      await page.hover(`#spectrum [data-peak="${tree[1].peak}"] circle`);
      assert.equal(await page.getAttribute('#tree .node.lit', 'data-node'), '1');
    }
    await page.hover('h1');
    assert.equal(await page.locator('.lit').count(), 0);
    assert.match(await page.textContent('#peaks'), /91\.2731.*no subformula has this mass/);
  });

  it('shows the isotope patterns side by side, the chance of none of these, and the warnings', async () => {
    const ms1 =
      'BEGIN IONS\nFEATURE_ID=1\nMSLEVEL=1\nPEPMASS=195.0877\n195.0877 1000\n196.0902 97\n197.0924 13\nEND IONS\n';
    const text = ms1 + mgf(CAFFEINE, 'FEATURE_ID=1') + mgf({ ...CAFFEINE, id: 'no polarity', adduct: undefined });
    const [first, second] = parseJsonLines(run(['-', '--format', 'json', '--report', 'report.html'], text).stdout);
    await open('report.html');
    const shares = (pattern) =>
      pattern.slice(0, 3).map(({ relativeIntensity }) => (100 * relativeIntensity).toFixed(1));
    const column = async (at) => (await texts(`#isotopes td:nth-child(${at})`)).slice(0, 3);
    for (const [place, { isotopePattern }] of first.candidates.slice(0, 2).entries()) {
      await page.click(`#candidates [data-key="${place}"]`);
      assert.deepEqual([await column(2), await column(3)], [['100.0', '9.7', '1.3'], shares(isotopePattern)]);
    }
    assert.deepEqual(await texts('#none-of-these'), [`None of these${percent(first.noneOfThese)}`]);

    await page.click('#compounds [data-key="2"] .warned');
    await shows('no polarity');
    assert.deepEqual(await texts('#notes .warning'), second.warnings);
    assert.ok(await page.isHidden('#isotopes-panel'));
  });

  it('writes losses as chemists do', async () => {
    run([EXAMPLES, '--report', 'report.html']);
    await open('report.html');
    await page.click('#compounds td:has-text("tryptophan")');
    await shows('tryptophan');
    const edge = page.locator('#tree .edge', { hasText: /^−NH3$/ }).first();
    await page.focus(`#tree [data-node="${await edge.getAttribute('data-edge')}"]`);
    assert.match(await page.textContent('#inspector'), /loss of NH3/);
  });

  it('zooms into the spectrum and back', async () => {
    run([EXAMPLES, '--report', 'report.html']);
    await open('report.html');
    const count = () => page.locator('#spectrum .peak').count();
    const all = await count();
    await page.dragAndDrop('#spectrum', '#spectrum', {
      sourcePosition: { x: 60, y: 60 },
      targetPosition: { x: 200, y: 60 },
    });
    assert.ok((await count()) > 0 && (await count()) < all);
    await page.dblclick('#spectrum');
    assert.equal(await count(), all);
  });

  it('searches, sorts and filters, and says why a compound failed', async () => {
    run(
      [EXAMPLES, '-', '--report', 'report.html'],
      mgf({ ...CAFFEINE, id: 'broken', adduct: '[M+Xyz]+', precursorMz: 100 }),
    );
    await open('report.html');
    await page.click('#compounds th:has-text("m/z")');
    await page.click('#compounds th:has-text("m/z")');
    assert.deepEqual(await compounds(), [
      'chlorogenic acid',
      'sulfamethoxazole',
      'atrazine',
      'tryptophan',
      'caffeine',
      'broken',
    ]);
    await page.press('#compounds tbody tr', 'ArrowDown');
    await shows('sulfamethoxazole');
    await page.fill('#search', 'c8h14cln5');
    assert.deepEqual(await compounds(), ['atrazine']);
    await page.fill('#search', '');
    await page.selectOption('#filter', 'No answer');
    await shows('broken');
    assert.match(await page.textContent('#notes'), /\[M\+Xyz\]\+/);
  });

  it('keeps titles and stated formulas as text', async () => {
    run(
      ['-', '--report', 'report.html'],
      HOSTILE_TITLES.map((id) => mgf({ ...CAFFEINE, id }, `FORMULA=${id}`)).join(''),
    );
    await open('report.html');
    assert.deepEqual(
      await compounds(),
      HOSTILE_TITLES.map((title) => title.replace('\t', ' ').replace('\x1b', '�')),
    );
    await page.fill('#search', 'onerror');
    await shows('</script><img');
    assert.equal(await page.locator('img, .wide b').count(), 0);
  });

  it('works when it was cut short, and says so', async () => {
    run([EXAMPLES, '--report', 'report.html']);
    save('cut.html', readFileSync(path('report.html')).subarray(0, -200));
    await open('cut.html');
    assert.equal((await compounds()).length, 4);
    assert.ok(await page.isVisible('#incomplete'));
  });

  it('holds 2,000 compounds in a small page, and reaches each', async () => {
    const results = parseJsonLines(run([EXAMPLES, '--format', 'json']).stdout);
    const settings = { version: 'test', options: {} };
    const rows = Array.from({ length: 2000 }, (_, at) =>
      reportCompound(
        { index: at + 1, name: null, featureId: null, result: { ...results[at % 5], id: `feature-${at + 1}` } },
        settings,
      ),
    );
    save('large.html', reportStart(settings, ['many']) + rows.join('') + REPORT_END);
    await open('large.html');
    assert.equal(await page.textContent('#count'), '2,000 compounds');
    assert.ok((await page.locator('main *').count()) < 5000);
    await page.locator('#compounds [data-key="100"]').scrollIntoViewIfNeeded();
    await page.click('#compounds [data-key="101"]');
    await shows('feature-101');
    await page.fill('#search', 'feature-1999');
    await shows('feature-1999');
    assert.match(await page.textContent('#tree .node'), /^C8H15ClN5\+/);
  });
});
