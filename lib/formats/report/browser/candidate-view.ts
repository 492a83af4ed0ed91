import type { ScoreTerms, TreeNode } from '../../../identify/result.js';
import { customaryFormula } from '../../drawing/customary-formula.js';
import { escapeMarkup } from '../../drawing/markup.js';
import { fixed, percent, REASONS, signed } from '../../drawing/wording.js';
import type { ReportCandidate, ReportPeak } from '../data.js';
import { byId, type Column, cellsHtml, formulaHtml, headingHtml, lightOnly, numberAt } from './dom.js';
import { type PlottedPeak, SpectrumView } from './spectrum-view.js';
import { TreeView } from './tree-view.js';

interface PeakRow extends PlottedPeak {
  readonly fragment?: TreeNode;
  readonly reason: string;
}

/** Of a spectrum with more peaks, the list leaves out the weakest unexplained ones. */
const MOST_LISTED_PEAKS = 1000;

const PEAK_COLUMNS: readonly Column<PeakRow>[] = [
  { title: 'm/z', style: 'number', html: ({ mz }) => fixed(mz, 4) },
  { title: 'Intensity', style: 'number', html: ({ intensity }) => escapeMarkup(percent(intensity)) },
  {
    title: 'Explanation',
    html: ({ ion, reason }) => (ion ? `<b>${formulaHtml(ion)}</b>` : `<span class="quiet">${reason}</span>`),
  },
  // The root's error is that of the precursor, not of this peak.
  { title: 'ppm', style: 'number', html: ({ fragment }) => (fragment?.loss ? signed(fragment.massErrorPpm, 1) : '') },
];

/** The weightiest first: not all fit without scrolling. */
function termsHtml(...groups: ScoreTerms[]): string {
  const chips = groups
    .flatMap((terms) => Object.entries(terms))
    .filter(([, value]) => Math.abs(value) >= 0.005)
    .sort(([, a], [, b]) => Math.abs(b) - Math.abs(a))
    .map(
      ([name, value]) =>
        `<span class="term${value < 0 ? ' negative' : ''}">${escapeMarkup(name)} ${signed(value, 2)}</span>`,
    );
  return `<div>${chips.join('')}</div>`;
}

function nodeHtml(node: TreeNode): string {
  const facts = [
    `<b>${formulaHtml(node.ionFormula)}</b>`,
    node.loss === null ? 'precursor' : `loss of ${formulaHtml(customaryFormula(node.loss))}`,
    `calculated ${fixed(node.calculatedMz, 4)} (${signed(node.massErrorPpm, 1)} ppm)`,
    `score ${fixed(node.score + node.lossScore, 2)}`,
  ];
  return facts.join(' · ') + termsHtml(node.terms, node.lossTerms);
}

function peakRows(peaks: readonly ReportPeak[], candidate: ReportCandidate | undefined): PeakRow[] {
  const nodes = new Map(candidate?.tree.map(({ peak }, node) => [peak, node]));
  return peaks.map(([mz, intensity], at) => {
    const node = nodes.get(at);
    const fragment = node === undefined ? undefined : candidate?.tree[node];
    const reason = candidate?.reasons[at];
    return { mz, intensity, node, fragment, ion: fragment?.ionFormula, reason: reason ? REASONS[reason] : '' };
  });
}

/** One candidate's spectrum, list of peaks and tree. Pointing at a peak or a node in one lights it in all. */
export class CandidateView {
  private readonly spectrum = new SpectrumView((peak) => this.pointAtPeak(peak));
  private readonly tree = new TreeView((node) => this.pointAtNode(node));
  private readonly list = byId<HTMLTableElement>('peaks');
  private candidate: ReportCandidate | undefined;
  private peaks: readonly PeakRow[] = [];

  constructor() {
    this.list.createTHead().innerHTML = headingHtml(PEAK_COLUMNS);
    this.list.addEventListener('pointerover', (event) => this.pointAtPeak(numberAt(event, 'peak')));
    this.list.addEventListener('pointerleave', () => this.pointAtPeak(undefined));
  }

  show(peaks: readonly ReportPeak[], candidate: ReportCandidate | undefined, precursorMz: number | null): void {
    this.candidate = candidate;
    this.peaks = peakRows(peaks, candidate);
    this.spectrum.show(this.peaks, precursorMz);
    this.tree.show(candidate);
    this.drawList();
    this.pointAtNode(undefined);
  }

  /** From the precursor down, as the tree is read. */
  private drawList(): void {
    const threshold = this.peaks.map((peak) => peak.intensity).sort((a, b) => b - a)[MOST_LISTED_PEAKS] ?? -1;
    const rows = this.peaks.flatMap((peak, at) =>
      peak.fragment || peak.intensity > threshold
        ? [`<tr data-peak="${at}">${cellsHtml(PEAK_COLUMNS, peak)}</tr>`]
        : [],
    );
    const hidden = this.peaks.length - rows.length;
    const note = hidden > 0 ? `<tr><td colspan="4" class="quiet">${hidden} weaker peaks are not listed</td></tr>` : '';
    this.list.tBodies[0].innerHTML = rows.reverse().join('') + note;
  }

  private pointAtNode(node: number | undefined): void {
    this.tree.light(node, false);
    this.lightPeak(node === undefined ? undefined : (this.candidate?.tree[node].peak ?? undefined), node);
  }

  private pointAtPeak(peak: number | undefined): void {
    const node = peak === undefined ? undefined : this.peaks[peak].node;
    this.tree.light(node, true);
    this.lightPeak(peak, node);
  }

  private lightPeak(peak: number | undefined, node: number | undefined): void {
    this.spectrum.light(peak);
    lightOnly(this.list, `[data-peak="${peak}"]`);
    byId('inspector').innerHTML = this.describe(peak, node);
  }

  private describe(peak: number | undefined, node: number | undefined): string {
    const { candidate } = this;
    if (!candidate) return '';
    if (node !== undefined) return nodeHtml(candidate.tree[node]);
    if (peak !== undefined)
      return `<b>m/z ${fixed(this.peaks[peak].mz, 4)}</b> · unexplained: ${this.peaks[peak].reason}`;
    const proof = candidate.optimal
      ? ' (its best tree, proven)'
      : ` (not proven; at most ${fixed(candidate.upperBound, 2)})`;
    return `<b>${formulaHtml(candidate.formula)}</b> · score ${fixed(candidate.score, 2)}${proof}${termsHtml(candidate.terms)}`;
  }
}
