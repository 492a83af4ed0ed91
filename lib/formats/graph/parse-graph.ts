import { types } from 'node:util';
import type { EngineChoice } from '../../engine/engine.js';
import { addon } from '../../engine/native/addon.js';
import type { ReadGraphRows } from '../../engine/parse.js';
import { resolveEngine } from '../../engine/select.js';
import { parseTwin } from '../../engine/twins.js';
import type { Graph } from '../../graph/graph.js';
import { badOption } from '../../support/check.js';
import { LimitError } from '../../support/errors.js';
import { unpackBytes } from '../text/bytes.js';
import { asciiBytes } from '../text/decode.js';
import { diagnose } from './diagnose.js';
import { type Header, readHeader } from './header.js';
import { Lines } from './lines.js';

export interface ParseOptions {
  /** The name to use in errors. */
  readonly file?: string;
  readonly engine?: EngineChoice;
}

/** Room for the most edges that a graph may have, at 50 bytes each. */
const MOST_GRAPH_BYTES = 2 ** 30;

export function checkFileSize(size: number, file: string | undefined): void {
  if (size <= MOST_GRAPH_BYTES) return;
  throw new LimitError(`The file is larger than the limit of ${MOST_GRAPH_BYTES} bytes`, { file });
}

function plainBytes(source: Uint8Array | string, file: string | undefined): Buffer {
  checkFileSize(source.length, file);
  const bytes = asciiBytes(
    unpackBytes(typeof source === 'string' ? Buffer.from(source) : source, MOST_GRAPH_BYTES, file),
  );
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Up to this many rows, a file that is too short is read anyway, to name the line where it goes wrong. */
const FEW_ROWS = 10_000;

/** A few bytes must not make us allocate for millions of edges. The shortest rows are "0 0" and "0 1 0". */
function checkRoom(lines: Lines, { vertexCount, edgeCount, end }: Header): void {
  if (vertexCount + edgeCount <= FEW_ROWS || 4 * vertexCount + 6 * edgeCount <= lines.bytes.length - end) return;
  const promise = `${vertexCount} vertices and ${edgeCount} edges`;
  const offset = lines.skipRows(0, vertexCount > edgeCount ? 0 : 1);
  throw lines.error(offset, `The header promises ${promise}, more than a file of ${lines.bytes.length} bytes can hold`);
}

/**
 * Parses and checks the text of a graph file. Bytes may be gzipped, or in UTF-16.
 *
 * @throws InputError with the line and the cause; LimitError past the size limits.
 */
export function parseGraph(source: Uint8Array | string, options: ParseOptions = {}): Graph {
  if (typeof source !== 'string' && !types.isUint8Array(source)) throw badOption('source', 'text or bytes', source);
  const isNative = resolveEngine(options.engine) === 'native';
  const readRows = isNative ? addon<{ readGraphRows: ReadGraphRows }>().readGraphRows : parseTwin();
  const lines = new Lines(plainBytes(source, options.file), options.file);
  const header = readHeader(lines);
  checkRoom(lines, header);

  const body = lines.bytes.subarray(header.end);
  const rows = readRows(body, header.vertexCount, header.edgeCount, header.colorCount);
  if (!rows.isSound || rows.offset < body.length) throw diagnose(lines, header, rows);
  const { colors, from, to, weights } = rows;
  return {
    colors,
    from,
    to,
    weights,
    root: 0,
    colorCount: Math.max(header.colorCount, colors[0] + 1),
    ...header.scores,
  };
}
