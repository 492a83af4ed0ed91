import type { GraphRows } from '../../engine/parse.js';
import { describeCycle, findCycle } from '../../graph/find-cycle.js';
import { LARGEST_WEIGHT } from '../../graph/limits.js';
import type { InputError } from '../../support/errors.js';
import type { Header } from './header.js';
import { type Lines, quote, type Row, toCount } from './lines.js';

function indexFault(kind: string, kinds: string, field: string, count: number): string | undefined {
  if (toCount(field) < count) return undefined;
  if (!/^-?\d+$/.test(field)) return `Expected a ${kind.toLowerCase()} number, but found ${quote(field)}`;
  return `${kind} ${field.slice(0, 40)} is out of range: the header declares ${count} ${kinds}, numbered from 0`;
}

function vertexLineFault({ fields, text }: Row, header: Header, rows: GraphRows): string {
  const { vertexCount, colorCount } = header;
  if (fields.length !== 2) {
    return `Expected vertex line ${rows.count + 1} of ${vertexCount}, "vertex colour", but found ${quote(text)}`;
  }
  const vertex = toCount(fields[0]);
  if (rows.colors[vertex] >= 0) return `Vertex ${vertex} is listed twice`;
  return (
    indexFault('Vertex', 'vertices', fields[0], vertexCount) ??
    indexFault('Colour', 'colours', fields[1], colorCount) ??
    `Expected "vertex colour", but found ${quote(text)}`
  );
}

function edgeLineFault({ fields, text }: Row, { vertexCount, edgeCount }: Header, rows: GraphRows): string {
  if (fields.length !== 3) {
    const ordinal = rows.count - vertexCount + 1;
    return `Expected edge line ${ordinal} of ${edgeCount}, "from to weight", but found ${quote(text)}`;
  }
  const hint = /^[+-]?\d+,\d+$/.test(fields[2]) ? ' (write a decimal point, not a comma)' : '';
  return (
    indexFault('Vertex', 'vertices', fields[0], vertexCount) ??
    indexFault('Vertex', 'vertices', fields[1], vertexCount) ??
    `Expected a finite weight within ±${LARGEST_WEIGHT}, but found ${quote(fields[2])}${hint}`
  );
}

function earlyEndFault({ vertexCount, edgeCount }: Header, { count }: GraphRows): string {
  const found =
    count < vertexCount ? `${count} of the ${vertexCount} vertex` : `${count - vertexCount} of the ${edgeCount} edge`;
  return `The file ends after ${found} lines that its header promises`;
}

/** Words what stopped a parser. Both engines come here, so their errors are the same. */
export function diagnose(lines: Lines, header: Header, rows: GraphRows): InputError {
  const { vertexCount, edgeCount } = header;
  const offset = header.end + rows.offset;
  const row = lines.rowAt(offset);
  if (rows.count < vertexCount + edgeCount) {
    if (row === undefined) return lines.error(offset, earlyEndFault(header, rows));
    return lines.error(offset, (rows.count < vertexCount ? vertexLineFault : edgeLineFault)(row, header, rows));
  }
  if (row !== undefined) {
    return lines.error(offset, `The header promises ${edgeCount} edges, but more lines follow: ${quote(row.text)}`);
  }
  const cycle = findCycle(vertexCount, rows) ?? [];
  const closingEdge = cycle.reduce((last, edge) => Math.max(last, edge));
  return lines.error(lines.skipRows(header.end, vertexCount + closingEdge), describeCycle(rows, cycle));
}
