import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { OptionError } from '../support/errors.js';
import { outputFlag } from './flags.js';
import { writeDocument } from './output.js';

const PAGE = new URL('../../fragtree.html', import.meta.url);

export function define(command: Command): void {
  command
    .description('write fragtree.html, which identifies spectra in a browser, offline and with nothing installed')
    .addOption(outputFlag())
    .action(({ output }: { output?: string }) => {
      if (output === undefined && process.stdout.isTTY) throw new OptionError('Name a file, as in -o fragtree.html');
      return writeDocument(output, readFileSync(PAGE));
    });
}
