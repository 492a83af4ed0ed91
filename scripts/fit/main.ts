// Fits the shipped model from nothing, and prints it. docs/accuracy.md describes the folder of data.
import { formatModel, rounded } from '../../lib/fit/model-text.js';
import { Random } from '../../lib/graph/generate/random.js';
import { fitConfidence, type Outcome } from './confidence.js';
import { readSamples } from './data.js';
import { fitRanking, rankUnseen, withClusters, withIonsAndIsotopes, withPrior } from './stages.js';
import { startingModel } from './start.js';

function log(line: string): void {
  console.error(`${(process.cpuUsage().user / 1e6).toFixed(0).padStart(4)} s  ${line}`);
}

const [folder, ...rest] = process.argv.slice(2);
if (folder === undefined || rest.length > 0) {
  console.error('Usage: npx tsx scripts/fit/main.ts DATA > model.json');
  process.exit(2);
}
const measured = await readSamples(folder, { model: startingModel() });
log(`${measured.length} spectra`);
const start = await withIonsAndIsotopes(withPrior(startingModel(), folder, measured), measured);
log('priors and isotopes');
const samples = withClusters(measured);
const ranking = await fitRanking(start, samples);
log('weights');
let outcomes: Outcome[] = [];
for (const fold of ranking.folds.keys()) outcomes = outcomes.concat(await rankUnseen(ranking, fold, samples));
const real = outcomes.filter(({ kind }) => kind === 'real');
log(
  `top-1 on unseen formulas, in disguise: ${((100 * real.filter(({ place }) => place === 0).length) / real.length).toFixed(1)} %`,
);
const confidence = fitConfidence(outcomes, start.confidence, new Random(6));
process.stdout.write(formatModel(rounded({ ...ranking.model, confidence })));
