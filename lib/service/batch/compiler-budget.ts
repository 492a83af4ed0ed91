const FLAGS = [
  // Bytes of bytecode that a function runs between two looks at whether to optimise it; three times the default.
  '--interrupt-budget=200000',
  // These two keep the compiler's graphs small.
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-loop-peeling',
  // Simple machine code from the first call on, in the place of the interpreter.
  '--always-sparkplug',
];

/**
 * Makes Node 20 optimise fewer functions, and each with less effort. By default it compiles hundreds that are merely
 * warm, on helper threads, which takes over a third of the processor time of a batch of some hundred compounds.
 *
 * This holds for the whole process, so it is for the command alone. Call it once a thread has loaded its code, by when
 * the others have started too: a changed flag makes Node discard the cached bytecode of its own modules.
 */
export async function optimiseSparingly(): Promise<void> {
  // Later versions of V8 have other tiers, and would complain of the flags.
  if (!process.versions.node.startsWith('20.')) return;
  (await import('node:v8')).setFlagsFromString(FLAGS.join(' '));
}
