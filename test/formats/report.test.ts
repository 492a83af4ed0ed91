import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { REPORT_END, reportCompound, reportStart } from '../../lib/formats/report/report.js';
import { parseJsonLines, useIdentifyCommand } from '../support/identify-command.js';
import { CAFFEINE, HOSTILE_TITLES, mgf } from '../support/spectrum-files.js';

const EXAMPLES = resolve('examples/spectra.mgf');
const BROWSER = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((file) => existsSync(file));

describe('the report in Chromium', () => {
  if (BROWSER === undefined) {
    it.skip('skipped: there is no Chromium on the PATH');
    return;
  }
  const { path, run, save } = useIdentifyCommand();
  let browser;
  let page;
  let complaints;

  before(async () => {
    browser = await chromium.launch({ executablePath: BROWSER });
  });
  after(() => browser?.close());
  afterEach(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });

  /** Any error, or any request beyond the file itself, fails the test. */
  async function open(name) {
    const url = pathToFileURL(path(name)).href;
    page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
    complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.url() === url || complaints.push(request.url()));
    await page.goto(url);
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
