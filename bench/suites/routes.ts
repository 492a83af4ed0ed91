// Whether `auto` keeps up with the better of `cuts` and `classic`, on graphs of any shape.
import { solve } from '../../lib/index.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { checkBrackets, selectGraphs } from '../support/graphs.js';
import { describeTime } from '../support/numbers.js';
import { Report } from '../support/report.js';
import { ALONE, fastestAlone } from '../support/timing.js';

const PEERS = ['cuts', 'classic'] as const;
/** `auto` keeps up if it takes at most this factor, plus these seconds, of the time of the faster peer. */
const ALLOWED = { factor: 1.25, seconds: 0.05 };

export async function run(args: string[]): Promise<void> {
  const { files, timeLimit = 15 } = parseSuiteArguments(args);
  const rows: (string | number)[][] = [];
  for (const input of await selectGraphs(files)) {
    const auto = await fastestAlone(() => solve(input.graph, { timeLimit }), { runs: 3 });
    const peerLimit = Math.min(timeLimit, 1 + 2 * auto.seconds);
    const peers: (typeof auto)[] = [];
    for (const method of PEERS) {
      peers.push(
        await fastestAlone(() => solve(input.graph, { method, timeLimit: peerLimit }), { runs: 3, budget: 1 }),
      );
    }
    const runs = [auto, ...peers];
    checkBrackets(
      input,
      runs.map(({ result }) => result),
    );
    const [own, ...others] = runs.map(({ result, seconds }) => (result.status === 'optimal' ? seconds : Infinity));
    const keepsUp = own <= ALLOWED.factor * Math.min(...others) + ALLOWED.seconds;
    const route = auto.result.stats.stages.at(-1)?.name ?? '';
    rows.push([input.name, input.graph.weights.length, route, ...runs.map(describeTime), keepsUp ? 'yes' : 'no']);
  }
  const report = new Report('routes', 'The routes of `auto`, on graphs that are not from spectra', args);
  report.paragraph(
    `The fastest of up to three runs on one thread. ${ALONE} \`auto\` has ${timeLimit} s, and its peers twice its time and a ` +
      `second, within that limit. It keeps up if it takes at most ${ALLOWED.factor} times as long as the faster peer, plus ` +
      `${1000 * ALLOWED.seconds} ms. All trees and bounds agree.`,
  );
  report.table(['Graph', 'Edges', 'Last stage', '`auto`', '`cuts`', '`classic`', 'Keeps up'], rows);
  report.finish();
}
