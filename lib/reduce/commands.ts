import type { Kernel } from '../engine/reductions.js';

/** The commands that run no fixed kernel. */
type Control = 'nothing' | 'forget-bounds' | 'strengthen-forest-bound' | 'chosen-forest-bound';

export type Command = Kernel | Control;

/** The commands that run the kernel of their name, with the names that the paper's authors gave them. */
const KERNEL_ALIASES: Record<Kernel, readonly string[]> = {
  'child-bound': ['tim-vertex-ubs', 'calc-child-vertex-ubs'],
  'forest-bound': [],
  'unreachable-rule': ['reduce-unreach'],
  'upper-bound-rule': ['reduce-vub'],
};

/** The authors' scripts also read, sort and write the graph, which needs no command here. */
const CONTROL_NAMES: Record<Control, readonly string[]> = {
  nothing: ['none', 'nop', 'read', 'write', 'renumber-verts', 'unrenumber-verts', 'clear-slide-lbs'],
  'forget-bounds': ['clear-vertex-ubs'],
  'strengthen-forest-bound': ['enable-seb-vub-strength', 'enable-col-forest-vub-strength'],
  'chosen-forest-bound': ['seb-vertex-ubs', 'calc-col-forest-vertex-ubs'],
};

export const KERNELS = Object.keys(KERNEL_ALIASES) as Kernel[];

/** Every word that names a command. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ...KERNELS.map((kernel): [string, Command] => [kernel, kernel]),
  ...Object.entries({ ...KERNEL_ALIASES, ...CONTROL_NAMES }).flatMap(([command, names]) =>
    names.map((name): [string, Command] => [name, command as Command]),
  ),
]);

/** The paper's three schedules. Their names may stand in a script like commands. */
export const SCHEDULES: ReadonlyMap<string, string> = new Map([
  ['r1', '* ( forest-bound child-bound upper-bound-rule unreachable-rule )'],
]);
