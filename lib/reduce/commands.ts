import type { ExchangeTable, Kernel } from '../engine/reductions.js';

/** The commands that run no fixed kernel. */
type Control = 'nothing' | 'forget-bounds' | 'strengthen-forest-bound' | 'chosen-forest-bound';

export type Command = Kernel | Control;

interface KernelInfo {
  readonly kind: 'upper-bound' | 'table' | 'rule';
  /** The tables that it cannot run without. */
  readonly reads?: readonly ExchangeTable[];
  /** Whether it is of no use before an upper bound has run. */
  readonly readsUpperBounds?: boolean;
  /** What the paper's authors call it. */
  readonly aliases: readonly string[];
}

/** The commands that run the kernel of their name. */
export const KERNEL_INFO: Readonly<Record<Kernel, KernelInfo>> = {
  'child-bound': { kind: 'upper-bound', aliases: ['tim-vertex-ubs', 'calc-child-vertex-ubs'] },
  'forest-bound': { kind: 'upper-bound', aliases: [] },
  'strong-forest-bound': { kind: 'upper-bound', aliases: [] },
  'anchor-bounds': { kind: 'table', aliases: ['DEBUG-calc-anchor-lbs', 'calc-anchor-lbs-new'] },
  'color-anchor-bounds': { kind: 'table', aliases: ['calc-anc-col-lbs'] },
  'slide-bounds': {
    kind: 'table',
    reads: ['color-anchor-bounds'],
    readsUpperBounds: true,
    aliases: ['calc-rec-slide-lbs'],
  },
  'unreachable-rule': { kind: 'rule', aliases: ['reduce-unreach'] },
  'upper-bound-rule': { kind: 'rule', readsUpperBounds: true, aliases: ['reduce-vub'] },
  'plain-slide-rule': { kind: 'rule', reads: ['slide-bounds'], aliases: ['reduce-slide'] },
  'slide-rule': { kind: 'rule', reads: ['anchor-bounds', 'slide-bounds'], aliases: ['reduce-slide-strong'] },
  'dominating-path-rule': { kind: 'rule', reads: ['anchor-bounds', 'slide-bounds'], aliases: ['reduce-dompath2'] },
  'subtree-advantage-rule': { kind: 'rule', reads: ['anchor-bounds'], aliases: ['reduce-colsubtree-adv'] },
  'implied-edge-rule': { kind: 'rule', readsUpperBounds: true, aliases: ['calc-implied-edges'] },
  'combine-colors': { kind: 'rule', aliases: ['reduce-combcol'] },
};

/** The authors' scripts also read, sort and write the graph, which needs no command here. */
const CONTROL_NAMES: Record<Control, readonly string[]> = {
  nothing: ['none', 'nop', 'read', 'write', 'renumber-verts', 'unrenumber-verts', 'clear-slide-lbs'],
  'forget-bounds': ['clear-vertex-ubs'],
  'strengthen-forest-bound': ['enable-seb-vub-strength', 'enable-col-forest-vub-strength'],
  'chosen-forest-bound': ['seb-vertex-ubs', 'calc-col-forest-vertex-ubs'],
};

export const KERNELS = Object.keys(KERNEL_INFO) as Kernel[];

function named(command: Command, names: readonly string[]): [string, Command][] {
  return names.map((name) => [name, command]);
}

/** Every word that names a command. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ...KERNELS.flatMap((kernel) => named(kernel, [kernel, ...KERNEL_INFO[kernel].aliases])),
  ...Object.entries(CONTROL_NAMES).flatMap(([control, names]) => named(control as Control, names)),
]);

/** The paper's three schedules. Their names may stand in a script like commands. */
export const SCHEDULES: ReadonlyMap<string, string> = new Map([
  ['r1', '* ( forest-bound child-bound upper-bound-rule unreachable-rule )'],
  ['r2', '* ( strong-forest-bound child-bound upper-bound-rule unreachable-rule )'],
  [
    'r3',
    `* ( r2 subtree-advantage-rule unreachable-rule slide-rule unreachable-rule dominating-path-rule implied-edge-rule )
     combine-colors`,
  ],
]);
