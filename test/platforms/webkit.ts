// Safari's engine, as Debian builds it, steered through WebDriver.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { installMissing } from '../../scripts/release/tools.js';
import { freePort } from '../service/support/processes.js';

/** Opens a file, and gives what `script`, an expression, resolves to in it. */
export async function evaluateInWebKit(file, script) {
  installMissing({ WebKitWebDriver: 'webkit2gtk-driver', 'xvfb-run': 'xvfb', xauth: 'xauth' });
  const port = await freePort();
  const words = ['--auto-servernum', 'WebKitWebDriver', `--port=${port}`];
  const driver = spawn('xvfb-run', words, { stdio: 'ignore', detached: true });
  const address = `http://127.0.0.1:${port}`;
  async function post(path, body) {
    const response = await fetch(address + path, { method: 'POST', body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  }
  try {
    for (let tries = 0; tries < 100 && !(await fetch(`${address}/status`).catch(() => false)); tries++)
      await sleep(200);
    const { sessionId } = await post('/session', { capabilities: { alwaysMatch: { timeouts: { script: 120_000 } } } });
    await post(`/session/${sessionId}/url`, { url: pathToFileURL(file).href });
    return await post(`/session/${sessionId}/execute/async`, { script: `${script}.then(arguments[0])`, args: [] });
  } finally {
    // The whole group: the display, the driver and the browser.
    process.kill(-driver.pid);
  }
}
