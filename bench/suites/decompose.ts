import { findMFs } from 'mf-finder';
import { parseAlphabet } from '../../lib/chemistry/alphabet.js';
import { decompose } from '../../lib/chemistry/decompose.js';
import { element } from '../../lib/chemistry/elements.js';
import { type Formula, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { formatNumber, formatRatio, formatSeconds, geometricMean } from '../support/numbers.js';
import { Report } from '../support/report.js';
import { fastest } from '../support/timing.js';

const PPM = 10;
const CASES: readonly (readonly [number, string])[] = [
  [180.06339, 'CHNOPS'],
  [300.1234, 'CHNOPS'],
  [500.2345, 'CHNOPS'],
  [800.3456, 'CHNOPS'],
  [500.2345, 'CHNOP[2]S[3]Cl'],
  [1200.5678, 'CHNO'],
  [600.1234, 'CHNOP[1]S[2]F[6]Cl[3]Br[2]I[1]'],
];
const REPEATS = { runs: 2000, budget: 1 };

async function askPeer(mass: number, elements: string): Promise<string[]> {
  const ranges = parseAlphabet(elements)
    .map(({ symbol, least, most }) => `${symbol}${least}-${Math.min(most, Math.ceil(mass / element(symbol).mass))}`)
    .join(' ');
  return (await findMFs(mass, { ranges, allowNeutral: true, precision: PPM, limit: 1e7, maxIterations: 1e10 })).mfs.map(
    ({ mf }) => mf,
  );
}

function checkEqual(name: string, found: readonly string[], expected: readonly string[]): void {
  if (found.toSorted().join() !== expected.toSorted().join()) {
    throw new Error(
      `${name} finds ${found.length} formulas, and not the same as the native engine's ${expected.length}`,
    );
  }
}

export async function run(args: string[]): Promise<void> {
  parseSuiteArguments(args);
  const report = new Report('decompose', 'Mass decomposition', args);
  const rows: string[][] = [];
  const ratios: number[] = [];
  for (const [mass, elements] of CASES) {
    const native = await fastest(() => decompose(mass, { elements, ppm: PPM, engine: 'native' }), REPEATS);
    const ts = await fastest(() => decompose(mass, { elements, ppm: PPM, engine: 'ts' }), REPEATS);
    const peer = await fastest(() => askPeer(mass, elements), REPEATS);
    const expected = native.result.map(({ formula }) => formula);
    checkEqual(
      'The TypeScript engine',
      ts.result.map(({ formula }) => formula),
      expected,
    );
    checkEqual(
      'mf-finder',
      peer.result.map((text) => formatFormula(parseFormula(text) as Formula)),
      expected,
    );
    ratios.push(peer.seconds / native.seconds);
    const times = [native, ts, peer].map(({ seconds }) => formatSeconds(seconds));
    rows.push([
      String(mass),
      `\`${elements}\``,
      formatNumber(expected.length),
      ...times,
      formatRatio(peer.seconds / native.seconds),
    ]);
  }
  report.paragraph(
    `All formulas within ${PPM} ppm, as sorted text; the fastest of repeated calls. All three find the same formulas.`,
  );
  report.table(['Mass', 'Elements', 'Formulas', 'Native', 'TypeScript', 'mf-finder', 'mf-finder / native'], rows);
  report.paragraph(`Geometric mean of the ratios: ${formatRatio(geometricMean(ratios))}.`);
  report.finish();
}
