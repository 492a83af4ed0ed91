import { counted, signed } from '../../formats/drawing/wording.js';
import type { IdentifyOptions } from '../../identify/options.js';
import { recordedPolarity } from '../../identify/repair/polarity.js';
import { RoughOffset } from '../../identify/run/rough-offset.js';
import { unlessBroken } from '../../identify/run/spectra.js';
import type { MassOffset, OffsetPoint, Polarity, Spectrum } from '../../identify/spectrum/spectrum.js';

function describeCurve(curve: readonly OffsetPoint[] | undefined): string {
  if (!curve) return '';
  const [first, last] = [curve[0], curve[curve.length - 1]].map(({ mz, ppm }) => `${signed(ppm, 1)} at m/z ${mz}`);
  return ` (from ${first} to ${last})`;
}

function describeOffset(offset: MassOffset | undefined): string {
  if (!offset) return 'not recalibrated: too few of its spectra have a good tree';
  const { fragmentPpm, precursorPpm, fragmentCurve, precursorCurve } = offset;
  if (!(fragmentPpm || precursorPpm || fragmentCurve || precursorCurve))
    return 'recalibration finds no mass offset (0 ppm)';
  return `recalibrated for a mass offset of ${signed(fragmentPpm, 1)} ppm in fragments${describeCurve(fragmentCurve)} and ${signed(precursorPpm, 1)} ppm in precursors${describeCurve(precursorCurve)}`;
}

/** The offsets of the first and the last spectrum of one polarity. */
interface Course {
  readonly first: MassOffset | undefined;
  readonly last: MassOffset | undefined;
}

function describeCourse({ first, last }: Course): string {
  const drift = (last?.fragmentPpm ?? 0) - (first?.fragmentPpm ?? 0);
  return (
    describeOffset(first) +
    (drift === 0 ? '' : `; by the end of the run, the fragments drift by ${signed(drift, 1)} ppm`)
  );
}

/** What a batch has to say of its files' mass offsets, once all are read. */
export class OffsetNotices {
  private readonly applied: string[] = [];
  private readonly uncorrected: { readonly file: string; readonly ppm: number }[] = [];

  /** Passes on the recalibrated spectra of a file, and notes their offset. */
  async *report<Item extends Spectrum>(file: string, spectra: AsyncIterable<Item>): AsyncGenerator<Item> {
    const courses = new Map<Polarity | undefined, Course>();
    for await (const spectrum of spectra) {
      if (spectrum.error === undefined) {
        const { massOffset: last } = spectrum;
        const polarity = unlessBroken(() => recordedPolarity(spectrum));
        courses.set(polarity, { ...(courses.get(polarity) ?? { first: last }), last });
      }
      yield spectrum;
    }
    const texts = [...courses].map(([polarity, course]) => [polarity ?? 'no polarity', describeCourse(course)]);
    if (new Set(texts.map(([, text]) => text)).size === 1) this.applied.push(`${file}: ${texts[0][1]}`);
    else this.applied.push(...texts.map(([polarity, text]) => `${file} (${polarity}): ${text}`));
  }

  /** Passes on the spectra of a file, and notes if they are clearly off. */
  async *watch<Item extends Spectrum>(
    file: string,
    spectra: AsyncIterable<Item>,
    options: IdentifyOptions,
  ): AsyncGenerator<Item> {
    const rough = new RoughOffset(options);
    for await (const spectrum of spectra) {
      rough.add(spectrum);
      yield spectrum;
    }
    const ppm = rough.clearOffset();
    if (ppm !== undefined) this.uncorrected.push({ file, ppm });
  }

  /** A line for each recalibrated file, or one for all that should have been, which names the `setting` for it. */
  lines(setting: string): string[] {
    if (this.uncorrected.length === 0) return this.applied;
    const [{ file, ppm }, ...others] = this.uncorrected;
    const more = others.length > 0 ? ` (and those of ${counted(others.length, 'more file')} are off too)` : '';
    return [`${file}: the fragments' masses are about ${signed(ppm, 0)} ppm off${more}; ${setting} corrects that`];
  }
}
