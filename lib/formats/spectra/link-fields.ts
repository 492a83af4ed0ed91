// What a text record says of its feature: how strong it is, and which other features the exporter ties it to.
import type { Companion, Peak, Spectrum } from '../../identify/spectrum/spectrum.js';
import { parseNumber } from '../text/numbers.js';

/** Keys in lower case and without punctuation: of MZmine, CAMERA and MS-DIAL. */
const GROUP_KEY =
  /^(?:corr(?:elation)?group(?:id)?|annotationnetwork(?:number|id)?|ionidentity(?:network)?(?:id)?|iinid|featuregroup(?:id)?|pcgroup)$/;
const INTENSITY_KEY = /^(?:precursorintensity|featurems1height|peakheight)$/;
const COMMENT_KEY = /^(?:comments?|postcurationresult)$/;
const MOST_CHARACTERS = 2000;
/** In Da: nearer peaks are the precursor's own isotopes. */
const PATTERN_REACH = 8.5;
const MOST_COMPANIONS = 200;
/** MZmine exports what correlates at least about this well. */
const STATED_CORRELATION = 0.9;

export class LinkFields {
  private readonly groups = new Map<string, string>();
  private comment = '';
  private intensity: number | undefined;

  set(normalKey: string, text: string): void {
    if (GROUP_KEY.test(normalKey)) this.groups.set(normalKey, text.trim());
    else if (INTENSITY_KEY.test(normalKey)) this.intensity ??= parseNumber(text.trim());
    else if (COMMENT_KEY.test(normalKey)) this.comment = `${this.comment}|${text}`.slice(0, MOST_CHARACTERS);
  }

  /** `besidePrecursor` is what follows the m/z in `PEPMASS`. */
  describe(featureId: string | undefined, besidePrecursor = ''): Pick<Spectrum, 'ionGroups' | 'precursorIntensity'> {
    const { comment } = this;
    const own = /\bPEAKID=(\d{1,12})/.exec(comment)?.[1] ?? featureId;
    const partners = own === undefined ? [] : [...comment.matchAll(/(?:adduct linked to|isotope of) (\d{1,12})/g)];
    const groups = [
      ...[...this.groups].flatMap(([key, label]) =>
        /^\w{1,40}(?:\.0)?$/.test(label) && !/^(?:na|nan|null|none)$/i.test(label) ? `${key} ${label}` : [],
      ),
      ...partners.map(([, other]) => `peaks ${[own, other].sort().join(' ')}`),
    ];
    const intensity =
      this.intensity ?? parseNumber(/\bPEAKHEIGHT=([\d.]+)/.exec(comment)?.[1] ?? '') ?? parseNumber(besidePrecursor);
    return {
      ionGroups: groups.length > 0 ? groups : undefined,
      precursorIntensity: intensity && intensity > 0 && intensity < Infinity ? intensity : undefined,
    };
  }
}

/** The other ions in MZmine's correlated spectrum. */
export function correlatedPeaks(peaks: readonly Peak[], precursorMz: number): Companion[] | undefined {
  const others = peaks.filter(({ mz }) => Math.abs(mz - precursorMz) > PATTERN_REACH).slice(0, MOST_COMPANIONS);
  return others.length > 0 ? others.map(({ mz }) => ({ mz, correlation: STATED_CORRELATION })) : undefined;
}
