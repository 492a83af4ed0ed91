import { refuseMixtures } from '../repair/isolation.js';
import { checkPeaks, LARGEST_PRECURSOR_MZ } from '../spectrum/check-spectrum.js';
import { sizeOf } from './held-peaks.js';
import { describeScan, type LabelledSpectrum, labelsOf, type Scan, ScanGroup } from './scan-group.js';
import { eachSpectrum, type Spectra, unlessBroken } from './spectra.js';

/** Compounds wait for further scans until this many peaks are held: minutes of most runs. */
export const MERGE_WINDOW = 1_500_000;
/** Precursors are filed in cells of this width, in Da, which no tolerance passes. */
const CELL_WIDTH = 0.1;
/** How many of a cell's compounds, the most recently joined, a scan is compared with. */
const MOST_PER_CELL = 32;

/** A compound that waits its turn, or a record that can join none. */
type Waiting<Item extends LabelledSpectrum> =
  { readonly group: ScanGroup<Item>; readonly cell: number } | { readonly alone: Item };

/** Undefined for a record that has no one precursor or is broken. It keeps a row of its own, which says why. */
function toScan<Item extends LabelledSpectrum>(record: Item): Scan<Item> | undefined {
  const { precursorMz: mz, error, scansWithoutLevel } = record;
  const hasPrecursor = typeof mz === 'number' && mz > 0 && mz <= LARGEST_PRECURSOR_MZ;
  if (!hasPrecursor || error !== undefined || scansWithoutLevel !== undefined) return undefined;
  return unlessBroken(() => {
    refuseMixtures(record);
    checkPeaks('peaks', record.peaks);
    checkPeaks('ms1', record.ms1 ?? []);
    return describeScan(record, mz);
  });
}

class Merger<Item extends LabelledSpectrum> {
  /** By the place of their first scan, from `released` to `opened`. */
  private readonly waiting = new Map<number, Waiting<Item>>();
  private readonly cells = new Map<number, ScanGroup<Item>[]>();
  private opened = 0;
  private released = 0;
  private size = 0;

  add(record: Item): void {
    const scan = toScan(record);
    const cell = Math.round((scan?.mz ?? 0) / CELL_WIDTH);
    if (scan && this.join(scan, cell)) return;
    const entry = scan ? { group: new ScanGroup(scan), cell } : { alone: record };
    if (entry.group) this.putFirst(entry.group, cell);
    this.waiting.set(this.opened++, entry);
    this.size += sizeOf(record);
  }

  isFull(): boolean {
    return this.size > MERGE_WINDOW;
  }

  isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  releaseOldest(): Item {
    const entry = this.waiting.get(this.released) as Waiting<Item>;
    this.waiting.delete(this.released++);
    if ('alone' in entry) {
      this.size -= sizeOf(entry.alone);
      return { ...entry.alone, scans: labelsOf(entry.alone) };
    }
    this.size -= entry.group.size();
    this.cells.set(entry.cell, this.othersIn(entry.cell, entry.group));
    return entry.group.merge();
  }

  /** Adds the scan to the compound that it fits best, if there is one. */
  private join(scan: Scan<Item>, ownCell: number): boolean {
    let best: { group: ScanGroup<Item>; cell: number; fit: number } | undefined;
    for (const cell of [ownCell, ownCell - 1, ownCell + 1]) {
      for (const group of this.cells.get(cell) ?? []) {
        const fit = group.fit(scan);
        if (fit > (best?.fit ?? 0)) best = { group, cell, fit };
      }
    }
    if (!best) return false;
    this.size -= best.group.size();
    best.group.add(scan);
    this.size += best.group.size();
    this.putFirst(best.group, best.cell);
    return true;
  }

  private putFirst(group: ScanGroup<Item>, cell: number): void {
    this.cells.set(cell, [group, ...this.othersIn(cell, group)].slice(0, MOST_PER_CELL));
  }

  private othersIn(cell: number, group: ScanGroup<Item>): ScanGroup<Item>[] {
    return this.cells.get(cell)?.filter((other) => other !== group) ?? [];
  }
}

/**
 * Makes one compound of the scans of a run that agree in polarity, precursor and elution, and whose fragments are alike
 * or come from different collision energies. Each scan is listed in the `scans` of exactly one compound. Compounds come
 * in the order of their first scans, with the labels and the MS1 peaks of the scan whose precursor is strongest.
 *
 * A scan is compared with a bounded number of compounds, and these wait in a bounded window: the time is linear in the
 * run, and the memory constant.
 *
 * @example for await (const compound of mergeScans(readSpectra('run.mzML'))) console.log(compound.scans);
 */
export async function* mergeScans<Item extends LabelledSpectrum>(spectra: Spectra<Item>): AsyncGenerator<Item, void> {
  const merger = new Merger<Item>();
  for await (const record of eachSpectrum(spectra)) {
    merger.add(record);
    while (merger.isFull()) yield merger.releaseOldest();
  }
  while (!merger.isEmpty()) yield merger.releaseOldest();
}
