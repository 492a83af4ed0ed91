import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function matcher(pattern: string): RegExp {
  const literal = pattern.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'isu');
}

function matches(pattern: string): string[] {
  const folder = dirname(pattern);
  if (!/[*?]/.test(pattern) || folder === pattern) return existsSync(pattern) ? [pattern] : [];
  const name = matcher(basename(pattern));
  // As in other shells, `*` leaves out hidden names, such as the `._a.mgf` that a Mac puts on a shared drive.
  const fits = (entry: string): boolean => name.test(entry) && (entry[0] !== '.' || basename(pattern)[0] === '.');
  return matches(folder).flatMap((parent) =>
    namesIn(parent).flatMap((entry) => (fits(entry) ? join(parent, entry) : [])),
  );
}

/**
 * Expands `*` and `?` in any part of each path, which the shells of Windows leave to the program. Letter case does not
 * matter there, and no name has either sign. A pattern that fits nothing stays, for the reader to report as missing.
 */
export function expandWildcards(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const found = matches(path);
    return found.length > 0 ? found : [path];
  });
}
