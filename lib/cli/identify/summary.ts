import { counted } from '../../formats/drawing/wording.js';
import type { Outline } from '../../service/batch/rows.js';
import { say } from '../say.js';

/** Of each kind. The output has them all. */
const MOST_MESSAGES = 10;

/** Tells on standard error what went wrong in a batch, without flooding it. */
export class Summary {
  failed = 0;
  private compounds = 0;
  private outOfTime = 0;
  /** Warnings that differ only in their numbers are of one kind, and the first stands for all. */
  private readonly warnings = new Map<string, { first: string; count: number }>();
  private readonly isSilent: boolean;

  /** It is silent where the user reads the same in the output. */
  constructor(isSilent: boolean) {
    this.isSilent = isSilent;
  }

  add({ status, message, warnings }: Outline): void {
    this.compounds++;
    if (status === 'time-limit') this.outOfTime++;
    if (status === 'error' && ++this.failed <= MOST_MESSAGES && !this.isSilent) say(message ?? status);
    for (const warning of warnings) {
      const kind = warning.replace(/[\d.]+/g, '0');
      const known = this.warnings.get(kind);
      if (known) known.count++;
      else if (this.warnings.size < MOST_MESSAGES) this.warnings.set(kind, { first: warning, count: 1 });
    }
  }

  print(): void {
    if (this.isSilent) return;
    for (const { first, count } of this.warnings.values())
      say(`note: ${first}${count > 1 ? ` (and ${count - 1} like it)` : ''}`);
    const all = counted(this.compounds, 'compound');
    if (this.outOfTime > 0) say(`${this.outOfTime} of ${all} ran out of time`);
    if (this.failed > 0) say(`${this.failed} of ${all} failed; the output has each reason`);
  }
}
