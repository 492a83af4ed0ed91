import { describeValue } from '../../../support/check.js';
import { LimitError } from '../../../support/errors.js';
import { parseNumber, parseNumberBeside } from '../../text/numbers.js';
import { keepValue } from '../fields.js';
import { describeSize, MOST_PRECURSORS, MOST_RECORD_CHARACTERS } from '../limits.js';
import { type Attributes, XmlParser } from '../xml/parser.js';
import { type CefCompound, type CefSpectrum, describeCompound } from './compound.js';

/** Over all spectra of a compound; of its MS1 scans, only a part is used. */
const MOST_READ_PEAKS = 500_000;
const MOST_SPECTRA = 200;

function kindOf(type = ''): CefSpectrum['kind'] {
  if (/^(?:MFE|FbF)/i.test(type)) return 'pattern';
  return /MS2|MS\/?MS/i.test(type) ? 'ms2' : 'ms1';
}

function toNumber(text: string | undefined): number | undefined {
  return parseNumber(text?.trim() ?? '');
}

/** Agilent's Compound Exchange Format, from MassHunter, Profinder and Mass Profiler. */
export class CefParser extends XmlParser {
  private compound: CefCompound | undefined;
  private spectrum: CefSpectrum | undefined;
  private instrument: string | undefined;
  private inPeaks = false;
  private compoundStart = 0;
  private peakCount = 0;
  private hasCompounds = false;

  protected open(name: string, attributes: Attributes): void {
    const { compound, spectrum } = this;
    if (name === 'CompoundList') {
      this.instrument = keepValue(attributes.instrumentConfiguration ?? '') || undefined;
    } else if (name === 'Compound' && !compound) {
      this.compound = { line: this.xml.line, instrument: this.instrument, spectra: [] };
      this.compoundStart = this.xml.position;
      this.peakCount = 0;
    } else if (compound) {
      if (this.xml.position - this.compoundStart > MOST_RECORD_CHARACTERS) {
        throw new LimitError(`A record is longer than the limit of ${describeSize(MOST_RECORD_CHARACTERS)}`);
      }
      if (spectrum) this.openInSpectrum(compound, spectrum, name, attributes);
      else this.openInCompound(compound, name, attributes);
    }
  }

  protected close(name: string): void {
    if (name === 'MSPeaks') this.inPeaks = false;
    else if (name === 'Spectrum') this.spectrum = undefined;
    else if (name === 'Compound') this.closeCompound();
    else if (name === 'CEF') this.hasEnded = true;
  }

  protected finish(fault: string | undefined): void {
    const reason = fault ?? (this.hasCompounds ? undefined : 'The file holds no compound');
    if (reason === undefined) return;
    const draft = this.draftAt(this.compound?.line ?? this.xml.line);
    draft.fail(reason, this.xml.line);
    this.finished.push(draft);
  }

  private openInCompound(compound: CefCompound, name: string, attributes: Attributes): void {
    if (name === 'Location') {
      compound.minutes ??= toNumber(attributes.rt);
      compound.mass ??= toNumber(attributes.m);
    } else if (name === 'Molecule') {
      // The best match comes first.
      compound.molecule ??= { name: keepValue(attributes.name ?? ''), formula: keepValue(attributes.formula ?? '') };
    } else if (name === 'Spectrum') {
      this.spectrum = { kind: kindOf(attributes.type), line: this.xml.line, precursors: [], peaks: [] };
      if (compound.spectra.length < MOST_SPECTRA) compound.spectra.push(this.spectrum);
      else this.fail(compound, `The compound has more than ${MOST_SPECTRA} spectra, which is the limit`);
    }
  }

  private openInSpectrum(compound: CefCompound, spectrum: CefSpectrum, name: string, attributes: Attributes): void {
    if (name === 'p') {
      if (this.inPeaks && !compound.fault) this.readPeak(compound, spectrum, attributes);
    } else if (name === 'MSPeaks') {
      this.inPeaks = true;
    } else if (name === 'MSDetails') {
      spectrum.sign = attributes.p?.trim();
      spectrum.energy = attributes.ce;
      if (attributes.scanType === 'ProductIon') spectrum.kind = 'ms2';
    } else if (name === 'Device' && attributes.type) {
      compound.instrument = keepValue(attributes.type);
    } else if (name === 'mz' && spectrum.precursors.length < MOST_PRECURSORS) {
      const element = { text: '' };
      spectrum.precursors.push(element);
      this.readText(element);
    }
  }

  private readPeak(compound: CefCompound, { peaks }: CefSpectrum, { x = '', y = '', z, s }: Attributes): void {
    const [mz, intensity] = [toNumber(x), parseNumberBeside(y.trim(), x)];
    if (mz === undefined || intensity === undefined) {
      this.fail(
        compound,
        `Expected a peak with the numbers x and y, but found ${describeValue(x)} and ${describeValue(y)}`,
      );
    } else if (++this.peakCount > MOST_READ_PEAKS) {
      this.fail(
        compound,
        `The compound has more than ${MOST_READ_PEAKS} peaks, which is the limit; is it profile data?`,
      );
    } else {
      peaks.push({ mz, intensity, charge: toNumber(z), ion: s && keepValue(s) });
    }
  }

  private fail(compound: CefCompound, reason: string): void {
    compound.fault ??= { reason, line: this.xml.line };
  }

  private closeCompound(): void {
    const { compound } = this;
    if (!compound) return;
    this.finished.push(...describeCompound(compound, () => this.draftAt(compound.line)));
    this.compound = undefined;
    this.hasCompounds = true;
  }
}
