import { parseSuiteArguments } from '../support/arguments.js';
import { selectGraphs } from '../support/graphs.js';
import { Report } from '../support/report.js';
import { reportEdgesLeft } from './paper/edges-left.js';
import { reportSolveTimes } from './paper/solve-times.js';

/** Small enough for the classic ILP to finish without reductions. */
const GENERATED = [200, 250, 300].map((vertices, index) => ({ seed: index + 1, vertices, colors: 60, bonus: 1 }));

/** Without `--time-limit`, the graphs share so many seconds for each of the eight setups. */
const SECONDS_PER_SETUP = 30;

/** Figure 3 of White et al., "Speedy Colorful Subtrees" (2015), again. `--reductions-only` leaves out the slow half. */
export async function run(args: string[]): Promise<void> {
  const { files, flags, timeLimit } = parseSuiteArguments(args, { 'reductions-only': { type: 'boolean' } });
  const graphs = await selectGraphs(files, GENERATED);
  const defaultLimit = Math.ceil(SECONDS_PER_SETUP / graphs.length);
  const report = new Report('paper', "The paper's experiment", args);
  report.paragraph(
    'This repeats figure 3 of White, Beyer, Dührkop, Chimani and Böcker, *Speedy Colorful Subtrees* (COCOON 2015).',
  );
  await reportEdgesLeft(report, graphs);
  if (!flags['reductions-only']) await reportSolveTimes(report, graphs, timeLimit ?? defaultLimit);
  report.finish();
}
