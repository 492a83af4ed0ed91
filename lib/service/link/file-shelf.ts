import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { UnavailableError } from '../../support/errors.js';
import { bytesOfResult } from '../result-size.js';
import type { Held, Shelf } from './link-run.js';

const MOST_BYTES_IN_MEMORY = 64 << 20;
const BYTES_PER_PEAK = 60;
const BYTES_PER_WRITE = 256 << 10;
/** Setting up zlib for fewer characters costs more time than their room is worth. */
const LEAST_DEFLATED = 16 << 10;

type Place = readonly [start: number, length: number, isDeflated: boolean];

/** The file loses its name at once, so that it goes with the process, however that ends. */
function openNameless(): number {
  const directory = mkdtempSync(join(tmpdir(), 'fragtree-'));
  try {
    return openSync(join(directory, 'results'), 'a+');
  } finally {
    try {
      rmSync(directory, { recursive: true, force: true });
    } catch {
      // Older Windows keeps the folder of an open file.
    }
  }
}

/** Keeps the first compounds of a run in memory, and the rest in a temporary file. */
export class FileShelf<Item extends Spectrum> implements Shelf<Item> {
  private readonly places: (Held<Item> | Place | undefined)[] = [];
  private descriptor: number | undefined;
  private end = 0;
  /** What lies between `written` and `end`. */
  private readonly unwritten: Buffer[] = [];
  private written = 0;

  constructor(private room = MOST_BYTES_IN_MEMORY) {}

  set(index: number, held: Held<Item>): void {
    const { peaks, ms1 } = held.spectrum;
    this.room -= bytesOfResult(held.result) + BYTES_PER_PEAK * (peaks.length + (ms1?.length ?? 0));
    this.places[index] = this.room >= 0 ? held : this.write(held);
  }

  get(index: number): Held<Item> | undefined {
    const place = this.places[index];
    if (place === undefined || 'result' in place) return place;
    const [start, length, isDeflated] = place;
    if (start >= this.written) this.flush();
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.descriptor as number, bytes, 0, length, start);
    return JSON.parse((isDeflated ? inflateRawSync(bytes) : bytes).toString()) as Held<Item>;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private write(held: Held<Item>): Place {
    const text = JSON.stringify(held);
    const isDeflated = text.length >= LEAST_DEFLATED;
    const bytes = isDeflated ? deflateRawSync(text, { level: constants.Z_BEST_SPEED }) : Buffer.from(text);
    this.unwritten.push(bytes);
    this.end += bytes.length;
    if (this.end - this.written >= BYTES_PER_WRITE) this.flush();
    return [this.end - bytes.length, bytes.length, isDeflated];
  }

  private flush(): void {
    try {
      this.descriptor ??= openNameless();
      writeFileSync(this.descriptor, Buffer.concat(this.unwritten.splice(0)));
    } catch (error) {
      const reason = `Linking cannot keep its results in ${tmpdir()} (${(error as Error).message})`;
      throw new UnavailableError(`${reason}; set TMPDIR to a folder with room`);
    }
    this.written = this.end;
  }
}
