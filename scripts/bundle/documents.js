// Writes the two documents that hold all they need: the report's template, and the page.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { browserScript } from './browser-script.js';
import { licences, ROOT, read } from './files.js';
import { bundledHighs } from './inlined-highs.js';

const VIEWS = 'lib/formats/report/browser';

/**
 * Puts the styles, the script and the shared views into a frame. The policy lets nothing else run, and nothing load.
 * @param {{ frame: string, styles: string[], script: string, allowances?: string, data?: string }} parts
 */
function assemble({ frame, styles, script, allowances = '', data = '' }) {
  if (script.includes('<!--')) throw new Error(`The script of ${frame} has "<!--" in it, which HTML cannot hold.`);
  const digest = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; form-action 'none'; style-src 'unsafe-inline'; script-src 'sha256-${digest}'`;
  const head = [
    `<meta http-equiv="Content-Security-Policy" content="${policy}${allowances}">`,
    `<style>\n${styles.map(read).join('\n')}</style>`,
    `<script type="module">${script}</script>`,
  ];
  const [start, middle, end, last] = read(frame).split(/(?=<\/head>|<\/main>|<\/body>)/);
  const html = [start, head.join('\n'), middle, read(`${VIEWS}/results.html`), end, data, last];
  return html.join('');
}

/** Needs the compiled library in dist/. */
export async function writeDocuments() {
  /** @type {typeof import('../../lib/formats/report/data-elements.js')} */
  const { dataElement } = await import(pathToFileURL(join(ROOT, 'dist/formats/report/data-elements.js')).href);
  const reportStyle = `${VIEWS}/report.css`;
  const report = assemble({
    frame: `${VIEWS}/report.html`,
    styles: [reportStyle],
    script: (await browserScript(`${VIEWS}/main.ts`)).text,
  });
  writeFileSync(join(ROOT, 'dist/formats/report/template.html'), report);

  const constants = {
    BUNDLED_VERSION: JSON.parse(read('package.json')).version,
    BUNDLED_REPORT: report,
    BUNDLED_HIGHS: bundledHighs(),
  };
  const [main, worker] = await Promise.all(
    ['lib/page/main.ts', 'lib/page/worker/main.ts'].map((entry) => browserScript(entry, constants)),
  );
  const page = assemble({
    frame: 'lib/page/page.html',
    styles: [reportStyle, 'lib/page/page.css'],
    script: main.text,
    allowances: " 'wasm-unsafe-eval'; worker-src blob:",
    data: [
      `<!--\n${licences([...main.inputs, ...worker.inputs]).replaceAll('--', '- -')}\n-->\n`,
      dataElement('example', { name: 'spectra.mgf', text: read('examples/spectra.mgf') }),
      dataElement('worker', worker.text),
    ].join(''),
  });
  writeFileSync(join(ROOT, 'fragtree.html'), page);
}
