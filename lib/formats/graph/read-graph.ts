import { open } from 'node:fs/promises';
import type { Graph } from '../../graph/graph.js';
import { badOption } from '../../support/check.js';
import { nameOfSource } from '../text/bytes.js';
import { explainReadError, pathOf } from '../text/node.js';
import { checkFileSize, type ParseOptions, parseGraph } from './parse-graph.js';

async function readStream(stream: AsyncIterable<Buffer | string>, file: string | undefined): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkFileSize(size, file);
    chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
  }
  return Buffer.concat(chunks);
}

async function readFile(file: string, room?: Buffer): Promise<Buffer> {
  const handle = await open(file);
  try {
    const stats = await handle.stat();
    // Pipes and devices do not know their size.
    if (!stats.isFile() || stats.size === 0) return await readStream(handle.createReadStream(), file);
    checkFileSize(stats.size, file);
    const bytes = room && stats.size <= room.length ? room.subarray(0, stats.size) : Buffer.allocUnsafe(stats.size);
    let filled = 0;
    while (filled < bytes.length) {
      const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return bytes.subarray(0, filled);
  } finally {
    await handle.close();
  }
}

/** The bytes of a file, or of standard input for `-`, within the size limit. They go into `room` if they fit. */
export async function readGraphBytes(path: string, room?: Buffer): Promise<Buffer> {
  const file = nameOfSource(path);
  try {
    return await (path === '-' ? readStream(process.stdin, file) : readFile(path, room));
  } catch (error) {
    throw explainReadError(error, file);
  }
}

/** Touching fresh pages costs as much as parsing them, so one buffer serves file after file, while nobody else has it. */
let spareRoom: Buffer | undefined;
const ROOM_BYTES = 8 * 2 ** 20;

/**
 * Reads and checks a graph file, which may be gzipped; `-` is standard input.
 *
 * @throws InputError with the file, the line and the cause; LimitError past the size limits.
 */
export async function readGraph(file: string | URL, options: Pick<ParseOptions, 'engine'> = {}): Promise<Graph> {
  const path = file instanceof URL && file.protocol === 'file:' ? pathOf(file) : file;
  if (typeof path !== 'string' || path.includes('\0')) throw badOption('file', 'a path or a file URL', file);
  const room = spareRoom ?? Buffer.allocUnsafeSlow(ROOM_BYTES);
  spareRoom = undefined;
  try {
    return parseGraph(await readGraphBytes(path, room), { file: nameOfSource(path), engine: options.engine });
  } finally {
    spareRoom = room;
  }
}
