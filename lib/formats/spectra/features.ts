import { holdsIsotopePattern } from '../../identify/repair/levels.js';
import { differ } from '../../identify/spectrum/spectrum.js';
import { isPlaceholder } from './fields.js';
import { FEATURE_WINDOW } from './limits.js';
import type { Draft } from './record.js';

/** The scans of one feature state the same precursor to well within this, in Da or in ppm. */
const PRECURSOR_TOLERANCE = { dalton: 0.01, ppm: 50 };
/** No feature's blocks elute further apart, in seconds. */
const WIDEST_FEATURE = 45;
/** How many compounds that share an id a block is compared with, latest first. */
const MOST_NAMESAKES = 16;
const MOST_REMEMBERED = 20_000;

function featureIdOf(draft: Draft): string | undefined {
  return draft.standsAlone ? undefined : draft.header.featureId;
}

function precursorsDiffer(a: number | undefined, b: number | undefined): boolean {
  return (
    a !== undefined &&
    b !== undefined &&
    Math.abs(a - b) > Math.max(PRECURSOR_TOLERANCE.dalton, PRECURSOR_TOLERANCE.ppm * 1e-6 * a)
  );
}

/** Some exporters, and libraries that were joined from many runs, use one id for different compounds. */
function contradict(first: Draft, second: Draft): boolean {
  const [a, b] = [first.header, second.header];
  return (
    precursorsDiffer(a.precursorMz, b.precursorMz) ||
    Math.abs((a.retentionTime ?? NaN) - (b.retentionTime ?? NaN)) > WIDEST_FEATURE ||
    differ(a.polarity, b.polarity) ||
    differ(a.statedFormula, b.statedFormula) ||
    differ(first.compoundName, second.compoundName)
  );
}

function isLoose(draft: Draft): boolean {
  return !draft.standsAlone && !draft.isWhole && draft.header.featureId === undefined;
}

/** Whether a block is MS1, or starts with a scan of no stated level that may be. */
function leadsWithMs1(draft: Draft): boolean {
  const { precursorMz = NaN, charge } = draft.header;
  return (
    draft.hasMs1() ||
    (draft.startsUnstated() && holdsIsotopePattern(draft.peaksNear(precursorMz, 1.5), precursorMz, charge))
  );
}

/** Without feature ids, an MS1 block belongs to the MS2 blocks of its precursor that follow, or to a namesake before it. */
function isNextPart(latest: Draft, block: Draft): boolean {
  const { precursorMz, id } = block.header;
  if (!isLoose(latest) || !isLoose(block) || precursorMz === undefined || contradict(latest, block)) return false;
  if (latest.header.precursorMz === undefined) {
    return latest.hasMs1() && !block.hasMs1() && latest.peaksNear(precursorMz, PRECURSOR_TOLERANCE.dalton).length > 0;
  }
  if (block.hasMs1()) return !latest.hasMs1() && !latest.startsUnstated() && latest.header.id === id;
  return latest.hasMs1() || (!block.startsUnstated() && leadsWithMs1(latest));
}

/**
 * Joins the blocks that share a feature id into one compound, which takes the place of its first block. Blocks need not
 * be adjacent: compounds wait in a window of bounded size. In a file without feature ids, only the last may wait.
 */
export class FeatureJoiner {
  private readonly waiting = new Set<Draft>();
  private readonly byId = new Map<string, Draft[]>();
  /** The precursor of features that have left the window, to warn of a block that comes too late. */
  private readonly departed = new Map<string, number | undefined>();
  private latest: Draft | undefined;
  private waitingPeaks = 0;

  /** Takes the next blocks, and yields the compounds that can wait no longer or need not. */
  *add(blocks: readonly Draft[]): Generator<Draft> {
    for (const block of blocks) {
      this.place(block);
      for (const first of this.waiting) {
        if (this.mayWait(first)) break;
        yield this.release(first);
      }
    }
  }

  *flush(): Generator<Draft> {
    for (const draft of this.waiting) yield this.release(draft);
  }

  private place(block: Draft): void {
    const id = featureIdOf(block);
    const feature = id === undefined ? this.neighbourOf(block) : this.featureOf(block, id);
    this.latest = feature ?? block;
    if (feature) {
      this.waitingPeaks -= feature.peakCount;
      // Blocks may have titles of their own, which name a scan and not the compound.
      if (id !== undefined && feature.header.id !== block.header.id) feature.header.id = id;
      feature.absorb(block);
      this.waitingPeaks += feature.peakCount;
      return;
    }
    this.waiting.add(block);
    this.waitingPeaks += block.peakCount;
    if (id === undefined || isPlaceholder(id)) return;
    this.byId.set(id, [block, ...(this.byId.get(id) ?? []).slice(0, MOST_NAMESAKES - 1)]);
    if (this.departed.has(id) && !precursorsDiffer(this.departed.get(id), block.header.precursorMz)) {
      block.warn(
        'feature-split',
        'An earlier block of this feature is too far away to be joined; sort the file by FEATURE_ID',
      );
    }
  }

  private neighbourOf(block: Draft): Draft | undefined {
    const { latest } = this;
    return latest && this.waiting.has(latest) && (block.continuesRecord || isNextPart(latest, block))
      ? latest
      : undefined;
  }

  private featureOf(block: Draft, id: string): Draft | undefined {
    if (!isPlaceholder(id)) return this.byId.get(id)?.find((feature) => !contradict(feature, block));
    // 0 is also a real id where features count from 0. Such a feature has adjacent blocks, and an MS1 or no titles.
    const { latest } = this;
    if (latest?.header.featureId !== id || contradict(latest, block)) return undefined;
    if (latest.hasMs1() && block.hasMs1()) return undefined;
    return latest.hasMs1() || block.hasMs1() || (latest.header.id === id && block.header.id === id)
      ? latest
      : undefined;
  }

  private mayWait(draft: Draft): boolean {
    const id = featureIdOf(draft);
    if (id === undefined) {
      return draft === this.latest && !draft.standsAlone && (!draft.startsUnstated() || leadsWithMs1(draft));
    }
    if (isPlaceholder(id)) return draft === this.latest;
    return this.waiting.size <= FEATURE_WINDOW.compounds && this.waitingPeaks <= FEATURE_WINDOW.peaks;
  }

  private release(draft: Draft): Draft {
    this.waiting.delete(draft);
    this.waitingPeaks -= draft.peakCount;
    const id = featureIdOf(draft);
    if (id === undefined) return draft;
    const others = this.byId.get(id)?.filter((feature) => feature !== draft) ?? [];
    if (others.length > 0) this.byId.set(id, others);
    else this.byId.delete(id);
    if (this.departed.size >= MOST_REMEMBERED) this.departed.clear();
    this.departed.set(id, draft.header.precursorMz);
    return draft;
  }
}
