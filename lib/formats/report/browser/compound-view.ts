import { describeLinks, KNOWN_CAVEAT } from '../../drawing/links.js';
import { escapeMarkup } from '../../drawing/markup.js';
import { fixed, percent, signed } from '../../drawing/wording.js';
import type { ReportCandidate, ReportDetail, ReportRow } from '../data.js';
import { CandidateView } from './candidate-view.js';
import {
  byId,
  type Column,
  cellsHtml,
  confidenceHtml,
  formulaHtml,
  headingHtml,
  markSelected,
  numberAt,
  onRowChoice,
  shortId,
} from './dom.js';
import { showIsotopes } from './isotope-view.js';

const COLUMNS: readonly Column<ReportCandidate>[] = [
  { title: '#', style: 'number', html: ({ rank }) => String(rank) },
  {
    title: 'Formula',
    html: ({ formula, known }) =>
      `<b>${formulaHtml(formula)}</b>${known?.length ? ' <span class="agrees" title="On the list of known formulas">✓</span>' : ''}`,
  },
  { title: 'Adduct', html: ({ adduct }) => formulaHtml(adduct) },
  { title: 'Score', style: 'number', html: ({ score }) => fixed(score, 2) },
  { title: 'Confidence', style: 'number', html: ({ confidence }) => confidenceHtml(confidence) },
  { title: 'ppm', style: 'number', html: ({ massErrorPpm }) => signed(massErrorPpm, 1) },
  { title: 'Peaks', style: 'number', html: ({ explainedPeaks }) => String(explainedPeaks) },
  { title: 'Intensity', style: 'number', html: ({ explainedIntensity }) => escapeMarkup(percent(explainedIntensity)) },
];

async function unpack(base64: string): Promise<ReportDetail> {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).json();
}

function notesHtml({ status, message, warnings }: ReportRow): string {
  const paragraph = (style: string, text: string): string => `<p class="${style}">${escapeMarkup(text)}</p>`;
  return [
    message === null ? '' : paragraph(`message ${status}`, message),
    ...warnings.map((warning) => paragraph('warning', warning)),
  ].join('');
}

function noneOfTheseHtml({ noneOfThese, candidates }: ReportDetail): string {
  if (noneOfThese === null) return '';
  const at = COLUMNS.findIndex(({ title }) => title === 'Confidence');
  const style = noneOfThese > (candidates[0]?.confidence ?? 0) ? 'differs' : 'quiet';
  const cells = `<td></td><td colspan="${at - 1}">None of these</td><td class="number">${confidenceHtml(noneOfThese)}</td>`;
  return `<tr id="none-of-these" class="${style}">${cells}<td colspan="${COLUMNS.length - at - 1}"></td></tr>`;
}

function proofOf({ status }: ReportRow, { links }: ReportCandidate): string {
  if (status !== 'optimal') return '';
  const claim = links
    ? 'Each tree is proven to be the best of its formula'
    : 'It is proven that no other candidate scores higher';
  return `<p id="proof" class="quiet">${claim}. Whether a formula is right is a matter for its confidence.</p>`;
}

/** What speaks for a candidate from outside its spectrum, and what its score proves. */
function evidenceHtml(row: ReportRow, candidate: ReportCandidate): string {
  const names = escapeMarkup(candidate.known?.join(' | ') ?? '');
  const links = describeLinks(candidate).map(({ link: { index }, text }) =>
    index === null ? escapeMarkup(text) : `<button type="button" data-open="${index}">${escapeMarkup(text)}</button>`,
  );
  return [
    names && `<p><b>Known:</b> ${names} <span class="quiet">(${KNOWN_CAVEAT})</span></p>`,
    links.length > 0 ? `<p><b>Links:</b> ${links.join(', ')}</p>` : '',
    proofOf(row, candidate),
  ].join('');
}

/** The chosen compound: its ranking and notes, and the chosen candidate's pictures. */
export class CompoundView {
  private readonly table = byId<HTMLTableElement>('candidates');
  private readonly pictures = new CandidateView();
  private wanted: ReportRow | undefined;
  private detail: ReportDetail | undefined;

  /** `open` is called with the index of a linked compound. */
  constructor(open: (index: number) => void) {
    byId('evidence').addEventListener('click', (event) => open(numberAt(event, 'open') ?? 0));
    this.table.createTHead().innerHTML = headingHtml(COLUMNS);
    onRowChoice(this.table.tBodies[0], (at) => this.choose(at));
  }

  async show(row: ReportRow): Promise<void> {
    this.wanted = row;
    const detail = await unpack(row.detail);
    // The user may have moved on meanwhile.
    if (this.wanted !== row) return;
    this.detail = detail;
    const facts = [
      row.precursorMz === null ? null : `m/z ${fixed(row.precursorMz, 4)}`,
      ...detail.changes,
      row.molecule,
      row.name,
    ];
    byId('title').title = row.id ?? `Compound ${row.index}`;
    byId('title').textContent = shortId(byId('title').title);
    byId('facts').textContent = byId('facts').title = facts.filter(Boolean).join(' · ');
    byId('notes').innerHTML = notesHtml(row);
    byId('origin').textContent = [detail.source, detail.settings].filter(Boolean).join(' · ');
    this.table.hidden = detail.candidates.length === 0;
    this.table.tBodies[0].innerHTML = detail.candidates
      .map((candidate, at) => `<tr data-key="${at}">${cellsHtml(COLUMNS, candidate)}</tr>`)
      .join('');
    this.table.createTFoot().innerHTML = noneOfTheseHtml(detail);
    this.choose(0);
  }

  private choose(at: number): void {
    markSelected(this.table.tBodies[0], at);
    const candidate = this.detail?.candidates[at];
    byId('evidence').innerHTML = candidate && this.wanted ? evidenceHtml(this.wanted, candidate) : '';
    // First, because the other pictures fit themselves to the room that is left.
    showIsotopes(this.detail?.isotopePattern ?? [], candidate?.isotopePattern ?? [], candidate?.charge);
    this.pictures.show(this.detail?.peaks ?? [], candidate, this.wanted?.precursorMz ?? null);
  }
}
