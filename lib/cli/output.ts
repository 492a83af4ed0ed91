import * as fs from 'node:fs';
import { extname } from 'node:path';
import { FragtreeError } from '../support/errors.js';
import { describeSystemError, isSystemError } from '../support/system-error.js';

/** Writes whole rows or nothing: a write that fails halfway into a file is taken back. */
export type Write = (rows: string | Uint8Array) => Promise<void>;

/** Names for a descriptor that is open already. Replacing the file behind one would undo the shell's redirection. */
const OPEN_DESCRIPTOR = /^\/(?:dev\/(?:stdout|stderr|fd\/)|proc\/)/;

/** Gives an error of the system a message without a stack. */
function writeFailure(error: unknown, target: string, advice = ''): unknown {
  if (!isSystemError(error)) return error;
  return new FragtreeError('unavailable', `Cannot write ${target}: ${describeSystemError(error)}${advice}`);
}

function appendWhole(descriptor: number, rows: string | Uint8Array): void {
  const bytes = typeof rows === 'string' ? Buffer.from(rows) : rows;
  let written = 0;
  try {
    while (written < bytes.length) written += fs.writeSync(descriptor, bytes, written);
  } catch (error) {
    const stats = fs.fstatSync(descriptor);
    if (written > 0 && stats.isFile()) fs.ftruncateSync(descriptor, stats.size - written);
    throw error;
  }
}

/** A file that is being written. One that was there before stays untouched until `commit`. */
class OutputFile {
  private readonly name: string;
  private readonly target: string;
  private readonly draft: string;
  private readonly descriptor: number;
  /** A pipe or a device: there is nothing to rename or remove. */
  private readonly isStream: boolean;
  private isOpen = true;

  /** With `inPlace`, a new file grows under its own name, so that it can be followed. */
  constructor(path: string, inPlace = false) {
    this.name = path;
    try {
      const earlier = fs.statSync(path, { throwIfNoEntry: false });
      this.isStream = earlier !== undefined && (!earlier.isFile() || OPEN_DESCRIPTOR.test(path));
      this.target = earlier && !this.isStream ? fs.realpathSync(path) : path;
      if (earlier) fs.accessSync(path, fs.constants.W_OK);
      this.draft = this.isStream || (inPlace && !earlier) ? path : unusedDraftName(this.target);
      this.descriptor = fs.openSync(this.draft, this.draft === path ? 'a' : 'ax', earlier?.mode);
    } catch (error) {
      throw writeFailure(error, path);
    }
  }

  write(rows: string | Uint8Array): void {
    try {
      appendWhole(this.descriptor, rows);
    } catch (error) {
      throw isClosedPipe(error) ? error : writeFailure(error, this.name);
    }
  }

  commit(): void {
    try {
      this.close();
    } catch (error) {
      throw writeFailure(error, this.name);
    }
    try {
      if (this.draft !== this.target) fs.renameSync(this.draft, this.target);
    } catch (error) {
      // Windows replaces no file that is open, as a table often is in a spreadsheet.
      throw writeFailure(error, this.name, `. Is it open in another program? Its new content is in ${this.draft}`);
    }
  }

  /** Removes what was written. Does nothing after `commit`. */
  discard(): void {
    if (!this.isOpen) return;
    this.close();
    if (!this.isStream) fs.rmSync(this.draft, { force: true });
  }

  /** Keeps what was written, and says where, if there is anything. */
  abandon(): string | undefined {
    if (!this.isOpen || this.isStream || fs.fstatSync(this.descriptor).size === 0) {
      this.discard();
      return undefined;
    }
    this.close();
    return `The results so far are in ${this.draft}${this.draft === this.target ? '' : `; ${this.name} is unchanged`}`;
  }

  private close(): void {
    this.isOpen = false;
    fs.closeSync(this.descriptor);
  }
}

/** `out.partial.tsv` for `out.tsv`, so that it opens in the same program. */
function unusedDraftName(target: string): string {
  const extension = extname(target);
  const stem = target.slice(0, target.length - extension.length);
  let name = `${stem}.partial${extension}`;
  for (let attempt = 2; fs.existsSync(name); attempt++) name = `${stem}.partial${attempt}${extension}`;
  return name;
}

function isClosedPipe(error: unknown): boolean {
  return isSystemError(error) && (error.code === 'EPIPE' || error.code === 'ECONNRESET');
}

function standardOutput(): Write {
  const isFile = fs.fstatSync(1).isFile();
  // Each write reports its own failure; without a listener the stream would also crash the process.
  if (!isFile) process.stdout.on('error', () => {});
  return async (rows) => {
    try {
      if (isFile) appendWhole(1, rows);
      else
        await new Promise<void>((done, fail) => process.stdout.write(rows, (error) => (error ? fail(error) : done())));
    } catch (error) {
      throw isClosedPipe(error) ? error : writeFailure(error, 'standard output');
    }
  };
}

/**
 * Lets `produce` stream rows to `path`, or to standard output if that is absent or `-`. If it fails or is interrupted,
 * the rows so far are kept: in `path` if that is new, else beside it. A reader that leaves (`| head`) ends it quietly.
 */
export async function withOutput(path: string | undefined, produce: (write: Write) => Promise<void>): Promise<void> {
  const file = path === undefined || path === '-' ? undefined : new OutputFile(path, true);
  const write: Write = file ? async (rows) => file.write(rows) : standardOutput();
  // Outputs may be nested, and each hushes only its own reader's leaving.
  let hasReaderLeft = false;
  try {
    await produce((rows) =>
      write(rows).catch((error: unknown) => {
        hasReaderLeft = isClosedPipe(error);
        throw error;
      }),
    );
    file?.commit();
  } catch (error) {
    const note = file?.abandon();
    if (note) console.error(`fragtree: ${note}`);
    if (!hasReaderLeft) throw error;
  }
}

type Content = string | Uint8Array | Iterable<string | Uint8Array>;

function piecesOf(content: Content): Iterable<string | Uint8Array> {
  return typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
}

/** Writes a document that is of no use in part: the file appears whole, or stays as it was. */
export function writeFileWhole(path: string, content: Content): void {
  const file = new OutputFile(path);
  try {
    for (const piece of piecesOf(content)) file.write(piece);
    file.commit();
  } catch (error) {
    file.discard();
    if (!isClosedPipe(error)) throw error;
  }
}

/** Fails now, and not after long work, if the document could not be written. A pipe is left alone. */
export function checkWritable(path: string | undefined): void {
  if (path === undefined || path === '-' || fs.statSync(path, { throwIfNoEntry: false })?.isFIFO()) return;
  new OutputFile(path).discard();
}

/** As `writeFileWhole`, or to standard output if `path` is absent or `-`. */
export async function writeDocument(path: string | undefined, content: Content): Promise<void> {
  if (path !== undefined && path !== '-') return writeFileWhole(path, content);
  await withOutput(path, async (write) => {
    for (const piece of piecesOf(content)) await write(piece);
  });
}

export function makeDirectory(path: string): void {
  try {
    fs.mkdirSync(path, { recursive: true });
  } catch (error) {
    throw writeFailure(error, path);
  }
}
