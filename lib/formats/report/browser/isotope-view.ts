import type { PatternPeak } from '../../../identify/result.js';
import { FONT_FAMILY, px, svgText, type TextStyle } from '../../drawing/svg-text.js';
import { fixed, signed } from '../../drawing/wording.js';
import { byId, type Column, cellsHtml, headingHtml } from './dom.js';

/** One nominal mass. Either pattern may lack it. */
interface Pair {
  readonly name: string;
  readonly measured?: PatternPeak;
  readonly predicted?: PatternPeak;
}

const PLOT = { width: 260, height: 170, margin: 12, bottom: 150 };
const WIDEST_BAR = 14;
const LABEL: TextStyle = { size: 10.5, fill: '#5b6b7f', anchor: 'middle' };

function shareText(peak: PatternPeak | undefined): string {
  return peak ? fixed(100 * peak.relativeIntensity, 1) : '–';
}

const COLUMNS: readonly Column<Pair>[] = [
  { title: 'm/z', style: 'number', html: ({ measured, predicted }) => fixed((measured ?? predicted)?.mz ?? 0, 4) },
  { title: 'Meas. %', style: 'number', html: ({ measured }) => shareText(measured) },
  { title: 'Pred. %', style: 'number', html: ({ predicted }) => shareText(predicted) },
  {
    title: 'ppm',
    style: 'number',
    html: ({ measured, predicted }) => (measured && predicted ? signed(1e6 * (measured.mz / predicted.mz - 1), 1) : ''),
  },
];

/** By mass, not by place: a pattern may have a gap, as that of chlorine has where M+1 is too weak to be seen. */
function pairUp(measured: readonly PatternPeak[], predicted: readonly PatternPeak[], charges: number): Pair[] {
  const stepOf = ({ mz }: PatternPeak): number => Math.round(charges * (mz - measured[0].mz));
  const steps = [...new Set([...measured, ...predicted].map(stepOf))].sort((a, b) => a - b);
  return steps.map((step) => ({
    name: step === 0 ? 'M' : signed(step, 0),
    measured: measured.find((peak) => stepOf(peak) === step),
    predicted: predicted.find((peak) => stepOf(peak) === step),
  }));
}

function plotSvg(pairs: readonly Pair[]): string {
  const { width, height, margin, bottom } = PLOT;
  const pitch = (width - 2 * margin) / pairs.length;
  const barWidth = px(Math.min(WIDEST_BAR, pitch / 3));
  const bar = (style: string, peak: PatternPeak | undefined, left: number): string => {
    if (!peak) return '';
    const size = px(Math.max(1, peak.relativeIntensity * (bottom - margin)));
    return `<rect class="${style}" x="${px(left)}" y="${px(bottom - size)}" width="${barWidth}" height="${size}"/>`;
  };
  const groups = pairs.map(({ name, measured, predicted }, at) => {
    const centre = margin + (at + 0.5) * pitch;
    const bars = bar('measured', measured, centre - barWidth - 0.5) + bar('predicted', predicted, centre + 0.5);
    return bars + svgText(name, centre, bottom + 14, LABEL);
  });
  return [
    `<svg viewBox="0 0 ${width} ${height}" font-family="${FONT_FAMILY}" role="img" aria-label="Isotope patterns">`,
    `<path d="M${margin} ${bottom}H${width - margin}" stroke="${LABEL.fill}"/>`,
    ...groups,
    '</svg>',
  ].join('');
}

/** The precursor's pattern in MS1 beside the chosen candidate's. Without a measured one, the panel goes. */
export function showIsotopes(measured: readonly PatternPeak[], predicted: readonly PatternPeak[], charges = 1): void {
  byId('isotopes-panel').hidden = measured.length === 0;
  if (measured.length === 0) return;
  const pairs = pairUp(measured, predicted, charges);
  const table = byId<HTMLTableElement>('isotopes');
  byId('isotope-plot').innerHTML = plotSvg(pairs);
  table.createTHead().innerHTML = headingHtml(COLUMNS);
  table.tBodies[0].innerHTML = pairs.map((pair) => `<tr>${cellsHtml(COLUMNS, pair)}</tr>`).join('');
}
