// The prebuilt addon, which clang compiles, against the one that was compiled here. Graph files and spectrum files may
// be mixed. The prebuilt one is that of the last `npm run release:pack`, unless `--against` names an installed package.
import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { addon } from '../../lib/engine/native/addon.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Library, openBuild } from '../support/builds.js';
import { checkOptima, selectGraphs } from '../support/graphs.js';
import { selectLibraries } from '../support/libraries.js';
import { formatSeconds } from '../support/numbers.js';
import { Report } from '../support/report.js';

const STAGED_PACKAGE = fileURLToPath(new URL('../../build-release/package', import.meta.url));
const SPECTRUM_FILE = /\.(?:mgf|msp|ms|mat)(?:\.gz)?$/i;
const ROUNDS = { graph: 15, spectrum: 3 };

interface Side {
  readonly library: Library;
  readonly addon: ReturnType<typeof addon>;
}

type Task = (library: Library) => Promise<unknown>;

async function openSide(folder?: string): Promise<Side> {
  const build = openBuild(folder);
  const loader = await import(pathToFileURL(join(dirname(build.command), '../engine/native/addon.js')).href);
  return { library: await build.load(), addon: loader.addon() };
}

/** Each side's processor seconds: the sum of each task's fastest run. The sides take turns, and must answer alike. */
async function compare(sides: readonly Side[], tasks: readonly Task[], rounds: number): Promise<number[]> {
  const totals = sides.map(() => 0);
  for (const task of tasks) {
    const least = sides.map(() => Infinity);
    const answers: unknown[] = [];
    for (let round = 0; round < rounds; round++) {
      for (const [at, { library }] of sides.entries()) {
        const start = process.cpuUsage();
        answers[at] = await task(library);
        const { user, system } = process.cpuUsage(start);
        least[at] = Math.min(least[at], (user + system) / 1e6);
      }
      assert.deepEqual(answers[1], answers[0]);
    }
    for (const [at, seconds] of least.entries()) totals[at] += seconds;
  }
  return totals;
}

async function solveTasks(files: readonly string[]): Promise<Task[]> {
  return (await selectGraphs(files)).map((entry) => async ({ solve }) => {
    const { status, weight, edges } = await solve(entry.graph, { engine: 'native' });
    checkOptima(entry, [weight]);
    return { status, weight, edges };
  });
}

async function identifyTasks(files: readonly string[]): Promise<Task[]> {
  const samples = (await selectLibraries(files)).flatMap((library) => library.samples);
  return samples.map(({ spectrum }) => async ({ identify }) => {
    const { candidates } = await identify(spectrum, { engine: 'native' });
    return candidates.map(({ formula, adduct, score }) => [formula, adduct, score]);
  });
}

export async function run(args: string[]): Promise<void> {
  const { files, against = STAGED_PACKAGE } = parseSuiteArguments(args);
  const sides = [await openSide(), await openSide(against)];
  const solving = await solveTasks(files.filter((file) => !SPECTRUM_FILE.test(file)));
  const identifying = await identifyTasks(files.filter((file) => SPECTRUM_FILE.test(file)));
  const report = new Report('prebuilt', 'The prebuilt addon against a local build', args);
  report.paragraph(
    `Processor time in one process, where the two take turns: the fastest of ${ROUNDS.graph} runs for each graph, and ` +
      `of ${ROUNDS.spectrum} for each spectrum. Both gave the same trees and rankings.`,
  );

  const rows: string[][] = [];
  async function measure(work: string, set: string, tasks: readonly Task[], rounds: number): Promise<void> {
    for (const side of sides) side.addon.useInstructionSet(set);
    const [local, prebuilt] = await compare(sides, tasks, rounds);
    rows.push([work, set, formatSeconds(local), formatSeconds(prebuilt), (prebuilt / local).toFixed(2)]);
  }
  const sets = sides[0].addon.instructionSets().toReversed();
  for (const set of sets) await measure(`Solving ${solving.length} graphs`, set, solving, ROUNDS.graph);
  await measure(`Identifying ${identifying.length} spectra`, sets[0], identifying, ROUNDS.spectrum);
  report.table(['Work', 'Instructions', 'Local', 'Prebuilt', 'Prebuilt / local'], rows);
  report.finish();
}
