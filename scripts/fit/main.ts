// Fits the shipped model from nothing, and prints it. docs/accuracy.md describes the folder of data.
import { formatModel } from '../../lib/fit/model-text.js';
import { PLAN } from './plan.js';
import { fitModel } from './stages.js';

const [folder, seed = '1', ...rest] = process.argv.slice(2);
if (folder === undefined || !/^\d{1,6}$/.test(seed) || rest.length > 0) {
  console.error('Usage: npx tsx scripts/fit/main.ts DATA [SEED] > model.json');
  process.exit(2);
}
const model = await fitModel(folder, PLAN, Number(seed), async (name, stage) => {
  const result = await stage();
  console.error(`${(process.cpuUsage().user / 1e6).toFixed(0).padStart(5)} s  ${name}`);
  return result;
});
process.stdout.write(formatModel(model));
