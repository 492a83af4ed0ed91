// Fits the scoring model to STEM.mgf and STEM.truth.tsv, and prints it as JSON:
//   npx tsx scripts/fit/main.ts STEM [--held-out]
// With --held-out it fits on three quarters of the compounds, and measures and calibrates on the rest.
import { parseArgs } from 'node:util';
import { Random } from '../../lib/graph/generate/random.js';
import type { ScoringModel } from '../../lib/identify/model/model.js';
import { calibrate } from './calibrate.js';
import { takeCensus } from './census.js';
import { readSamples, type Sample } from './data.js';
import { moleculeSource } from './molecules.js';
import { trainNetwork } from './network.js';
import { startingModel } from './start.js';
import { fitWeights, shuffled } from './weights.js';

const HELD_OUT = 0.25;
const MOLECULE_PLAN = { openShell: false, rounds: 12, poolsPerRound: 1400, stepsPerRound: 1400 };
const ION_PLAN = { openShell: true, rounds: 8, poolsPerRound: 1500, stepsPerRound: 600 };
const DECIMALS = 3;

function log(line: string): void {
  console.error(`${(process.cpuUsage().user / 1e6).toFixed(0).padStart(4)} s  ${line}`);
}

async function fit(samples: readonly Sample[]): Promise<ScoringModel> {
  const random = new Random(1);
  const start = startingModel();
  const molecule = trainNetwork({ ...MOLECULE_PLAN, draw: moleculeSource(samples, random) }, random);
  log('molecule network');
  const census = await takeCensus(samples, start);
  const sizes = Object.entries(census.counts).map(([name, table]) => `${table.size} ${name}`);
  log(`tables: ${sizes.join(', ')}`);
  const [cation, anion] = [census.cations, census.anions].map((ions) =>
    trainNetwork({ ...ION_PLAN, draw: () => ions[random.below(ions.length)] }, random),
  );
  log('fragment networks');
  return fitWeights(samples, { ...start, networks: { molecule, cation, anion } }, census, random, log);
}

async function fitAndCalibrate(samples: readonly Sample[]): Promise<ScoringModel> {
  const compounds = shuffled([...new Set(samples.map(({ compound }) => compound))], new Random(0));
  const unseen = new Set(compounds.slice(0, HELD_OUT * compounds.length));
  const model = await fit(samples.filter(({ compound }) => !unseen.has(compound)));
  const heldOut = samples.filter(({ compound }) => unseen.has(compound));
  return { ...model, confidence: await calibrate(heldOut, model, log) };
}

const { values, positionals } = parseArgs({ options: { 'held-out': { type: 'boolean' } }, allowPositionals: true });
if (positionals.length !== 1) {
  console.error('Usage: npx tsx scripts/fit/main.ts STEM [--held-out] > model.json');
  process.exit(2);
}
const model = await (values['held-out'] ? fitAndCalibrate : fit)(await readSamples(positionals[0]));
console.log(JSON.stringify(model, (_, value) => (typeof value === 'number' ? Number(value.toFixed(DECIMALS)) : value)));
