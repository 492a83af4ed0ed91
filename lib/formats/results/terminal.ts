import type { Candidate, IdentifyResult, TreeNode } from '../../identify/result.js';
import { childrenOf } from '../drawing/children.js';
import { customaryFormula } from '../drawing/customary-formula.js';
import { describeLinks, KNOWN_CAVEAT } from '../drawing/links.js';
import { printable } from '../drawing/markup.js';
import { fixed, percent, REASONS, signed } from '../drawing/wording.js';
import { describeChanges } from './changes.js';
import { type Compound, describeSettings, type Run } from './compound.js';

const STYLES = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33, blue: 36 };
type Style = keyof typeof STYLES;
type Paint = (style: Style, text: string) => string;

/** Text that may hold colours, with the width that it takes on the screen. */
interface Cell {
  readonly text: string;
  readonly width: number;
}

const INDENT = '  ';
const BAR_WIDTH = 8;
const BAR_EIGHTHS = ' ▏▎▍▌▋▊▉';
const LISTED_PEAKS = 6;

function cell(text: string, painted = text): Cell {
  return { text: painted, width: text.length };
}

/** `alignment` has an `l` or an `r` for each column. */
function table(heading: readonly string[], alignment: string, rows: readonly Cell[][], paint: Paint): string[] {
  const all = [heading.map((title) => cell(title, paint('faint', title))), ...rows];
  const widths = heading.map((_, column) => all.reduce((most, row) => Math.max(most, row[column].width), 0));
  const pad = ({ text, width }: Cell, column: number): string => {
    const space = ' '.repeat(widths[column] - width);
    return alignment[column] === 'r' ? space + text : text + space;
  };
  return all.map((row) => row.map(pad).join('  ').trimEnd());
}

function marksOf({ formula, known }: Candidate, statedFormula: string | null, paint: Paint): Cell {
  const text = [formula === statedFormula && '= stated', known?.length && 'known'].filter(Boolean).join(', ');
  return cell(text, paint('green', text));
}

function outsideEvidence(best: Candidate, paint: Paint): string[] {
  const links = describeLinks(best).map(({ text }) => text);
  return [
    ...(best.known?.length
      ? [`${paint('faint', `known (${KNOWN_CAVEAT}):`)} ${printable(best.known.join(' | '))}`]
      : []),
    ...(links.length > 0 ? [`${paint('faint', 'links:')} ${links.join(', ')}`] : []),
  ];
}

function ranking({ candidates, statedFormula, noneOfThese }: IdentifyResult, paint: Paint): string[] {
  const rows = candidates.map((candidate) => [
    cell(String(candidate.rank)),
    cell(candidate.formula, candidate.rank === 1 ? paint('bold', candidate.formula) : undefined),
    cell(candidate.adduct),
    cell(fixed(candidate.score, 2)),
    cell(percent(candidate.confidence)),
    cell(signed(candidate.massErrorPpm, 1)),
    cell(String(candidate.explainedPeaks)),
    cell(percent(candidate.explainedIntensity)),
    marksOf(candidate, statedFormula, paint),
  ]);
  if (noneOfThese !== null) {
    rows.push(
      ['', 'none of these', '', '', percent(noneOfThese), '', '', '', ''].map((text) =>
        cell(text, paint('faint', text)),
      ),
    );
  }
  const heading = ['#', 'formula', 'adduct', 'score', 'confidence', 'ppm', 'peaks', 'intensity', ''];
  return table(heading, 'rllrrrrrl', rows, paint);
}

function bar(share: number): string {
  const eighths = Math.ceil(Math.min(1, share) * BAR_WIDTH * 8);
  return ('█'.repeat(eighths >> 3) + BAR_EIGHTHS[eighths % 8]).trimEnd();
}

function treeRow(node: TreeNode, branch: string, paint: Paint): Cell[] {
  const loss = node.loss === null ? '' : `-${customaryFormula(node.loss)}`;
  return [
    cell(branch + node.ionFormula, paint('faint', branch) + paint('bold', node.ionFormula)),
    cell(loss, paint('yellow', loss)),
    cell(fixed(node.mz, 4)),
    cell(signed(node.massErrorPpm, 1)),
    cell(node.peak === null ? 'no peak' : percent(node.relativeIntensity)),
    cell(bar(node.relativeIntensity), paint('blue', bar(node.relativeIntensity))),
  ];
}

function drawTree(tree: readonly TreeNode[], paint: Paint): string[] {
  const children = childrenOf(tree);
  const rowsFrom = (at: number, branch: string, below: string): Cell[][] => [
    treeRow(tree[at], branch, paint),
    ...children[at].flatMap((child) => {
      const isLast = child === children[at].at(-1);
      return rowsFrom(child, below + (isLast ? '└─ ' : '├─ '), below + (isLast ? '   ' : '│  '));
    }),
  ];
  return table(['ion', 'loss', 'm/z', 'ppm', 'intensity', ''], 'llrrrl', rowsFrom(0, '', ''), paint);
}

/** The strongest few for each reason. JSON and the report list them all. */
function unexplainedPeaks({ unexplained }: Candidate, { peaks }: IdentifyResult, paint: Paint): string[] {
  return Object.entries(REASONS).flatMap(([reason, wording]) => {
    const all = unexplained.filter((peak) => peak.reason === reason);
    if (all.length === 0) return [];
    const listed = all.sort((a, b) => peaks[b.peak].intensity - peaks[a.peak].intensity).slice(0, LISTED_PEAKS);
    const masses = listed.sort((a, b) => a.mz - b.mz).map(({ mz }) => fixed(mz, 4));
    const more = all.length > listed.length ? ` and ${all.length - listed.length} more` : '';
    return [`${paint('faint', `unexplained (${wording}):`)} ${masses.join(', ')}${more}`];
  });
}

function headline({ index, name, result }: Compound, paint: Paint): string {
  const facts = [
    name,
    result.precursorMz === null ? null : `m/z ${fixed(result.precursorMz, 4)}`,
    ...describeChanges(result),
    result.molecule ?? null,
    result.statedFormula === null ? null : `stated ${result.statedFormula}`,
  ];
  // Green would read as "right", and a proof says nothing of that.
  const status =
    result.status === 'optimal' ? result.status : paint(result.status === 'error' ? 'red' : 'yellow', result.status);
  const title = paint('bold', printable(`[${index}] ${result.id ?? ''}`.trimEnd()));
  return [title, ...facts.flatMap((fact) => (fact === null ? [] : [printable(fact)])), status].join(' · ');
}

function painter(colors: boolean): Paint {
  return (style, text) => (colors && text !== '' ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** For people: the ranking, and the best candidate's tree. */
export function formatText(compound: Compound, colors: boolean): string {
  const paint = painter(colors);
  const { result } = compound;
  const [best] = result.candidates;
  const notes = [
    ...(result.message === null ? [] : [printable(result.message)]),
    ...result.warnings.map((warning) => `${paint('yellow', 'note:')} ${printable(warning)}`),
  ];
  const sections = best
    ? [
        ranking(result, paint),
        outsideEvidence(best, paint),
        drawTree(best.tree, paint),
        unexplainedPeaks(best, result, paint),
      ]
    : [];
  const body = [...notes, ...sections.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : []))];
  return `${[headline(compound, paint), ...body.map((line) => line && INDENT + line)].join('\n')}\n\n`;
}

export function textFooter(run: Run, colors: boolean): string {
  return `${painter(colors)('faint', printable(`fragtree ${run.version} · ${describeSettings(run)}`))}\n`;
}
