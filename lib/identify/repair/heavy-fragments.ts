// The fragments of an isotope peak: each holds the heavy atom or has lost it.
import { formulaMass } from '../../chemistry/formula.js';
import {
  CARBON_13,
  CARBON_RATIO,
  CHLORINE_37,
  joinScans,
  splitScans,
  strongest,
  strongestNear,
  totalIntensity,
} from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import type { IsotopeSelection } from './isotope-selection.js';

/** In Da: half the way from one more neutron in carbon to one more hydrogen. */
const SLACK = 0.0022;
const PEAKS_JUDGED = 16;

function defectOf(mass: number): number {
  return mass - Math.round(mass);
}

/** What a fragment may weigh more than its monoisotopic form, the most first. */
function shiftsOf({ steps, halogens }: IsotopeSelection): number[] {
  if (!halogens) return Array.from({ length: steps }, (_, less) => (steps - less) * CARBON_13);
  const heavy = Array.from({ length: (steps >> 1) + 1 }, (_, count) => count * CHLORINE_37);
  return [...heavy.slice(1), ...(steps % 2 ? heavy.map((shift) => shift + CARBON_13) : [])].sort((a, b) => b - a);
}

/**
 * Whether a fragment that shows no lighter form holds all the heavy atoms, rather than none. For 13C that goes by its
 * share of the molecule; for halogens, by whether its mass defect is nearer to that expected with them or without.
 */
function holdsHeavyAtoms(mz: number, selection: IsotopeSelection): boolean {
  if (!selection.halogens) return mz > 0.6 * selection.mz;
  const mass = formulaMass(selection.halogens);
  const counted = Object.entries(selection.halogens);
  const defect = counted.reduce((sum, [symbol, count]) => sum + count * defectOf(formulaMass({ [symbol]: 1 })), 0);
  const rate = (defectOf(selection.mz - defect - 0.25) + 0.25) / Math.max(selection.mz - mass, 1);
  return mz > mass && Math.abs(defectOf(mz - rate * (mz - mass) - defect)) < Math.abs(defectOf(mz - rate * mz));
}

/** Adds each heavy form to its light one. `lone` places a fragment that has only one form. O(n log n). */
function foldScan(scan: readonly Peak[], shifts: readonly number[], lone: (mz: number) => number): Peak[] {
  const cellOf = (mz: number): number => Math.round(mz / SLACK);
  const families = new Map<number, { mz: number; intensity: number; forms: number }>();
  const folded = [];
  for (const { mz, intensity } of scan.toSorted((a, b) => a.mz - b.mz)) {
    const family = shifts
      .flatMap((shift) => [0, -1, 1].map((step) => [families.get(cellOf(mz - shift) + step), mz - shift] as const))
      .find(([light, at]) => light && Math.abs(light.mz - at) <= SLACK)?.[0];
    if (family) {
      family.intensity += intensity;
      family.forms++;
    } else if (intensity > 0) {
      const light = { mz, intensity, forms: 1 };
      families.set(cellOf(mz), light);
      folded.push(light);
    }
  }
  return folded.map(({ mz, intensity, forms }) => ({ mz: forms > 1 ? mz : lone(mz), intensity }));
}

/**
 * The spectrum as the monoisotopic ion would have given it. With `movesLone`, fragments that show one form only are
 * moved down where they are likely to be the heavy one.
 */
export function toMonoisotopic(
  spectrum: Spectrum,
  selection: IsotopeSelection,
  selectedMz: number,
  movesLone: boolean,
): Spectrum {
  const { charges = 1 } = selection;
  const shifts = Array.from({ length: charges }, (_, more) =>
    shiftsOf(selection).map((one) => one / (more + 1)),
  ).flat();
  const shift = selectedMz - selection.mz;
  const lone = (mz: number): number => {
    if (Math.abs(mz - selectedMz) < 0.02) return mz - shift;
    return movesLone && mz < selection.mz - 0.5 && mz > shifts[0] + 1 && holdsHeavyAtoms(mz, selection)
      ? mz - shifts[0]
      : mz;
  };
  const scans = splitScans(spectrum).map((scan) => foldScan(scan, shifts, lone));
  return { ...spectrum, ...joinScans(scans), precursorMz: selection.mz };
}

/** Whether much of the intensity is in 13C peaks that are too tall to be natural, so that a 13C peak was selected. */
export function showsCarbon13({ peaks }: Spectrum, precursorMz: number): boolean {
  const judged = strongest(peaks, PEAKS_JUDGED).filter(({ mz }) => mz < precursorMz - 2);
  const paired = judged.flatMap((light) => {
    const heavy = strongestNear(judged, light.mz + CARBON_13, SLACK / 2);
    return heavy && heavy.intensity > CARBON_RATIO.most * light.mz * light.intensity ? [light, heavy] : [];
  });
  return paired.length >= 4 && totalIntensity(paired) > 0.4 * totalIntensity(judged);
}
