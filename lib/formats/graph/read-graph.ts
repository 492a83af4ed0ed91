import { open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Graph } from '../../graph/graph.js';
import { badOption } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import { describeSystemError, isSystemError } from '../../support/system-error.js';
import { checkFileSize } from './decode.js';
import { type ParseOptions, parseGraph } from './parse-graph.js';

async function readStream(stream: AsyncIterable<Buffer | string>, file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkFileSize(size, file);
    chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
  }
  return Buffer.concat(chunks);
}

async function readFile(file: string): Promise<Buffer> {
  const handle = await open(file);
  try {
    const stats = await handle.stat();
    // Pipes and devices do not know their size.
    if (!stats.isFile() || stats.size === 0) return await readStream(handle.createReadStream(), file);
    checkFileSize(stats.size, file);
    const bytes = Buffer.allocUnsafe(stats.size);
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

/** What errors call a file. */
export function sourceName(path: string): string {
  return path === '-' ? '<stdin>' : path;
}

/** The bytes of a file, or of standard input for `-`, within the size limit. */
export async function readGraphBytes(path: string): Promise<Buffer> {
  const file = sourceName(path);
  try {
    return await (path === '-' ? readStream(process.stdin, file) : readFile(path));
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new InputError(`Cannot read the file: ${describeSystemError(error)}`, { file });
  }
}

/**
 * Reads and checks a graph file, which may be gzipped; `-` is standard input.
 *
 * @throws InputError with the file, the line and the cause; LimitError past the size limits.
 */
export async function readGraph(file: string | URL, options: Pick<ParseOptions, 'engine'> = {}): Promise<Graph> {
  const path = file instanceof URL && file.protocol === 'file:' ? fileURLToPath(file) : file;
  if (typeof path !== 'string' || path.includes('\0')) throw badOption('file', 'a path or a file URL', file);
  return parseGraph(await readGraphBytes(path), { file: sourceName(path), engine: options.engine });
}
