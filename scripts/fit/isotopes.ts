// Fits the regimes of isotope patterns, and simulates patterns from them.

import type { Adduct } from '../../lib/chemistry/adduct.js';
import { ionFormula, parseAdduct } from '../../lib/chemistry/adduct.js';
import { type Formula, parseFormula } from '../../lib/chemistry/formula.js';
import { isotopePattern } from '../../lib/chemistry/isotopes.js';
import type { Sample } from '../../lib/fit/sample.js';
import { searchBest } from '../../lib/fit/search.js';
import type { Random } from '../../lib/graph/generate/random.js';
import type { WholeModel } from '../../lib/identify/model/scoring-model.js';
import { type Instrument, instrumentOf } from '../../lib/identify/spectrum/instrument.js';
import type { Peak, Spectrum } from '../../lib/identify/spectrum/spectrum.js';
import { onePpm } from '../../lib/identify/spectrum/tolerance.js';
import {
  type Misfits,
  PatternJudge,
  REGIME_KEYS,
  REGIMES,
  regimeOdds,
  toRegime,
} from '../../lib/identify/terms/isotopes.js';

type Isotopes = WholeModel['isotopes'];

/** About the deviations that Böcker and Dührkop published, for a well-behaved time-of-flight instrument. */
export const USUAL_REGIME = [0, 0.1, 0.5, 0, 0.2, 3.5, 6];
/** The data are from few laboratories, so the fitted shares are blended with these. The rest is for unrelated patterns. */
const USUAL_SHARES = [0.25, 0.6, 0.1];
const TRUST = { orbitrap: 0.75, qtof: 0.4 };
const UNRELATED_SHARE = 0.03;
/** The lipid runs, whose detectors are saturated, were exported with calculated distances: only their heights can be fitted. */
const CALCULATED_PPM = 0.15;
const HEIGHT_KEYS = REGIME_KEYS.indexOf('ppm');

/** Coordinate ascent on the likelihood, over the first `keys` numbers. */
function fitRegime(patterns: readonly Misfits[], keys: number): number[] {
  const likelihood = (numbers: readonly number[]): number => {
    const regime = toRegime(numbers);
    return patterns.reduce((sum, misfits) => sum + Math.log(UNRELATED_SHARE + regimeOdds(misfits, regime)), 0);
  };
  let best = USUAL_REGIME;
  for (let step = 0.3; step > 0.005; step *= 0.9) {
    for (let key = 0; key < keys; key++) {
      const isScale = /spread|ppm/i.test(REGIME_KEYS[key]);
      for (const move of [step, -step]) {
        const tried = best.with(key, isScale ? best[key] * Math.exp(move) : best[key] + move);
        if (likelihood(tried) > likelihood(best)) best = tried;
      }
    }
  }
  return best;
}

/** Expectation maximisation. */
function fitShares(patterns: readonly Misfits[], regimes: readonly number[][], trust: number): number[] {
  const odds = patterns.map((misfits) => [...regimes.map((numbers) => regimeOdds(misfits, toRegime(numbers))), 1]);
  let shares = [...USUAL_SHARES, UNRELATED_SHARE];
  for (let round = 0; round < 50; round++) {
    const totals = odds.map((row) => row.reduce((sum, value, regime) => sum + value * shares[regime], 0));
    shares = shares.map(
      (share, regime) =>
        odds.reduce((sum, row, at) => sum + (share * row[regime]) / totals[at], 0) / odds.length || share,
    );
  }
  return USUAL_SHARES.map((usual, regime) => trust * shares[regime] + (1 - trust) * usual);
}

export async function fitIsotopes(samples: readonly Sample[], model: WholeModel): Promise<Isotopes> {
  const patterns: Record<Instrument, Misfits[]> = { orbitrap: [], qtof: [], unknown: [] };
  for (const { spectrum, formula } of samples.filter(({ spectrum }) => spectrum.ms1?.length)) {
    await searchBest(spectrum, { model, formula }, 1, ({ bounds: { scene } }) => {
      if (scene.precursor.pattern.length === 0) return;
      patterns[scene.conditions.instrument].push(new PatternJudge(scene).compare(scene.candidates.roots, 0));
    });
  }
  const isCalculated = ({ ppm }: Misfits): boolean => Math.abs(ppm[0]) < CALCULATED_PPM;
  const precise = fitRegime(patterns.orbitrap, REGIME_KEYS.length);
  const saturated = fitRegime(patterns.qtof.filter(isCalculated), HEIGHT_KEYS);
  // These are of two laboratories, so the published deviations count as much.
  const usual = fitRegime(
    patterns.qtof.filter((misfits) => !isCalculated(misfits)),
    REGIME_KEYS.length,
  ).map((fitted, key) => (fitted + USUAL_REGIME[key]) / 2);
  const [orbitrap, qtof] = (['orbitrap', 'qtof'] as const).map((name) =>
    fitShares(patterns[name], [precise, usual, saturated], TRUST[name]),
  );
  const unknown = orbitrap.map((share, regime) => (share + qtof[regime]) / 2);
  return { precise, usual, saturated, orbitrap, qtof, unknown };
}

/** Student's distribution with three degrees of freedom. */
function heavyTailed(random: Random): number {
  return random.normal() / Math.sqrt((random.normal() ** 2 + random.normal() ** 2 + random.normal() ** 2) / 3);
}

/** The MS1 peaks of a sample whose precursor is measured as in `spectrum`. */
export function simulatePattern(
  { formula, adduct }: Sample,
  spectrum: Spectrum,
  isotopes: Isotopes,
  random: Random,
): Peak[] {
  const shares = isotopes[instrumentOf(spectrum.instrument)];
  let ticket = random.uniform();
  const name = REGIMES.find((_, regime) => {
    ticket -= shares[regime];
    return ticket < 0;
  });
  const regime = toRegime(name ? isotopes[name] : [0, 1, 0, 0, 1.5, 10, 10]);
  const ion = ionFormula(parseFormula(formula) as Formula, parseAdduct(adduct).adduct as Adduct);
  const [first, ...later] = isotopePattern(ion, 3 + random.below(4));
  const mz = spectrum.precursorMz as number;
  const firstMisfit = regime.bias + regime.spread * heavyTailed(random);
  const peaks = later.map(({ shift, abundance }, place) => {
    const misfit =
      place === 0
        ? firstMisfit
        : regime.laterBias + regime.carry * firstMisfit + regime.laterSpread * heavyTailed(random);
    const error = (place === 0 ? regime.ppm : regime.laterPpm) * heavyTailed(random) * onePpm(mz);
    return { mz: mz + shift + error, intensity: (abundance / first.abundance) * Math.exp(Math.min(misfit, 5)) };
  });
  return [{ mz, intensity: 1 }, ...peaks.filter(({ mz }) => mz > 0)];
}
