export type ErrorCode =
  'bad-input' | 'too-large' | 'bad-option' | 'unavailable' | 'aborted' | 'queue-full' | 'internal';

/** The base of every error that fragtree raises on purpose. */
export class FragtreeError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.name = new.target.name;
    this.code = code;
  }
}

/** A place in the user's input. Lines count from 1. */
export interface SourcePosition {
  readonly file?: string;
  readonly line?: number;
}

function describePosition({ file, line }: SourcePosition): string {
  if (file === undefined) return line === undefined ? '' : `line ${line}: `;
  return line === undefined ? `${file}: ` : `${file}:${line}: `;
}

/** A graph, spectrum or file that cannot be used. The message reads `file:line: reason`. */
export class InputError extends FragtreeError {
  readonly reason: string;
  readonly file?: string;
  readonly line?: number;

  constructor(reason: string, position: SourcePosition = {}, code: ErrorCode = 'bad-input') {
    super(code, describePosition(position) + reason);
    this.reason = reason;
    this.file = position.file;
    this.line = position.line;
  }
}

/** Input past a stated limit. */
export class LimitError extends InputError {
  constructor(reason: string, position: SourcePosition = {}) {
    super(reason, position, 'too-large');
  }
}

/** A wrong call: an option or argument that makes no sense. */
export class OptionError extends FragtreeError {
  constructor(message: string) {
    super('bad-option', message);
  }
}

/** Something that the call needs is not installed or cannot be reached. The message says what to do. */
export class UnavailableError extends FragtreeError {
  constructor(message: string) {
    super('unavailable', message);
  }
}

/** The caller cancelled the work. */
export class AbortError extends FragtreeError {
  constructor(message = 'The operation was aborted') {
    super('aborted', message);
  }
}

/** A pool has no room for another job. */
export class QueueFullError extends FragtreeError {
  constructor(message: string) {
    super('queue-full', message);
  }
}
