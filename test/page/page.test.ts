import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describeInChromium } from '../support/browser.js';
import { parseTsv, useIdentifyCommand } from '../support/identify-command.js';
import { calibratedRun, runAsMgf, shifted } from '../support/runs.js';
import { describeWithShared, sharedPath } from '../support/shared.js';
import { CAFFEINE, FORMATS, HOSTILE_TITLES, mgf } from '../support/spectrum-files.js';

const EXAMPLES = readFileSync('examples/spectra.mgf', 'utf8');

describeInChromium('the page in Chromium', (openFile) => {
  const { path, run, save } = useIdentifyCommand();
  let page;

  /** A copy, far from the package, as the command writes it. */
  async function open(viewport) {
    assert.equal(spawnSync(process.execPath, [resolve('dist/cli/main.js'), 'page', '-o', path('copy.html')]).status, 0);
    page = await openFile(path('copy.html'), viewport);
    page.setDefaultTimeout(100_000);
  }

  const texts = async (selector) => (await page.locator(selector).allTextContents()).map((text) => text.trim());
  const finished = () => page.locator('#status', { hasText: /^Done/ }).waitFor();
  const commandTsv = (...args) => run([...args, '--format', 'tsv']).stdout;

  async function choose(...names) {
    await page.setInputFiles(
      '#chooser',
      names.map((name) => path(name)),
    );
  }

  async function saved(button, name = 'download') {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
    await download.saveAs(path(name));
    return readFileSync(path(name), 'utf8');
  }

  it("gives the command's table for the example, and saves a tree and a report that works", async () => {
    save('spectra.mgf', EXAMPLES);
    await open();
    await page.click('#example');
    await finished();
    assert.equal(await saved('#save-tsv'), commandTsv('spectra.mgf'));
    assert.match(await saved('#save-tree'), /^<svg xmlns.*195\.0877/s);
    const shown = await texts('#compounds tbody tr');
    await saved('#save-report', 'report.html');
    page = await openFile(path('report.html'));
    await page.waitForSelector('#tree .node');
    assert.deepEqual(await texts('#compounds tbody tr'), shown);
    assert.ok(await page.isHidden('#incomplete'));
  });

  it('reads CEF and the JSON of libraries', async () => {
    const names = ['cef', 'gnps', 'mona'];
    for (const name of names) save(name, FORMATS[name]([CAFFEINE]));
    await open();
    await choose(...names);
    await finished();
    const table = await saved('#save-tsv');
    assert.equal(table, commandTsv(...names));
    assert.equal(parseTsv(table).filter(({ formula }) => formula === 'C8H10N4O2').length, 3);
  });

  it('takes pasted peaks, a precursor and settings by keyboard alone', async () => {
    const peaks = CAFFEINE.peaks.map((peak) => peak.join(' ')).join('\n');
    save('pasted', peaks);
    await open();
    async function tabTo(selector) {
      for (let presses = 0; presses < 40; presses++) {
        await page.keyboard.press('Tab');
        if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
      }
      assert.fail(`Tab does not reach ${selector}`);
    }
    for (const [selector, text] of Object.entries({
      '#pasted': peaks,
      '#precursor': '195,0877',
      '[name=polarity]': 'p',
      '[name=adduct]': '[M+H]+,[M+Na]+',
      '[name=ppm]': '20',
      '[name=elements]': 'CHNOS',
    })) {
      await tabTo(selector);
      await page.keyboard.type(text);
    }
    await page.keyboard.press('Enter');
    await finished();
    const flags = '--precursor 195.0877 --polarity positive --adduct [M+H]+,[M+Na]+ --ppm 20 --elements CHNOS';
    const expected = commandTsv('pasted', ...flags.split(' '));
    const [best, second] = parseTsv(expected);
    assert.equal(best.formula, 'C8H10N4O2');

    await tabTo('#candidates tr');
    await page.keyboard.press('ArrowDown');
    assert.ok((await page.textContent('#tree-title')).startsWith(`${second.formula} as`));
    await tabTo('#spectrum');
    await page.keyboard.press('ArrowRight');
    assert.match(await page.textContent('#lit-label'), new RegExp(CAFFEINE.peaks[0][0].toFixed(4)));
    await tabTo('#tree .node');
    assert.match(await page.textContent('#inspector'), /precursor/);
    assert.equal(await saved('#save-tsv'), expected);
  });

  it("gives the command's message for a bad setting, and keeps the results", async () => {
    await open();
    await page.click('#identify');
    assert.match(await page.textContent('#fault'), /no spectra yet/);
    await page.click('#example');
    await finished();
    for (const [name, value] of Object.entries({ ppm: '500', elements: 'CHXx', adduct: '[M+Xyz]+' })) {
      await page.fill(`[name=${name}]`, value);
      await page.click('#identify');
      await page.waitForSelector('#fault:not(:empty)');
      assert.equal(`fragtree: ${await page.textContent('#fault')}\n`, run(['-', `--${name}`, value]).stderr);
      await page.fill(`[name=${name}]`, '');
    }
    assert.equal(await page.textContent('#count'), '5 compounds');
  });

  it("gives the command's message for a bad file, and reads the others", async () => {
    const files = {
      'empty.mgf': '',
      'good.mgf.gz': gzipSync(mgf(CAFFEINE)),
      'book.xlsx': 'PK\x03\x04 and so on',
      'cut.mgf.gz': gzipSync(EXAMPLES).subarray(0, 700),
      'wide.mgf': Buffer.from(`\ufeff${mgf({ ...CAFFEINE, id: 'Koffein, grün' })}`, 'utf16le'),
    };
    for (const [name, content] of Object.entries(files)) save(name, content);
    await open();
    await choose(...Object.keys(files));
    await finished();
    const expected = commandTsv(...Object.keys(files));
    assert.equal(await saved('#save-tsv'), expected);
    assert.deepEqual(await texts('#notes p'), [parseTsv(expected)[0].message]);
    assert.match(await page.textContent('#status'), /3 failed/);
  });

  it('says when a file has gone since it was chosen', async () => {
    save('gone.mgf', EXAMPLES);
    await open();
    await choose('gone.mgf');
    await finished();
    rmSync(path('gone.mgf'));
    await page.click('#identify');
    await page.locator('#notes', { hasText: /gone\.mgf: Cannot read the file.*choose it again/ }).waitFor();
  });

  it('takes a dropped file, and shows hostile titles and names as text', async () => {
    await open({ width: 380, height: 700 });
    const name = '<img src=x onerror=document.title=1>.mgf';
    const dataTransfer = await page.evaluateHandle(
      ([text, file]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], file));
        return transfer;
      },
      [HOSTILE_TITLES.map((id) => mgf({ ...CAFFEINE, id })).join(''), name],
    );
    await page.dispatchEvent('h1', 'drop', { dataTransfer });
    await finished();
    assert.deepEqual(
      await texts('#compounds td:nth-child(2)'),
      HOSTILE_TITLES.map((title) => title.replace('\t', ' ').replace('\x1b', '�')),
    );
    assert.equal(await page.textContent('#chosen'), name);
    assert.equal(await page.locator('img, .wide b').count(), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
    await saved('#save-report', 'report.html');
    page = await openFile(path('report.html'));
    await page.waitForSelector('#tree .node');
    assert.equal(await page.locator('img').count(), 0);
  });

  it('tells of a mass offset, and merges and recalibrates as the command does', async () => {
    save('run.mgf', runAsMgf(shifted(calibratedRun().slice(0, 12), 15), 2));
    await open();
    await choose('run.mgf');
    await finished();
    assert.match(await page.textContent('#notices'), /^run\.mgf: .* \+15 ppm off; “Recalibrate” corrects that$/);

    await page.check('[name=mergeScans]');
    await page.check('[name=recalibrate]');
    await page.click('#identify');
    await finished();
    const { stdout, stderr } = run(['run.mgf', '--merge-scans', '--recalibrate', '--format', 'tsv']);
    assert.equal(await saved('#save-tsv'), stdout);
    assert.ok(stderr.endsWith(`fragtree: ${await page.textContent('#notices')}\n`), stderr);
    assert.match(await page.textContent('#facts'), /used [\d.]+ · 2 scans/);
  });

  it('can be browsed while it works, and keeps what it has when it is cancelled', async () => {
    save('many.mgf', EXAMPLES.repeat(4000));
    await open();
    await choose('many.mgf');
    await page.click('#compounds [data-key="2"]');
    await page.locator('#done', { hasText: /^\d\d+ of 20000$/ }).waitFor();
    await page.click('#cancel');
    assert.match(await page.textContent('#status'), /^Cancelled\. [\d,]+ compounds/);
    assert.equal(await page.textContent('#title'), 'tryptophan');
    await Promise.all(page.workers().map((worker) => new Promise((closed) => worker.once('close', closed))));
    const rows = parseTsv(await saved('#save-tsv'));
    assert.equal(`${Number(rows.at(-1).index).toLocaleString('en')} compounds`, await page.textContent('#count'));
    assert.doesNotMatch(await saved('#save-report'), /<template id="complete">/);

    await page.click('#example');
    await finished();
    assert.equal(await page.textContent('#count'), '5 compounds');
  });

  describeWithShared('on real data', () => {
    it("gives the command's ranking for an mzML run", async () => {
      copyFileSync(sharedPath('runs', 'GNPS00001_B10_p.mzML'), path('run.mzML'));
      await open();
      await page.fill('[name=timeLimit]', '');
      await page.fill('[name=top]', '2');
      await choose('run.mzML');
      await finished();
      assert.equal(await saved('#save-tsv'), commandTsv('run.mzML', '--top', '2', '--time-limit', 'Infinity'));
    });
  });
});
