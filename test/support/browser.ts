import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const BROWSER = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((file) => existsSync(file));

/**
 * A suite that gets a function to open a file in Chromium, with the network off. Any error, any word on the console, and
 * any request beyond the file and what it holds fails the test. Without Chromium, one skipped test says so.
 */
export function describeInChromium(title, suite) {
  describe(title, () => {
    if (BROWSER === undefined) {
      it.skip('skipped: there is no Chromium on the PATH');
      return;
    }
    let browser;
    const complaints = [];
    before(async () => {
      browser = await chromium.launch({ executablePath: BROWSER });
    });
    after(() => browser?.close());
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      assert.deepEqual(complaints.splice(0), []);
    });

    suite(async (file, viewport = { width: 1440, height: 900 }) => {
      const url = pathToFileURL(file).href;
      const page = await browser.newPage({ viewport, offline: true });
      page.on('pageerror', (error) => complaints.push(error.message));
      page.on('console', (message) => complaints.push(message.text()));
      page.on('request', (request) => {
        if (request.url() !== url && !request.url().startsWith('blob:')) complaints.push(request.url());
      });
      await page.goto(url);
      return page;
    });
  });
}
