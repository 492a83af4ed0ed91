import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describeInChromium } from '../support/browser.js';
import { useIdentifyCommand } from '../support/identify-command.js';
import { MORPHINE, smallRun, toMgf } from '../support/linked-runs.js';
import { peaksOf } from '../support/spectra.js';

const HOSTILE_NAME = '<img src=x onerror=alert(1)></script>';

describeInChromium('a linked run in Chromium', (openFile) => {
  const { path, run, save } = useIdentifyCommand();
  const FLAGS = ['run.mgf', '--known', 'list.tsv', '--molecules', 'molecules.tsv', '--format', 'tsv'];
  let page;
  beforeEach(() => {
    save('run.mgf', toMgf(smallRun()));
    save('list.tsv', `name\tformula\n${HOSTILE_NAME}\t${MORPHINE}\n`);
  });

  const selected = () => page.getAttribute('#compounds [aria-selected="true"]', 'data-key');
  async function centreOf(index) {
    const { x, y, width, height } = await page.locator(`#overview [data-index="${index}"]`).boundingBox();
    return [x + width / 2, y + height / 2];
  }

  it("has an overview in the report, which joins a molecule's ions and opens a compound on a click", async () => {
    run([...FLAGS, '--report', 'report.html']);
    page = await openFile(path('report.html'));
    await page.waitForSelector('#tree .node');
    assert.equal(await page.locator('#overview circle').count(), 5);
    assert.equal((await page.getAttribute('#overview polyline', 'points')).split(' ').length, 3);
    const [light, heavy, late] = [await centreOf(1), await centreOf(4), await centreOf(5)];
    assert.ok(heavy[1] < light[1] && late[0] > light[0]);

    await page.fill('#search', 'M2');
    await page.mouse.click(...heavy);
    await page.locator('#title', { hasText: '[2M+Na]+' }).waitFor();
    assert.deepEqual([await selected(), await page.locator('#overview circle.marked').count()], ['4', 3]);
    assert.ok((await page.textContent('#evidence')).includes(`Known: ${HOSTILE_NAME} (by formula only`));
    await page.click('#evidence [data-open="1"]');
    assert.equal(await selected(), '1');

    await page.mouse.move(late[0] - 40, late[1]);
    await page.mouse.down();
    await page.mouse.move(late[0] + 20, late[1]);
    await page.mouse.up();
    assert.equal(await page.locator('#overview circle').count(), 1);
    await page.dblclick('#overview');
    assert.equal(await page.locator('#overview circle').count(), 5);
  });

  it('marks what needs attention, and explains the proof beside the scores', async () => {
    const noise = { ...smallRun()[1], peaks: peaksOf([77.55, 90], [133.55, 100], [211.66, 80]) };
    save('run.mgf', `${toMgf([smallRun()[2], noise])}BEGIN IONS\nPEPMASS=x\nEND IONS\n`);
    run(['run.mgf', '--report', 'report.html']);
    page = await openFile(path('report.html'));
    await page.waitForSelector('#proof');
    assert.deepEqual(await page.locator('#compounds .status').allTextContents(), ['doubtful', 'failed']);
    assert.equal(await page.locator('#compounds [data-key="1"] .status').count(), 0);
    assert.match(await page.textContent('#proof'), /proven that no other candidate scores higher.*confidence/);
  });

  it("gives the command's tables in the page", async () => {
    const { stdout } = run(FLAGS);
    page = await openFile(resolve('fragtree.html'));
    await page.check('[name=link]');
    await page.setInputFiles('#known', path('list.tsv'));
    await page.setInputFiles('#chooser', path('run.mgf'));
    await page.locator('#status', { hasText: /^Done/ }).waitFor();
    const expected = { '#save-tsv': stdout, '#save-molecules': readFileSync(path('molecules.tsv'), 'utf8') };
    for (const [button, text] of Object.entries(expected)) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
      assert.equal(readFileSync(await download.path(), 'utf8'), text);
    }
    assert.equal(await page.locator('#overview polyline').count(), 1);
  });
});
