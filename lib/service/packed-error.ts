import {
  AbortError,
  type ErrorCode,
  FragtreeError,
  InputError,
  LimitError,
  OptionError,
  QueueFullError,
  type SourcePosition,
  UnavailableError,
} from '../support/errors.js';

/** An error as plain data. Threads and Redis would otherwise lose its class and its fields. */
export interface PackedError extends SourcePosition {
  readonly code: ErrorCode;
  /** Without the position. */
  readonly reason: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function packError(error: unknown): PackedError {
  if (error instanceof InputError)
    return { code: error.code, reason: error.reason, file: error.file, line: error.line };
  return { code: error instanceof FragtreeError ? error.code : 'internal', reason: messageOf(error) };
}

export function unpackError({ code, reason, file, line }: PackedError): FragtreeError {
  switch (code) {
    case 'bad-input':
      return new InputError(reason, { file, line });
    case 'too-large':
      return new LimitError(reason, { file, line });
    case 'bad-option':
      return new OptionError(reason);
    case 'unavailable':
      return new UnavailableError(reason);
    case 'aborted':
      return new AbortError(reason);
    case 'queue-full':
      return new QueueFullError(reason);
    default:
      return new FragtreeError('internal', reason);
  }
}
