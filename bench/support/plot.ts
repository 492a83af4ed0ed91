import { createRequire } from 'node:module';
import type { EChartsCoreOption } from 'echarts';
import { formatNumber } from './numbers.js';

/** A chart of the common width, ready for `svgOf`. */
export interface Plot {
  readonly title: string;
  readonly height: number;
  readonly option: EChartsCoreOption;
}

interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** How to write a tick. Default: as a plain number. */
  readonly format?: (value: number) => string;
}

export interface BarChart {
  readonly title: string;
  readonly axis: Axis;
  /** One row each. */
  readonly categories: readonly string[];
  /** One value per category each. */
  readonly series: readonly { readonly name: string; readonly values: readonly number[] }[];
  /** Whether a row's bars stand end to end, rather than one below the other. */
  readonly stacked?: boolean;
  /** Written behind each row. */
  readonly notes?: readonly string[];
}

export interface LineChart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly { readonly name: string; readonly points: readonly (readonly [number, number])[] }[];
}

const WIDTH = 760;
const MARGINS = { top: 64, bottom: 52, left: 90, right: 80 };
const CHARACTER_WIDTH = 7.5;
/** The palette of Okabe and Ito, which readers with colour blindness can tell apart. */
const COLORS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442', '#000000'];

function numberAxis({ label, log, format = formatNumber }: Axis): object {
  return { type: log ? 'log' : 'value', name: label, nameLocation: 'middle', axisLabel: { formatter: format } };
}

/** Horizontal bars, so that long names stay legible. */
export function barChart({ title, axis, categories, series, stacked, notes }: BarChart): Plot {
  const rowHeight = stacked || series.length === 1 ? 24 : 8 + 10 * series.length;
  const rows = (data: readonly string[]): object => ({
    type: 'category',
    inverse: true,
    data,
    axisLine: { show: false },
    axisLabel: { interval: 0 },
  });
  // On a logarithmic axis, bars would start at 1.
  const least = Math.min(...series.flatMap(({ values }) => values.filter((value) => value > 0)));
  const start = axis.log && { startValue: 10 ** Math.floor(Math.log10(least)) };
  const option = {
    grid: { ...MARGINS, left: 24 + CHARACTER_WIDTH * Math.max(...categories.map(({ length }) => length)) },
    xAxis: { ...numberAxis(axis), ...start },
    yAxis: [rows(categories), rows(notes ?? [])],
    series: series.map(({ name, values }) => ({ type: 'bar', name, data: values, stack: stacked ? 'all' : undefined })),
  };
  return { title, height: MARGINS.top + rowHeight * categories.length + MARGINS.bottom, option };
}

export function lineChart({ title, x, y, series }: LineChart): Plot {
  const lines = series.map(({ name, points }) => ({ type: 'line', name, data: points }));
  return { title, height: 400, option: { xAxis: numberAxis(x), yAxis: numberAxis(y), series: lines } };
}

function draw({ title, height, option }: Plot): string {
  // On demand: the library would add to the memory that the benchmarks measure.
  const { init } = createRequire(import.meta.url)('echarts') as typeof import('echarts');
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height });
  const heading = {
    title: { text: title, left: 6, top: 6, textStyle: { fontSize: 15 } },
    legend: { left: 6, top: 34 },
  };
  chart.setOption({ grid: MARGINS, ...option, ...heading, color: COLORS, backgroundColor: '#fff', animation: false });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return svg;
}

/** One SVG file, with the plots one below the other. It has its own background, for dark pages. */
export function svgOf(plots: readonly Plot[]): string {
  let height = 0;
  const groups = plots.map((plot) => {
    height += plot.height;
    return `<g transform="translate(0 ${height - plot.height})">${draw(plot)}</g>\n`;
  });
  const size = `viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${groups.join('')}</svg>\n`;
}
