import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, dirname, extname, resolve } from 'node:path';
import { addon, addonFault } from '../../lib/engine/native/addon.js';
import { type Plot, svgOf } from './plot.js';
import { type Cell, markdownTable } from './table.js';

const FOLDER = new URL('../../docs/benchmarks/', import.meta.url);

function describeMachine(): string {
  const vectors = addonFault() === undefined ? addon().instructionSets().at(-1) : 'no addon';
  const processor = cpus()[0]?.model.trim() ?? process.arch;
  return `${processor}, ${availableParallelism()} cores, ${vectors}, ${process.platform}, Node.js ${process.versions.node}`;
}

/** The arguments without the folders above the data, which no reader has. All files of a kind become a pattern. */
function describeArguments(args: readonly string[]): string {
  const words = args.map((arg) => {
    if (!arg.includes('/') || !existsSync(arg)) return arg;
    if (statSync(arg).isDirectory()) return `${basename(resolve(arg))}/`;
    const [folder, extension] = [dirname(arg), extname(arg)];
    const siblings = readdirSync(folder).filter((name) => name.endsWith(extension));
    const isPattern = siblings.length > 1 && siblings.every((name) => args.includes(`${folder}/${name}`));
    return isPattern ? `${basename(folder)}/*${extension}` : basename(arg);
  });
  return words.filter((word, index) => word !== words[index - 1]).join(' ');
}

/** A suite's results as Markdown. Each part is printed at once; `finish` saves the whole if `--write` was given. */
export class Report {
  private readonly parts: string[] = [];
  private readonly plots: Plot[] = [];

  constructor(
    suite: string,
    title: string,
    private readonly args: readonly string[],
    private readonly page: string = suite,
  ) {
    this.paragraph(`# ${title}`);
    this.paragraph(`\`${`npm run bench -- ${suite} ${describeArguments(args)}`.trim()}\` on ${describeMachine()}.`);
  }

  heading(text: string): void {
    this.paragraph(`## ${text}`);
  }

  paragraph(text: string): void {
    this.parts.push(text);
    console.log(`${text}\n`);
  }

  table(header: readonly string[], rows: readonly (readonly Cell[])[]): void {
    this.paragraph(markdownTable(header, rows));
  }

  /** All plots of a suite go into one picture, at the end of its page. */
  plot(plot: Plot): void {
    this.plots.push(plot);
  }

  /** With `--write`, saves docs/benchmarks/PAGE.md and, if there are plots, PAGE.svg. */
  finish(): void {
    if (!this.args.includes('--write')) return;
    mkdirSync(FOLDER, { recursive: true });
    if (this.plots.length > 0) {
      writeFileSync(new URL(`${this.page}.svg`, FOLDER), svgOf(this.plots));
      this.parts.push(`![The figures above, as charts](${this.page}.svg)`);
    }
    writeFileSync(new URL(`${this.page}.md`, FOLDER), `${this.parts.join('\n\n')}\n`);
    console.error(`Wrote docs/benchmarks/${this.page}.md`);
  }
}
