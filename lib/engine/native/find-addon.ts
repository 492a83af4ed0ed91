import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

function usesGlibc(): boolean {
  try {
    return /\/libc(?:\.so\.6|-2\.\d+\.so)\b/.test(readFileSync('/proc/self/maps', 'latin1'));
  } catch {
    // Without /proc. A report takes milliseconds, so it is not the first choice.
    return 'glibcVersionRuntime' in (process.report.getReport() as { header: object }).header;
  }
}

/** Such as `win32-x64` or `linux-arm64-musl`: the folder in `prebuilds/` that fits. */
export function systemName(): string {
  const { platform, arch } = process;
  return platform === 'linux' ? `linux-${arch}-${usesGlibc() ? 'glibc' : 'musl'}` : `${platform}-${arch}`;
}

export type Found = { readonly binary: unknown } | { readonly fault: string };

const MISSING = 'is missing';

function tryFile(file: string, version: string, fingerprint: string | undefined): Found {
  if (!existsSync(file)) return { fault: MISSING };
  try {
    const binary = createRequire(file)(file) as { version?: string; fingerprint?: string };
    if (binary.version === version) {
      const fits = fingerprint === undefined || binary.fingerprint === fingerprint;
      return fits ? { binary } : { fault: 'was built from other sources than dist/' };
    }
    return { fault: `is of ${binary.version ? `version ${binary.version}` : 'an earlier version'}, not ${version}` };
  } catch (error) {
    const reason = (error as Error).message.replaceAll(`${file}: `, '').replace(/\s+/g, ' ').trim();
    return { fault: `gives "${reason}"` };
  }
}

/** Of the sources that dist/ was built beside. A clone whose dist/ is not built yet has none. */
function readFingerprint(root: string): string | undefined {
  const file = join(root, 'dist/engine/native/fingerprint.txt');
  return existsSync(file) ? readFileSync(file, 'latin1') : undefined;
}

/**
 * The addon of the package in `root`: a local build, or else the prebuilt one for this system, and only one of this
 * `version` and interface. A fault is the end of a sentence that starts with "The native addon", and tells all that was tried.
 */
export function findAddon(root: string, version: string): Found {
  const tried = new Map<string, string>();
  for (const folder of [() => join('build', 'Release'), () => join('prebuilds', systemName())]) {
    const file = join(folder(), 'fragtree.node');
    const found = tryFile(join(root, file), version, readFingerprint(root));
    if ('binary' in found) return found;
    tried.set(file, found.fault);
  }
  const summary = [...tried.values()].every((fault) => fault === MISSING) ? 'is not built' : 'does not load';
  return { fault: `${summary} (in ${root}, ${[...tried].map((attempt) => attempt.join(' ')).join(', and ')})` };
}
