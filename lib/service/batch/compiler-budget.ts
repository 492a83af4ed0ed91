/** Bytes of bytecode that a function runs between two looks at whether to optimise it; fifteen times the default. */
const INTERRUPT_BUDGET = 1_000_000;

/**
 * Makes Node 20 optimise only the hottest functions. By default it compiles hundreds that are merely warm, on helper
 * threads, which takes over a third of the processor time of a batch of some hundred compounds.
 *
 * This holds for the whole process, so it is for the command alone. Call it once all threads have loaded their code: a
 * changed flag makes Node discard the cached bytecode of its own modules.
 */
export async function optimiseSparingly(): Promise<void> {
  // Later versions of V8 have other tiers, and would complain of the flag.
  if (!process.versions.node.startsWith('20.')) return;
  (await import('node:v8')).setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);
}
