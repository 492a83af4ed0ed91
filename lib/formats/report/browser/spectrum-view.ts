import { formulaLabel, type Label } from '../../drawing/markup.js';
import { FONT_FAMILY, px, svgText, type TextStyle, textWidth } from '../../drawing/svg-text.js';
import { fixed } from '../../drawing/wording.js';
import { TICK, ticks } from './axes.js';
import { byId, lightOnly } from './dom.js';

/** A peak of the plot. Those with a `node` are explained. */
export interface PlottedPeak {
  readonly mz: number;
  readonly intensity: number;
  readonly node?: number;
  readonly ion?: string;
}

const MARGIN = { left: 42, right: 16, top: 24, bottom: 26 };
const ANNOTATION: TextStyle = { size: 10.5, fill: '#1d4e89', anchor: 'middle' };
const LIT_ANNOTATION: TextStyle = { size: 12, fill: '#b85400', anchor: 'middle', bold: true };
const POINTER_REACH = 12;
const SHORTEST_DRAG = 6;
const NARROWEST_RANGE = 0.05;

/** The stick plot. Dragging zooms, and a double click shows all again; keys do the same. */
export class SpectrumView {
  private readonly area = byId('spectrum');
  private readonly rootScale = byId<HTMLInputElement>('root-scale');
  private peaks: readonly PlottedPeak[] = [];
  private precursorMz: number | null = null;
  private range: [low: number, high: number] = [0, 1];
  private size = { width: 0, height: 0 };
  private lit: number | undefined;
  private dragStart: number | undefined;

  constructor(onPoint: (peak: number | undefined) => void) {
    const xOf = (event: MouseEvent): number => event.clientX - this.area.getBoundingClientRect().left;
    this.area.addEventListener('pointerdown', (event) => {
      this.dragStart = xOf(event);
      this.area.setPointerCapture(event.pointerId);
    });
    this.area.addEventListener('pointermove', (event) => {
      if (this.dragStart === undefined) onPoint(this.peakNear(xOf(event)));
      else this.showBrush(this.dragStart, xOf(event));
    });
    this.area.addEventListener('pointerup', (event) => this.endDrag(xOf(event)));
    this.area.addEventListener('pointerleave', () => onPoint(undefined));
    this.area.addEventListener('dblclick', () => this.show(this.peaks, this.precursorMz));
    this.area.addEventListener('keydown', (event) => this.onKey(event, onPoint));
    this.area.addEventListener('blur', () => onPoint(undefined));
    this.rootScale.addEventListener('change', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.area);
  }

  /** `peaks` rise in m/z. */
  show(peaks: readonly PlottedPeak[], precursorMz: number | null): void {
    this.peaks = peaks;
    this.precursorMz = precursorMz;
    const [low, high] = [
      Math.min(peaks[0]?.mz ?? 0, precursorMz ?? Infinity),
      Math.max(peaks.at(-1)?.mz ?? 0, precursorMz ?? 0) || 100,
    ];
    const margin = Math.max(5, 0.07 * (high - low));
    this.range = [Math.max(0, low - margin), high + margin];
    this.draw();
  }

  light(at: number | undefined): void {
    this.lit = at;
    lightOnly(this.area, `[data-peak="${at}"]`);
    const [band, label] = [this.area.querySelector('#band'), this.area.querySelector('#lit-label')];
    if (!band || !label) return;
    const peak = at !== undefined && this.isVisible(this.peaks[at]) ? this.peaks[at] : undefined;
    band.setAttribute('width', peak ? '14' : '0');
    label.innerHTML = '';
    if (!peak) return;
    band.setAttribute('x', String(this.x(peak.mz) - 7));
    const text = [...formulaLabel(peak.ion ?? ''), { text: ` ${fixed(peak.mz, 4)}` }];
    label.innerHTML = svgText(text, this.centreOf(text, peak, LIT_ANNOTATION), 14, LIT_ANNOTATION);
  }

  /** The arrows step through the peaks in view; plus zooms in on the present one, and minus shows all again. */
  private onKey(event: KeyboardEvent, onPoint: (peak: number | undefined) => void): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const visible = [...this.peaks.keys()].filter((at) => this.isVisible(this.peaks[at]));
    let { lit } = this;
    if (event.key === 'ArrowRight') lit = visible.find((at) => at > (this.lit ?? -1)) ?? lit;
    else if (event.key === 'ArrowLeft') lit = visible.findLast((at) => at < (this.lit ?? Infinity)) ?? lit;
    else if (event.key === '+') this.zoomAround(lit);
    else if (event.key === '-') this.show(this.peaks, this.precursorMz);
    else return;
    event.preventDefault();
    onPoint(lit);
  }

  private zoomAround(peak: number | undefined): void {
    const [low, high] = this.range;
    const centre = peak === undefined ? (low + high) / 2 : this.peaks[peak].mz;
    const reach = Math.max(NARROWEST_RANGE, (high - low) / 2) / 2;
    this.range = [Math.max(0, centre - reach), centre + reach];
    this.draw();
  }

  private x(mz: number): number {
    const [low, high] = this.range;
    return px(MARGIN.left + ((mz - low) / (high - low)) * (this.size.width - MARGIN.left - MARGIN.right));
  }

  private y(intensity: number): number {
    const share = this.rootScale.checked ? Math.sqrt(intensity) : intensity;
    const bottom = this.size.height - MARGIN.bottom;
    return px(bottom - share * (bottom - MARGIN.top - 12));
  }

  private isVisible({ mz }: PlottedPeak): boolean {
    return mz >= this.range[0] && mz <= this.range[1];
  }

  private centreOf(label: Label, peak: PlottedPeak, style: TextStyle): number {
    const half = textWidth(label, style) / 2;
    return Math.max(MARGIN.left + half, Math.min(this.size.width - half, this.x(peak.mz)));
  }

  /** Where noise crowds around an explained peak, the pointer is drawn to the explained one. */
  private peakNear(x: number): number | undefined {
    let nearest: { at?: number; distance: number } = { distance: POINTER_REACH };
    for (const [at, peak] of this.peaks.entries()) {
      const distance = Math.abs(this.x(peak.mz) - x) - (peak.node === undefined ? 0 : 2);
      if (distance < nearest.distance && this.isVisible(peak)) nearest = { at, distance };
    }
    return nearest.at;
  }

  private showBrush(from: number, to: number): void {
    const brush = this.area.querySelector('#brush');
    brush?.setAttribute('x', String(Math.min(from, to)));
    brush?.setAttribute('width', String(Math.abs(to - from)));
  }

  private endDrag(end: number): void {
    const start = this.dragStart ?? end;
    this.dragStart = undefined;
    this.showBrush(0, 0);
    if (Math.abs(end - start) < SHORTEST_DRAG) return;
    const [low, high] = this.range;
    const mzAt = (x: number): number => low + ((x - MARGIN.left) / (this.x(high) - MARGIN.left)) * (high - low);
    const from = mzAt(Math.min(start, end));
    this.range = [from, Math.max(from + NARROWEST_RANGE, mzAt(Math.max(start, end)))];
    this.draw();
  }

  private drawAxes(): string {
    const { width } = this.size;
    const bottom = this.y(0);
    const levels = (this.rootScale.checked ? [0, 1, 10, 25, 50, 100] : [0, 25, 50, 75, 100]).map((level) => {
      const y = this.y(level / 100);
      const line = `<path class="${level === 0 ? 'axis' : 'grid'}" d="M${MARGIN.left} ${y}H${width - MARGIN.right}"/>`;
      return line + svgText(`${level} %`, MARGIN.left - 5, y + 3.5, { ...TICK, anchor: 'end' });
    });
    const masses = ticks(...this.range, Math.max(2, width / 60)).map(
      (mz) =>
        `<path class="axis" d="M${this.x(mz)} ${bottom}v4"/>${svgText(String(mz), this.x(mz), bottom + 18, TICK)}`,
    );
    const precursor =
      this.precursorMz === null
        ? ''
        : `<path class="precursor" d="M${this.x(this.precursorMz)} ${bottom + 1}l4 7h-8z"/>`;
    return [...levels, ...masses, precursor, svgText('m/z', 16, bottom + 18, TICK)].join('');
  }

  /** The strongest explained peaks get their ion, wherever it covers no other label and no explained peak. */
  private drawAnnotations(visible: readonly PlottedPeak[]): string {
    const explained = visible.filter((peak) => peak.ion !== undefined).sort((a, b) => b.intensity - a.intensity);
    const taken: { x: number; y: number; half: number }[] = [];
    const labels = explained.map((peak) => {
      const label = formulaLabel(peak.ion ?? '');
      const box = {
        x: this.centreOf(label, peak, ANNOTATION),
        y: this.y(peak.intensity) - 8,
        half: textWidth(label, ANNOTATION) / 2,
      };
      const coversLabel = taken.some(
        ({ x, y, half }) => Math.abs(x - box.x) < half + box.half && Math.abs(y - box.y) < 14,
      );
      const coversPeak = explained.some(
        ({ mz, intensity }) => Math.abs(this.x(mz) - box.x) < box.half && this.y(intensity) < box.y + 5,
      );
      if (coversLabel || coversPeak) return '';
      taken.push(box);
      return svgText(label, box.x, box.y, ANNOTATION);
    });
    return labels.join('');
  }

  private draw(): void {
    this.size = { width: this.area.clientWidth, height: this.area.clientHeight };
    const { width, height } = this.size;
    const stick = ({ mz, intensity }: PlottedPeak): string => `M${this.x(mz)} ${this.y(0)}V${this.y(intensity)}`;
    const visible = this.peaks.filter((peak) => this.isVisible(peak));
    const explained = this.peaks.map((peak, at) => {
      if (peak.node === undefined || !this.isVisible(peak)) return '';
      const dot = `<circle cx="${this.x(peak.mz)}" cy="${this.y(peak.intensity)}" r="1.8"/>`;
      return `<g class="peak" data-peak="${at}"><path d="${stick(peak)}"/>${dot}</g>`;
    });
    const strip = `y="${MARGIN.top - 4}" width="0" height="${Math.max(0, this.y(0) - MARGIN.top + 4)}"`;
    this.area.innerHTML = [
      `<svg width="${width}" height="${height}" font-family="${FONT_FAMILY}" role="img" aria-label="MS2 spectrum">`,
      `<rect id="band" ${strip}/>`,
      this.drawAxes(),
      `<path class="unexplained" d="${visible.map((peak) => (peak.node === undefined ? stick(peak) : '')).join('')}"/>`,
      explained.join(''),
      this.drawAnnotations(visible),
      `<g id="lit-label"></g><rect id="brush" ${strip}/></svg>`,
    ].join('');
  }
}
