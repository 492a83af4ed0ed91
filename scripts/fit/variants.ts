// Libraries lack much of what laboratories measure. These variants of their spectra stand in for it.
import { type Adduct, ionMz, parseAdduct } from '../../lib/chemistry/adduct.js';
import { type Formula, parseFormula } from '../../lib/chemistry/formula.js';
import { asMeasured, movePeaks, simulatedError, withoutAdduct } from '../../lib/fit/disguise.js';
import type { Sample } from '../../lib/fit/sample.js';
import { shuffled } from '../../lib/fit/weights.js';
import type { Random } from '../../lib/graph/generate/random.js';
import type { WholeModel } from '../../lib/identify/model/scoring-model.js';
import { instrumentOf } from '../../lib/identify/spectrum/instrument.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';
import { onePpm } from '../../lib/identify/spectrum/tolerance.js';
import { simulatePattern } from './isotopes.js';

/** Adducts that fall apart to the ion of another one. A molecule's odds of forming them go with `affinity`. */
const CLUSTERS: readonly { from: RegExp; to: string; count: number; affinity: (molecule: Formula) => number }[] = [
  { from: /^\[M\+(Cl|CH3COO)\]-/, to: '[M+HCOO]-', count: 170, affinity: ({ P }) => (P ? 0.15 : 1) },
  { from: /^\[M-H\]-/, to: '[M+HCOO]-', count: 260, affinity: (molecule) => polarNeutrality(molecule) },
  { from: /^\[M(-H2O)?\+H\]\+/, to: '[M+NH4]+', count: 300, affinity: (molecule) => polarNeutrality(molecule) },
];
const CHANCES = {
  noAdduct: 0.45,
  noInstrument: 0.15,
  recalibrated: 0.4,
  namedInstrument: 0.35,
  bent: 0.18,
  noisy: 0.15,
  pattern: 0.12,
  noFragments: 0.015,
  highEnergy: 0.2,
  survivor: 0.5,
  lostCore: 0.25,
  bareFormate: 0.15,
};
/** How often a run is off as a whole, and its deviation then in ppm. */
const DRIFT = { orbitrap: [0.06, 2.5], qtof: [0.15, 7], unknown: [0.08, 4] };
const ACETATE_MZ = ionMz({ C: 2, H: 3, O: 2 }, -1);
const BEND = { ppm: 4, mz: 150 };
const MOST_NOISE_PEAKS = 50;
/** In ppm. A raw scan that is more exact may pass for an Orbitrap's. */
const ORBITRAP_OFFSET = 1.5;
const LEAST_PEAKS = 4;
const FORMATE_MZ = ionMz({ C: 1, H: 1, O: 2 }, -1);

/** Large, saturated molecules with oxygen and without amines: neither acids nor bases, for all that a formula tells. */
function polarNeutrality({ C = 0, H = 0, N = 0, O = 0, P = 0, S = 0 }: Formula): number {
  const saturation = Math.min(Math.max(H / C - 0.7, 0.1), 0.8) ** 2;
  return (saturation * Math.min(O, 8) * Math.min(C, 25)) / (1 + 3 * N + 6 * P + 3 * S);
}

function changeOf(name: string): number {
  const { change, charge } = parseAdduct(name).adduct as Adduct;
  return ionMz(change, charge);
}

function asCluster(sample: Sample, to: string, random: Random): Sample {
  const { spectrum, calculatedMz: before } = sample;
  const mass = before - changeOf(sample.adduct);
  const calculatedMz = mass + changeOf(to);
  const coreMz = mass + changeOf(to.endsWith('+') ? '[M+H]+' : '[M-H]-');
  const measured = (mz: number): number => mz + (sample.offset + simulatedError(spectrum, random)) * onePpm(mz);
  const heaviest = coreMz + (random.uniform() < CHANCES.lostCore ? -0.5 : 0.1);
  const isOldCarrier = (mz: number): boolean => sample.adduct.includes('CH3COO') && Math.abs(mz - ACETATE_MZ) < 0.01;
  const peaks = spectrum.peaks.filter(({ mz }) => mz < heaviest && !isOldCarrier(mz));
  const strongest = Math.max(...peaks.map(({ intensity }) => intensity), 1e-9);
  const add = (mz: number): number =>
    peaks.push({ mz: measured(mz), intensity: strongest * 10 ** (-2 * random.uniform()) });
  if (random.uniform() < CHANCES.survivor) add(calculatedMz);
  if (to.includes('HCOO') && random.uniform() < CHANCES.bareFormate) add(FORMATE_MZ);
  const changed = { ...spectrum, adduct: to, precursorMz: calculatedMz, peaks, scanSizes: undefined, ms1: undefined };
  return {
    ...sample,
    spectrum: changed,
    adduct: to,
    calculatedMz,
    hasCalculatedPrecursor: true,
    tree: new Uint8Array(),
  };
}

/** Synthetic spectra of formate and ammonium adducts, from measured ones of the ion that these fall apart to. */
export function clusterSamples(samples: readonly Sample[], random: Random): Sample[] {
  return CLUSTERS.flatMap(({ from, to, count, affinity }) => {
    const sources = shuffled(
      samples.filter(({ adduct, spectrum }) => from.test(adduct) && spectrum.peaks.length >= LEAST_PEAKS),
      random,
    );
    const drawn = sources.map((sample) => ({
      sample,
      key: -Math.log(random.uniform()) / (affinity(parseFormula(sample.formula) as Formula) + 0.01),
    }));
    return drawn
      .sort((a, b) => a.key - b.key)
      .slice(0, count)
      .map(({ sample }) => asCluster(sample, to, random));
  });
}

/** Without the precursor and the heaviest fragments, as long as a few peaks remain. */
function atHighEnergy(spectrum: Spectrum, random: Random): Spectrum {
  const heaviest = (spectrum.precursorMz as number) * (1 - 0.3 * random.uniform() ** 2) - 0.5;
  const peaks = spectrum.peaks.filter(({ mz }) => mz < heaviest);
  return peaks.length < LEAST_PEAKS ? spectrum : { ...spectrum, peaks, scanSizes: undefined };
}

/** Light fragments are off by a fraction of a mDa, as they are below an Orbitrap's calibrated range. */
function bent(spectrum: Spectrum, random: Random): Spectrum {
  const ppm = BEND.ppm * random.normal();
  const move = (mz: number): number => mz + ppm * onePpm(mz) * Math.min(1, (BEND.mz / mz) ** 2);
  return { ...spectrum, peaks: movePeaks(spectrum.peaks, move) };
}

/** With weak peaks of no compound, and some of a neighbour that was isolated too. */
function noisy(spectrum: Spectrum, neighbour: Spectrum, random: Random): Spectrum {
  const heaviest = (spectrum.precursorMz as number) - 1;
  const tallest = ({ peaks }: Spectrum): number =>
    peaks.reduce((most, { intensity }) => Math.max(most, intensity), 1e-9);
  const level = tallest(spectrum) * 10 ** (-1 - 1.5 * random.uniform());
  const noise = Array.from({ length: random.below(MOST_NOISE_PEAKS) }, () => ({
    mz: 50 + (heaviest - 50) * random.uniform() ** 2,
    intensity: level * (0.7 + 0.5 * random.uniform()),
  }));
  const scale = (random.uniform() < 0.5 ? 4 * level : 0) / tallest(neighbour);
  const foreign = neighbour.peaks.map(({ mz, intensity }) => ({ mz, intensity: scale * intensity }));
  const added = [...noise, ...foreign].filter(({ mz, intensity }) => mz < heaviest && intensity >= 0.7 * level);
  return { ...spectrum, peaks: [...spectrum.peaks, ...added], scanSizes: undefined };
}

function shifted(spectrum: Spectrum, ppm: number): Spectrum {
  const move = (mz: number): number => mz + ppm * onePpm(mz);
  const { precursorMz, peaks, ms1 } = spectrum;
  return {
    ...spectrum,
    precursorMz: move(precursorMz as number),
    peaks: movePeaks(peaks, move),
    ms1: ms1 && movePeaks(ms1, move),
  };
}

/** One of the samples as some laboratory might have recorded it. */
export function disguise(sample: Sample, samples: readonly Sample[], model: WholeModel, random: Random): Spectrum {
  const happens = (chance: number): boolean => random.uniform() < chance;
  let spectrum = asMeasured(sample, random);
  if (instrumentOf(spectrum.instrument) === 'unknown' && happens(CHANCES.namedInstrument)) {
    spectrum = { ...spectrum, instrument: Math.abs(sample.offset) < ORBITRAP_OFFSET ? 'orbitrap' : 'qtof' };
  }
  if (happens(CHANCES.noisy)) {
    const neighbour = samples[random.below(samples.length)];
    spectrum = noisy(
      spectrum,
      neighbour.adduct.at(-1) === sample.adduct.at(-1) ? neighbour.spectrum : { peaks: [] },
      random,
    );
  }
  if (happens(CHANCES.bent)) spectrum = bent(spectrum, random);
  const [driftChance, deviation] = DRIFT[instrumentOf(spectrum.instrument)];
  if (happens(CHANCES.recalibrated) && !sample.hasCalculatedPrecursor)
    spectrum = shifted(spectrum, -0.7 * sample.offset);
  if (happens(driftChance)) spectrum = shifted(spectrum, deviation * random.normal());
  const isSingle = parseAdduct(sample.adduct).charges === undefined;
  if (isSingle && happens(CHANCES.highEnergy)) spectrum = atHighEnergy(spectrum, random);
  if (isSingle && happens(CHANCES.pattern)) {
    spectrum = {
      ...spectrum,
      ms1: spectrum.ms1?.length ? undefined : simulatePattern(sample, spectrum, model.isotopes, random),
    };
  }
  if (spectrum.ms1?.length && happens(CHANCES.noFragments / CHANCES.pattern))
    spectrum = { ...spectrum, peaks: [], scanSizes: undefined };
  if (happens(CHANCES.noInstrument)) spectrum = { ...spectrum, instrument: undefined };
  const canHide = model.usualAdducts.includes(sample.adduct);
  return canHide && happens(CHANCES.noAdduct) ? withoutAdduct(spectrum, sample.adduct) : spectrum;
}
