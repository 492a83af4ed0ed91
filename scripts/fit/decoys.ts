// Spectra for which no candidate is right, of the kinds that laboratories produce by mistake.
import { formulaMass } from '../../lib/chemistry/formula.js';
import { movePeaks } from '../../lib/fit/disguise.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { CARBON_13 } from '../../lib/identify/spectrum/peak-lists.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';

/** `other` is the spectrum of another compound. */
type Spoil = (spectrum: Spectrum, other: Spectrum, random: Random) => Spectrum;

const DEUTERIUM = formulaMass({ D: 1, H: -1 });
/** Si for C, B for N, As for P, and Se for S. */
const SWAPS = Object.entries({ C: 'Si', N: 'B', P: 'As', S: 'Se' }).map(([gone, come]) =>
  formulaMass({ [come]: 1, [gone]: -1 }),
);

/** Moves the precursor with its MS1 peaks, and each peak by what `share` gives for its part of the precursor's mass. */
function movePrecursor(spectrum: Spectrum, shift: number, share: (part: number) => number): Spectrum {
  const mz = spectrum.precursorMz as number;
  const peaks = movePeaks(spectrum.peaks, (at) => at + shift * (at > mz - 0.5 ? 1 : share(at / mz)));
  const ms1 = spectrum.ms1 && movePeaks(spectrum.ms1, (at) => at + shift);
  return {
    ...spectrum,
    precursorMz: mz + shift,
    peaks: peaks.filter((peak) => peak.mz > 1),
    scanSizes: undefined,
    ms1,
  };
}

/** A wrong precursor field has no peak of its own, but a wrongly picked ion does. */
function withWrongPrecursor(spectrum: Spectrum, shift: number, random: Random): Spectrum {
  const moved = movePrecursor(spectrum, shift, () => 0);
  const heaviest = Math.min(moved.precursorMz as number, spectrum.precursorMz as number) - 0.5;
  return random.uniform() < 0.3 ? moved : { ...moved, peaks: moved.peaks.filter(({ mz }) => mz < heaviest) };
}

function wrongPrecursor(least: number, most: number): Spoil {
  return (spectrum, _, random) =>
    withWrongPrecursor(
      spectrum,
      (random.uniform() < 0.5 ? -least : least) * (most / least) ** random.uniform(),
      random,
    );
}

const noise: Spoil = (spectrum, other, random) => {
  const mz = spectrum.precursorMz as number;
  const peaks = movePeaks(spectrum.peaks, (at) => (at > mz - 0.5 ? at : 30 + (mz - 31) * random.uniform()));
  return wrongPrecursor(0.005, 0.3)({ ...spectrum, peaks }, other, random);
};

const foreignFragments: Spoil = (spectrum, other, random) =>
  wrongPrecursor(0.01, 0.2)({ ...spectrum, peaks: other.peaks }, other, random);

const wrongPolarity: Spoil = (spectrum) => {
  const wasPositive = spectrum.adduct ? spectrum.adduct.endsWith('+') : spectrum.polarity === 'positive';
  const adduct = spectrum.adduct && (wasPositive ? '[M-H]-' : '[M+H]+');
  return { ...spectrum, adduct, charge: undefined, polarity: wasPositive ? 'negative' : 'positive' };
};

const isotopePeak: Spoil = (spectrum, _, random) =>
  movePrecursor({ ...spectrum, ms1: undefined }, CARBON_13, (part) => Number(random.uniform() < part));

const deuterated: Spoil = (spectrum, _, random) => {
  const labels = 3 + random.below(9);
  return movePrecursor(
    spectrum,
    labels * DEUTERIUM,
    (part) => (random.uniform() < part ? (labels - random.below(5) ** 2 / 8) | 0 : 0) / labels,
  );
};

const rareElement: Spoil = (spectrum, _, random) =>
  movePrecursor({ ...spectrum, ms1: undefined }, SWAPS[random.below(SWAPS.length)], (part) =>
    Number(random.uniform() < part),
  );

const KINDS: readonly Spoil[] = [
  wrongPrecursor(0.008, 0.05),
  wrongPrecursor(0.03, 0.15),
  wrongPrecursor(0.03, 0.5),
  noise,
  foreignFragments,
  wrongPolarity,
  isotopePeak,
  deuterated,
  rareElement,
];

export function makeDecoy(spectrum: Spectrum, other: Spectrum, random: Random): Spectrum {
  return KINDS[random.below(KINDS.length)]({ ...spectrum, statedFormula: undefined }, other, random);
}

export function makeSlip(spectrum: Spectrum, random: Random): Spectrum {
  return wrongPrecursor(0.02, 0.2)({ ...spectrum, statedFormula: undefined }, spectrum, random);
}
