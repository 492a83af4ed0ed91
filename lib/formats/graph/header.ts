import type { Graph } from '../../graph/graph.js';
import { checkLimit, MOST_COLORS, MOST_EDGES, MOST_VERTICES } from '../../graph/limits.js';
import { type Lines, quote, type Row, toCount, toDecimal } from './lines.js';

type Scores = Pick<Graph, 'knownOptimum' | 'rootScore'>;

export interface Header {
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly colorCount: number;
  readonly scores: Scores;
  /** Where the vertex lines begin. */
  readonly end: number;
}

function readCount(lines: Lines, offset: number, what: string, most: number): Row & { count: number } {
  const row = lines.rowAt(offset);
  if (row === undefined) {
    throw lines.error(offset, offset === 0 ? 'The file is empty' : `The file ends before the number of ${what}`);
  }
  const count = toCount(row.text);
  if (Number.isNaN(count)) throw lines.error(row.start, `Expected the number of ${what}, but found ${quote(row.text)}`);
  checkLimit(what, count, most, lines.position(row.start));
  return { ...row, count };
}

/** A score line is `x` or `x + y`; a vertex line has two fields. */
function readScores(lines: Lines, { fields, start, text }: Row): Scores | undefined {
  if (fields.length !== 1 && (fields.length !== 3 || fields[1] !== '+')) return undefined;
  const [knownOptimum, , rootScore] = fields.map(toDecimal);
  if (!Number.isFinite(knownOptimum) || !Number.isFinite(rootScore ?? 0)) {
    throw lines.error(start, `Expected a score line, "x" or "x + y", or a vertex line, but found ${quote(text)}`);
  }
  return rootScore === undefined ? { knownOptimum } : { knownOptimum, rootScore };
}

export function readHeader(lines: Lines): Header {
  const vertices = readCount(lines, 0, 'vertices', MOST_VERTICES);
  if (vertices.count === 0) throw lines.error(vertices.start, 'The graph has no vertices, but it needs a root');
  const edges = readCount(lines, vertices.end, 'edges', MOST_EDGES);
  const colors = readCount(lines, edges.end, 'colours', MOST_COLORS);
  const next = lines.rowAt(colors.end);
  const scores = next && readScores(lines, next);
  return {
    vertexCount: vertices.count,
    edgeCount: edges.count,
    colorCount: colors.count,
    scores: scores ?? {},
    end: next && scores ? next.end : colors.end,
  };
}
