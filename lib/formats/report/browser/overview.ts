import { groupBy } from '../../../support/lists.js';
import { FONT_FAMILY, px, svgText } from '../../drawing/svg-text.js';
import { counted, fixed, percent } from '../../drawing/wording.js';
import type { ReportRow } from '../data.js';
import { isDoubtful } from './attention.js';
import { TICK, ticks } from './axes.js';
import { byId, shortId } from './dom.js';

interface Point {
  readonly row: ReportRow;
  readonly minutes: number;
  readonly mz: number;
}

type Range = readonly [low: number, high: number];
type Position = readonly [x: number, y: number];

const MARGIN = { left: 48, right: 44, top: 8, bottom: 22 };
const RADIUS = 3;
const POINTER_REACH = 8;
const SHORTEST_DRAG = 6;
/** Of more in view, the surest are drawn. */
const MOST_POINTS = 6000;

function rangeOf(values: readonly number[], leastMargin: number): Range {
  const low = values.reduce((least, value) => Math.min(least, value), Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), 0);
  const margin = Math.max(leastMargin, 0.04 * (high - low));
  return [low - margin, high + margin];
}

function describe({ row: { index, id, best, molecule }, minutes, mz }: Point): string {
  const answer = best && `${best.formula} ${best.adduct} (${percent(best.confidence)})`;
  const facts = [shortId(id ?? `Compound ${index}`), `m/z ${fixed(mz, 4)}`, `${fixed(minutes, 2)} min`];
  return [...facts, answer, molecule, best?.known?.[0]].filter(Boolean).join(' · ');
}

/** The run as m/z against time, with the ions of each molecule joined. A click opens a compound, and dragging zooms. */
export class Overview {
  private readonly area = byId('overview');
  private points: readonly Point[] = [];
  private drawn: readonly Point[] = [];
  private zoom: readonly [Range, Range] | undefined;
  private view: readonly [minutes: Range, mz: Range] = [
    [0, 1],
    [0, 1],
  ];
  private size = { width: 0, height: 0 };
  private selected: ReportRow | undefined;
  private dragStart: Position | undefined;

  constructor(onChoose: (row: ReportRow) => void) {
    const positionOf = ({ clientX, clientY }: MouseEvent): Position => {
      const { left, top } = this.area.getBoundingClientRect();
      return [clientX - left, clientY - top];
    };
    this.area.addEventListener('pointerdown', (event) => {
      this.dragStart = positionOf(event);
      this.area.setPointerCapture(event.pointerId);
    });
    this.area.addEventListener('pointermove', (event) => {
      if (this.dragStart) this.showBrush(this.dragStart, positionOf(event));
      else this.tell(this.pointNear(positionOf(event)));
    });
    this.area.addEventListener('pointerup', (event) => {
      const [start, end] = [this.dragStart ?? positionOf(event), positionOf(event)];
      this.dragStart = undefined;
      this.showBrush(end, end);
      const point = this.pointNear(end);
      if (Math.abs(start[0] - end[0]) >= SHORTEST_DRAG) this.zoomTo(start, end);
      else if (point) onChoose(point.row);
    });
    this.area.addEventListener('pointerleave', () => this.tell(undefined));
    this.area.addEventListener('dblclick', () => {
      this.zoom = undefined;
      this.draw();
    });
    new ResizeObserver(() => this.draw()).observe(this.area);
  }

  /** It is hidden unless two compounds have a time. */
  show(rows: readonly ReportRow[]): void {
    this.points = rows.flatMap((row) =>
      row.retentionTime && row.precursorMz ? [{ row, minutes: row.retentionTime / 60, mz: row.precursorMz }] : [],
    );
    if (rows.length === 0) this.zoom = undefined;
    byId('overview-panel').hidden = this.points.length < 2;
    byId('joined-key').hidden = rows.every(({ molecule }) => !molecule);
    this.draw();
  }

  select(row: ReportRow | undefined): void {
    this.selected = row;
    for (const element of this.area.querySelectorAll('.marked')) element.classList.remove('marked', 'chosen');
    const own = `[data-index="${row?.index}"]`;
    for (const element of this.area.querySelectorAll(`${own}, [data-molecule="${row?.molecule}"]`)) {
      element.classList.add('marked');
      element.classList.toggle('chosen', element.matches(own));
      // What is drawn last lies on top.
      element.parentNode?.append(element);
    }
  }

  private draw(): void {
    this.size = { width: this.area.clientWidth, height: this.area.clientHeight };
    const { points, size } = this;
    if (size.width === 0 || points.length === 0) return;
    this.view = this.zoom ?? [
      rangeOf(
        points.map(({ minutes }) => minutes),
        0.1,
      ),
      rangeOf(
        points.map(({ mz }) => mz),
        10,
      ),
    ];
    const [[early, late], [light, heavy]] = this.view;
    const inView = points.filter(
      ({ minutes, mz }) => minutes >= early && minutes <= late && mz >= light && mz <= heavy,
    );
    const sureness = ({ row }: Point): number => (row.best ? (row.best.confidence ?? 1) : -1);
    this.drawn = inView.sort((a, b) => sureness(a) - sureness(b)).slice(-MOST_POINTS);
    const left = inView.length - this.drawn.length;
    byId('overview-rest').textContent = left > 0 ? `zoom in for ${counted(left, 'more compound')}` : '';
    const body = `${this.axes()}<g>${this.joins()}</g><g>${this.drawn.map((point) => this.circle(point)).join('')}</g>`;
    const frame = `width="${size.width}" height="${size.height}" font-family="${FONT_FAMILY}"`;
    this.area.innerHTML = `<svg ${frame} role="img" aria-label="m/z against time">${body}<rect class="brush"/></svg>`;
    this.select(this.selected);
  }

  private axes(): string {
    const { width, height } = this.size;
    const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
    const times = ticks(...this.view[0], width / 110).map((minutes) => {
      const x = this.x(minutes);
      return `<path class="grid" d="M${px(x)} ${MARGIN.top}V${bottom}"/>${svgText(String(minutes), x, height - 7, TICK)}`;
    });
    const masses = ticks(...this.view[1], height / 35).map((mz) => {
      const label = svgText(String(mz), MARGIN.left - 6, this.y(mz) + 4, { ...TICK, anchor: 'end' });
      return `<path class="grid" d="M${MARGIN.left} ${px(this.y(mz))}H${right}"/>${label}`;
    });
    const units = svgText('min', right + 26, height - 7, TICK) + svgText('m/z', 22, height - 7, TICK);
    return times.join('') + masses.join('') + units;
  }

  private joins(): string {
    const molecules = groupBy(this.drawn, ({ row }) => row.molecule);
    return [...molecules]
      .filter(([name, points]) => name && points.length > 1)
      .map(([name, points]) => {
        const corners = points
          .sort((a, b) => Math.round(a.mz) - Math.round(b.mz) || a.minutes - b.minutes)
          .map(({ minutes, mz }) => `${px(this.x(minutes))},${px(this.y(mz))}`);
        return `<polyline data-molecule="${name}" points="${corners.join(' ')}"/>`;
      })
      .join('');
  }

  private circle({ row, minutes, mz }: Point): string {
    const style = row.best === null ? 'unanswered' : isDoubtful(row) ? 'doubtful' : 'likely';
    const names = `data-index="${row.index}"${row.molecule ? ` data-molecule="${row.molecule}"` : ''}`;
    return `<circle class="${style}" ${names} cx="${px(this.x(minutes))}" cy="${px(this.y(mz))}" r="${RADIUS}"/>`;
  }

  private x(minutes: number): number {
    const [low, high] = this.view[0];
    return MARGIN.left + ((minutes - low) / (high - low)) * (this.size.width - MARGIN.left - MARGIN.right);
  }

  private y(mz: number): number {
    const [low, high] = this.view[1];
    return MARGIN.top + ((high - mz) / (high - low)) * (this.size.height - MARGIN.top - MARGIN.bottom);
  }

  private pointNear([x, y]: Position): Point | undefined {
    let [nearest, least]: [Point | undefined, number] = [undefined, POINTER_REACH];
    for (const point of this.drawn) {
      const distance = Math.hypot(this.x(point.minutes) - x, this.y(point.mz) - y);
      if (distance <= least) [nearest, least] = [point, distance];
    }
    return nearest;
  }

  private tell(point: Point | undefined): void {
    byId('pointed').textContent = point ? describe(point) : '';
    this.area.style.cursor = point ? 'pointer' : '';
  }

  private showBrush([x1, y1]: Position, [x2, y2]: Position): void {
    const box = { x: Math.min(x1, x2), y: Math.min(y1, y2), width: Math.abs(x1 - x2), height: Math.abs(y1 - y2) };
    for (const [name, value] of Object.entries(box))
      this.area.querySelector('.brush')?.setAttribute(name, String(value));
  }

  /** A flat drag zooms in time only. */
  private zoomTo(start: Position, end: Position): void {
    const between = (axis: 0 | 1, place: (value: number) => number): Range => {
      const [low, high] = this.view[axis];
      const [a, b] = [start, end].map(
        (at) => low + ((at[axis] - place(low)) / (place(high) - place(low))) * (high - low),
      );
      return Math.abs(a - b) < 1e-3 ? this.view[axis] : [Math.min(a, b), Math.max(a, b)];
    };
    const isFlat = Math.abs(start[1] - end[1]) < SHORTEST_DRAG;
    this.zoom = [between(0, (minutes) => this.x(minutes)), isFlat ? this.view[1] : between(1, (mz) => this.y(mz))];
    this.draw();
  }
}
