/** A system for which the package carries an addon. */
export interface Target {
  /** As the loader names the system, and so the addon's folder in `prebuilds/`. */
  readonly name: string;
  /** zig's name, with the oldest version that the addon runs on. */
  readonly triple: string;
  readonly cmakeSystem: 'Linux' | 'Darwin' | 'Windows';
}

export const TARGETS: readonly Target[] = [
  { name: 'linux-x64-glibc', triple: 'x86_64-linux-gnu.2.28', cmakeSystem: 'Linux' },
  { name: 'linux-arm64-glibc', triple: 'aarch64-linux-gnu.2.28', cmakeSystem: 'Linux' },
  { name: 'linux-x64-musl', triple: 'x86_64-linux-musl', cmakeSystem: 'Linux' },
  { name: 'linux-arm64-musl', triple: 'aarch64-linux-musl', cmakeSystem: 'Linux' },
  { name: 'darwin-x64', triple: 'x86_64-macos.11.0', cmakeSystem: 'Darwin' },
  { name: 'darwin-arm64', triple: 'aarch64-macos.11.0', cmakeSystem: 'Darwin' },
  { name: 'win32-x64', triple: 'x86_64-windows-gnu', cmakeSystem: 'Windows' },
];

/** All of them if there is no name. */
export function chooseTargets(names: readonly string[]): readonly Target[] {
  const known = TARGETS.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no target ${unknown}. Choose from ${known.join(', ')}.`);
  return names.length === 0 ? TARGETS : TARGETS.filter(({ name }) => names.includes(name));
}
