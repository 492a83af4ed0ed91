import { fragmentNodes } from '../../drawing/fragment-nodes.js';
import { renderTree } from '../../drawing/render-tree.js';
import type { ReportCandidate } from '../data.js';
import { byId, formulaHtml, lightOnly, numberAt, saveFile } from './dom.js';

const ZOOM_STEP = 1.25;
const LARGEST_FIT = 1.2;
/** A large tree opens at this scale and scrolls, rather than being too small to read. */
const SMALLEST_LEGIBLE = 0.72;

/** The tree of one candidate, with zoom. */
export class TreeView {
  private readonly area = byId('tree');
  private candidate: ReportCandidate | undefined;
  private picture = '';
  private scale = 1;

  constructor(onPoint: (node: number | undefined) => void) {
    const point = (event: Event): void => onPoint(numberAt(event, 'node') ?? numberAt(event, 'edge'));
    this.area.addEventListener('pointerover', point);
    this.area.addEventListener('focusin', point);
    this.area.addEventListener('pointerleave', () => onPoint(undefined));
    byId('zoom-in').addEventListener('click', () => this.zoom(this.scale * ZOOM_STEP));
    byId('zoom-out').addEventListener('click', () => this.zoom(this.scale / ZOOM_STEP));
    byId('zoom-fit').addEventListener('click', () => this.zoom(this.fittingScale()));
    byId('save-tree').addEventListener('click', () => this.save());
  }

  show(candidate: ReportCandidate | undefined): void {
    this.candidate = candidate;
    this.picture = candidate ? renderTree({ nodes: fragmentNodes(candidate.tree) }, candidate.rows) : '';
    byId<HTMLButtonElement>('save-tree').disabled = !candidate;
    this.area.innerHTML = this.picture || '<p class="quiet">This compound has no tree.</p>';
    byId('tree-title').innerHTML = candidate
      ? `${formulaHtml(candidate.formula)} as ${formulaHtml(candidate.adduct)}`
      : '';
    for (const node of this.area.querySelectorAll('.node')) node.setAttribute('tabindex', '0');
    this.zoom(Math.max(SMALLEST_LEGIBLE, this.fittingScale()));
    this.reveal(this.area.querySelector('.node'));
  }

  /** Lights a node and the way to it from the root. With `reveal`, it also scrolls there. */
  light(node: number | undefined, reveal: boolean): void {
    const selectors = [`[data-node="${node}"]`];
    for (let at = node ?? null; at !== null; at = this.candidate?.tree[at].parent ?? null)
      selectors.push(`[data-edge="${at}"]`);
    const lit = lightOnly(this.area, selectors.join());
    if (reveal) this.reveal(lit.at(-1));
  }

  /** Unlike `scrollIntoView`, this never moves the page. */
  private reveal(node: Element | null | undefined): void {
    if (!node) return;
    const [box, view] = [node.getBoundingClientRect(), this.area.getBoundingClientRect()];
    if (box.top < view.top || box.bottom > view.bottom) this.area.scrollTop += box.top - view.top - view.height / 2;
    if (box.left < view.left || box.right > view.right) this.area.scrollLeft += box.left - view.left - view.width / 2;
  }

  private fittingScale(): number {
    const size = this.area.querySelector('svg')?.viewBox.baseVal;
    if (!size) return 1;
    return Math.min(LARGEST_FIT, (this.area.offsetWidth - 2) / size.width, (this.area.offsetHeight - 2) / size.height);
  }

  private zoom(scale: number): void {
    const svg = this.area.querySelector('svg');
    this.scale = Math.max(0.05, Math.min(4, scale));
    svg?.setAttribute('width', String(svg.viewBox.baseVal.width * this.scale));
    svg?.setAttribute('height', String(svg.viewBox.baseVal.height * this.scale));
  }

  private save(): void {
    if (this.candidate) saveFile(`${this.candidate.formula}.svg`, 'image/svg+xml', [this.picture]);
  }
}
