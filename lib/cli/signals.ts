const ENDING_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/**
 * Calls `listener` on Ctrl-C or SIGTERM, unless the returned function was called first. It listens once, so that a
 * second signal ends the process at once.
 */
export function onInterrupt(listener: () => void): () => void {
  function stopListening(): void {
    for (const name of ENDING_SIGNALS) process.off(name, interrupt);
  }
  function interrupt(): void {
    stopListening();
    listener();
  }
  for (const name of ENDING_SIGNALS) process.on(name, interrupt);
  return stopListening;
}

export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => onInterrupt(resolve));
}
