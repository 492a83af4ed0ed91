import { type Axis, type Scale, scaleFor } from './axis.js';

/** A chart of the common width, ready for `svgOf`. */
export interface Plot {
  readonly height: number;
  readonly shapes: readonly string[];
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
const RIGHT = WIDTH - 80;
/** Below the title and the legend. */
const TOP = 64;
/** For the ticks and the label of the horizontal axis. */
const FOOT = 52;
const CHARACTER_WIDTH = 7.5;
const GRID = '#d8dde3';
/** The palette of Okabe and Ito, which readers with colour blindness can tell apart. */
const COLORS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442', '#000000'];

function colorOf(series: number): string {
  return COLORS[series % COLORS.length];
}

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : value}"`,
  );
  return `<${name}${list.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
}

function text(x: number, y: number, content: string, style: Record<string, string | number> = {}): string {
  return element(
    'text',
    { x, y, ...style },
    content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`),
  );
}

function heading(title: string, series: readonly { readonly name: string }[]): string[] {
  const shapes = [text(12, 24, title, { 'font-size': 15, 'font-weight': 600 })];
  let x = 12;
  for (const [index, { name }] of series.length > 1 ? series.entries() : []) {
    shapes.push(element('rect', { x, y: 37, width: 11, height: 11, fill: colorOf(index) }), text(x + 16, 47, name));
    x += 34 + CHARACTER_WIDTH * name.length;
  }
  return shapes;
}

function horizontalAxis({ ticks }: Scale, label: string, bottom: number): string[] {
  return [
    ...ticks.flatMap((tick) => [
      element('line', { x1: tick.at, x2: tick.at, y1: TOP, y2: bottom, stroke: GRID }),
      text(tick.at, bottom + 16, tick.text, { 'text-anchor': 'middle' }),
    ]),
    text((ticks[0].at + RIGHT) / 2, bottom + 36, label, { 'text-anchor': 'middle' }),
  ];
}

/** Horizontal bars, so that long names stay legible. */
export function barChart({ title, axis, categories, series, stacked, notes }: BarChart): Plot {
  const left = Math.min(WIDTH / 2, 24 + CHARACTER_WIDTH * Math.max(...categories.map((name) => name.length)));
  const thickness = stacked || series.length === 1 ? 16 : 10;
  const rowHeight = 8 + thickness * (stacked ? 1 : series.length);
  const bottom = TOP + rowHeight * categories.length;
  const ends = categories.map((_, row) => {
    let total = 0;
    return series.map(({ values }) => {
      total = (stacked ? total : 0) + values[row];
      return total;
    });
  });
  const scale = scaleFor(axis, ends.flat(), left, RIGHT);
  const rows = categories.flatMap((name, row) => {
    const baseline = TOP + (row + 0.5) * rowHeight + 4;
    const bars = ends[row].map((end, index) => {
      const x = stacked && index > 0 ? scale.place(ends[row][index - 1]) : left;
      const y = TOP + row * rowHeight + 4 + (stacked ? 0 : index * thickness);
      return element('rect', {
        x,
        y,
        width: Math.max(0, scale.place(end) - x),
        height: thickness,
        fill: colorOf(index),
      });
    });
    const note = notes?.[row] ? [text(scale.place(Math.max(...ends[row])) + 6, baseline, notes[row])] : [];
    return [text(left - 8, baseline, name, { 'text-anchor': 'end' }), ...bars, ...note];
  });
  return {
    height: bottom + FOOT,
    shapes: [...heading(title, series), ...horizontalAxis(scale, axis.label, bottom), ...rows],
  };
}

export function lineChart({ title, x, y, series }: LineChart): Plot {
  const [left, bottom] = [90, TOP + 280];
  const points = series.flatMap((line) => line.points);
  const across = scaleFor(
    x,
    points.map((point) => point[0]),
    left,
    RIGHT,
  );
  const up = scaleFor(
    y,
    points.map((point) => point[1]),
    bottom,
    TOP,
  );
  const verticalAxis = up.ticks.flatMap((tick) => [
    element('line', { x1: left, x2: RIGHT, y1: tick.at, y2: tick.at, stroke: GRID }),
    text(left - 8, tick.at + 4, tick.text, { 'text-anchor': 'end' }),
  ]);
  verticalAxis.push(text(-(TOP + bottom) / 2, 20, y.label, { 'text-anchor': 'middle', transform: 'rotate(-90)' }));
  const lines = series.flatMap((line, index) => {
    const placed = line.points.map((point) => [across.place(point[0]), up.place(point[1])]);
    const path = placed.map((point) => point.map((value) => value.toFixed(1))).join(' ');
    return [
      element('polyline', { points: path, fill: 'none', stroke: colorOf(index), 'stroke-width': 2 }),
      ...placed.map(([cx, cy]) => element('circle', { cx, cy, r: 3.5, fill: colorOf(index) })),
    ];
  });
  const axes = [...horizontalAxis(across, x.label, bottom), ...verticalAxis];
  return { height: bottom + FOOT, shapes: [...heading(title, series), ...axes, ...lines] };
}

/** One SVG file, with the plots one below the other. It has its own background, for dark pages. */
export function svgOf(plots: readonly Plot[]): string {
  let height = 0;
  const groups = plots.map((plot) => {
    height += plot.height;
    return element('g', { transform: `translate(0 ${height - plot.height})` }, `\n${plot.shapes.join('\n')}\n`);
  });
  const background = element('rect', { width: WIDTH, height, fill: '#fff' });
  const frame = { xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${WIDTH} ${height}`, width: WIDTH, height };
  const style = { 'font-family': 'system-ui, sans-serif', 'font-size': 12, fill: '#1f2933' };
  return `${element('svg', { ...frame, ...style }, `\n${[background, ...groups].join('\n')}\n`)}\n`;
}
