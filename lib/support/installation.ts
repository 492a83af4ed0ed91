// The package's own files and dependencies, which a user's bundler leaves behind. The page has a substitute.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UnavailableError } from './errors.js';
import { VERSION } from './version.js';

export const HOW_TO_UNBUNDLE =
  'Mark the package as external (with esbuild, --external:fragtree), and install it beside the bundle.';

const OWN_FILE = /\/(?:lib|dist)\/support\/installation\.[jt]s$/;

function findFolder(): string | undefined {
  // A CommonJS bundle has no URL.
  const url: string | undefined = import.meta.url;
  if (OWN_FILE.test(url ?? '')) return fileURLToPath(new URL('../..', url));
  try {
    const fromBundle = createRequire(url ?? __filename);
    const manifest = fromBundle.resolve('fragtree/package.json');
    return fromBundle(manifest).version === VERSION ? dirname(manifest) : undefined;
  } catch {
    return undefined;
  }
}

let found: { readonly folder: string | undefined } | undefined;

function installedFolder(): string | undefined {
  found ??= { folder: findFolder() };
  return found.folder;
}

/** False only in a bundle that has no installation of this version within its reach. */
export function isInstalled(): boolean {
  return installedFolder() !== undefined;
}

/** @throws UnavailableError, which names `feature`, unless the package is installed. */
export function installedPath(feature: string, path = '.'): string {
  const folder = installedFolder();
  if (folder === undefined) throw new UnavailableError(`${feature} cannot run from a bundle alone. ${HOW_TO_UNBUNDLE}`);
  return join(folder, path);
}

/** Loads a dependency that needs files of its own, and so must stay out of bundles. */
export function requireInstalled(feature: string, name: string): unknown {
  return createRequire(installedPath(feature, 'package.json'))(name);
}
