#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { AbortError, FragtreeError, OptionError } from '../support/errors.js';
import { VERSION } from '../support/version.js';
import { expandWildcards } from './wildcards.js';

interface CommandModule {
  define(command: Command): void;
}

const COMMANDS: Record<string, () => Promise<CommandModule>> = {
  identify: () => import('./identify.js'),
  fit: () => import('./fit.js'),
  page: () => import('./page.js'),
  solve: () => import('./solve.js'),
  export: () => import('./export.js'),
  generate: () => import('./generate.js'),
  reduce: () => import('./reduce.js'),
  serve: () => import('./serve.js'),
  worker: () => import('./worker.js'),
};

/** An argument that takes several values is a list of files. */
function expandFileLists(command: Command): void {
  command.processedArgs = command.processedArgs.map((value) => (Array.isArray(value) ? expandWildcards(value) : value));
}

/** Loads only the command that is called, to keep start-up short; help needs them all. */
async function buildProgram(called: string): Promise<Command> {
  const program = new Command('fragtree')
    .description('Molecular formulas and exact fragmentation trees from tandem mass spectra')
    .version(VERSION)
    .exitOverride();
  for (const name of Object.hasOwn(COMMANDS, called) ? [called] : Object.keys(COMMANDS)) {
    (await COMMANDS[name]()).define(program.command(name));
  }
  if (process.platform === 'win32') program.hook('preAction', (_, command) => expandFileLists(command));
  return program;
}

function reportFailure(error: unknown): void {
  // Standard input may still be open, and would keep the process alive.
  if (error instanceof AbortError) process.exit(130);
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof FragtreeError) {
    console.error(`fragtree: ${error.message}`);
    process.exitCode = error instanceof OptionError ? 2 : 1;
  } else {
    throw error;
  }
}

// The build turns this file into CommonJS, which cannot await here. Should the work stall with nothing left to wait
// for, the process must still not end as if all were well.
const STALLED = 13;
const failStalled = (): void => {
  process.exitCode ??= STALLED;
};
process.once('beforeExit', failStalled);
buildProgram(process.argv[2])
  .then((program) => program.parseAsync())
  .catch(reportFailure)
  .finally(() => process.off('beforeExit', failStalled));
