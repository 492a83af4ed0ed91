import { escapeMarkup, type Label } from './markup.js';
import { FONT_FAMILY, px, svgText, type TextStyle, textWidth } from './svg-text.js';

export interface DrawnNode {
  /** The parent's place in the list, which is before this node's; null for the root, which comes first. */
  readonly parent: number | null;
  readonly label: Label;
  /** A second, smaller line. */
  readonly detail?: string;
  /** Written on the edge from the parent. */
  readonly edge?: Label;
  /** From 0 to 1: how deeply the box is tinted. */
  readonly shade?: number;
  readonly tooltip?: string;
}

export interface TreeDrawing {
  readonly title?: Label;
  readonly subtitle?: Label;
  /** Goes into the picture's `desc`, unseen. */
  readonly description?: string;
  readonly nodes: readonly DrawnNode[];
}

const MARGIN = 16;
const HEADING_HEIGHT = 54;
const BOX_HEIGHT = 38;
const BOX_PADDING = 9;
const ROW_HEIGHT = 46;
/** From a parent to the trunk that its edges share, and the radius of their corners. */
const TRUNK = 12;
const CORNER = 7;
const ARROW = 6;

const INK = '#16263a';
const LINE = '#93a1b2';
const ROOT_FILL = '#1d4e89';
const TITLE: TextStyle = { size: 17, fill: INK, bold: true };
const SUBTITLE: TextStyle = { size: 12, fill: '#56667a' };
const LABEL: TextStyle = { size: 13.5, fill: INK, bold: true, anchor: 'middle' };
const DETAIL: TextStyle = { size: 10, fill: '#3c4d63', anchor: 'middle' };
const EDGE: TextStyle = { size: 11, fill: '#a34a12', anchor: 'middle' };

interface Box {
  readonly left: number;
  readonly width: number;
  readonly middle: number;
}

/** Each depth is a column, as wide as its widest label, after a gap that holds its longest edge label. */
function placeBoxes(nodes: readonly DrawnNode[], rows: readonly number[], top: number): Box[] {
  const depths: number[] = [];
  const columns: { width: number; gap: number; left: number }[] = [];
  for (const { parent, label, detail = '', edge = '' } of nodes) {
    const depth = parent === null ? 0 : depths[parent] + 1;
    depths.push(depth);
    columns[depth] ??= { width: 0, gap: 0, left: MARGIN };
    const column = columns[depth];
    column.width = Math.max(column.width, textWidth(label, LABEL), textWidth(detail, DETAIL));
    column.gap = Math.max(column.gap, textWidth(edge, EDGE));
  }
  for (const [depth, column] of columns.entries()) {
    column.width = Math.ceil(column.width + 2 * BOX_PADDING);
    const before = columns[depth - 1];
    if (before) column.left = Math.ceil(before.left + before.width + TRUNK + CORNER + column.gap + 2 * ARROW);
  }
  return depths.map((depth, at) => ({
    ...columns[depth],
    middle: Math.round(top + BOX_HEIGHT / 2 + rows[at] * ROW_HEIGHT),
  }));
}

function drawEdge(from: Box, to: Box, label: Label | undefined, index: number): string {
  const trunk = from.left + from.width + TRUNK;
  const drop = to.middle - from.middle;
  const radius = Math.min(CORNER, Math.abs(drop) / 2);
  const turn = Math.sign(drop) * radius;
  const bend =
    drop === 0
      ? ''
      : `H${trunk - radius}q${radius} 0 ${radius} ${turn}V${to.middle - turn}q0 ${turn} ${radius} ${turn}`;
  return [
    `<g class="edge" data-edge="${index}">`,
    `<path d="M${from.left + from.width} ${from.middle}${bend}H${to.left - ARROW}" fill="none" stroke="${LINE}" stroke-width="1.3"/>`,
    `<path class="arrow" d="M${to.left} ${to.middle}l-${ARROW} -3.2v6.4z" fill="${LINE}"/>`,
    label === undefined ? '' : svgText(label, (trunk + CORNER + to.left - ARROW) / 2, to.middle - 6, EDGE),
    '</g>',
  ].join('');
}

function tint(shade: number): string {
  const [red, green, blue] = [247 - 97 * shade, 250 - 50 * shade, 254 - 8 * shade].map(Math.round);
  return `rgb(${red},${green},${blue})`;
}

function drawNode({ parent, label, detail, shade = 0.15, tooltip }: DrawnNode, box: Box, index: number): string {
  const isRoot = parent === null;
  const style = (text: TextStyle): TextStyle => (isRoot ? { ...text, fill: '#fff' } : text);
  const centre = box.left + box.width / 2;
  const paint = `fill="${isRoot ? ROOT_FILL : tint(shade)}" stroke="${isRoot ? ROOT_FILL : '#86a9d1'}"`;
  return [
    `<g class="node" data-node="${index}">`,
    tooltip === undefined ? '' : `<title>${escapeMarkup(tooltip)}</title>`,
    `<rect x="${box.left}" y="${box.middle - BOX_HEIGHT / 2}" width="${box.width}" height="${BOX_HEIGHT}" rx="7" ${paint}/>`,
    svgText(label, centre, box.middle + (detail === undefined ? 4.5 : -2.5), style(LABEL)),
    detail === undefined ? '' : svgText(detail, centre, box.middle + 13, style(DETAIL)),
    '</g>',
  ].join('');
}

/** Draws a tree from left to right. `rows` has each node's vertical place, in rows from 0. */
export function renderTree({ title, subtitle, description, nodes }: TreeDrawing, rows: readonly number[]): string {
  const boxes = placeBoxes(nodes, rows, MARGIN + (title === undefined ? 0 : HEADING_HEIGHT));
  const headingEnd = MARGIN + Math.max(textWidth(title ?? '', TITLE), textWidth(subtitle ?? '', SUBTITLE));
  const width = Math.ceil(MARGIN + boxes.reduce((most, box) => Math.max(most, box.left + box.width), headingEnd));
  const height = px(MARGIN + BOX_HEIGHT / 2 + boxes.reduce((most, box) => Math.max(most, box.middle), 0));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT_FAMILY}">`,
    description === undefined ? '' : `<desc>${escapeMarkup(description)}</desc>`,
    `<rect width="${width}" height="${height}" rx="8" fill="#fff"/>`,
    title === undefined ? '' : svgText(title, MARGIN, MARGIN + 15, TITLE),
    subtitle === undefined ? '' : svgText(subtitle, MARGIN, MARGIN + 36, SUBTITLE),
    ...nodes.map(({ parent, edge }, at) => (parent === null ? '' : drawEdge(boxes[parent], boxes[at], edge, at))),
    ...nodes.map((node, at) => drawNode(node, boxes[at], at)),
    '</svg>\n',
  ]
    .filter((part) => part !== '')
    .join('\n');
}
