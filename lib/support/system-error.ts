import { getSystemErrorMap } from 'node:util';

/** An error of the operating system, such as a missing file or a full disk. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** The cause alone, such as `no such file or directory`, without the call and the path that Node adds. */
export function describeSystemError(error: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}
