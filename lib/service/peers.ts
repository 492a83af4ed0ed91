import { createRequire } from 'node:module';
import { UnavailableError } from '../support/errors.js';

const require = createRequire(import.meta.url);
const manifest = require('../../package.json') as { peerDependencies: Record<string, string> };

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Throws, with the command that helps, unless these optional peer dependencies are installed. */
export function requirePeers(feature: string, names: readonly string[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const packages = missing.map((name) => `${name}@${/\d+/.exec(manifest.peerDependencies[name])}`).join(' ');
  throw new UnavailableError(
    `${feature} needs ${missing.join(' and ')}. Run \`npm install ${packages}\` (with -g if fragtree is installed globally).`,
  );
}
