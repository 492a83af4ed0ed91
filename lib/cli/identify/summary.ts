import { counted } from '../../formats/drawing/wording.js';
import type { Outline } from '../../service/batch/rows.js';
import type { WarningCode } from '../../support/warnings.js';
import { say } from '../say.js';

/** Of errors, and of notes. The output has them all. */
const MOST_MESSAGES = 10;

/** Tells on standard error what went wrong in a batch, without flooding it. */
export class Summary {
  failed = 0;
  private compounds = 0;
  private outOfTime = 0;
  /** How many compounds have each kind of warning. The first message stands for all. */
  private readonly warnings = new Map<WarningCode, { first: string; count: number }>();
  private readonly isSilent: boolean;

  /** Where the user reads the messages in the output, it only counts the warnings. */
  constructor(isSilent: boolean) {
    this.isSilent = isSilent;
  }

  add({ status, message, warnings, warningCodes }: Outline): void {
    this.compounds++;
    if (status === 'time-limit') this.outOfTime++;
    if (status === 'error' && ++this.failed <= MOST_MESSAGES && !this.isSilent) say(message ?? status);
    for (const code of new Set(warningCodes)) {
      const { first = warnings[warningCodes.indexOf(code)], count = 0 } = this.warnings.get(code) ?? {};
      this.warnings.set(code, { first, count: count + 1 });
    }
  }

  print(): void {
    const kinds = [...this.warnings].sort(([, a], [, b]) => b.count - a.count);
    for (const [, { first, count }] of this.isSilent ? [] : kinds.slice(0, MOST_MESSAGES))
      say(`note: ${first}${count > 1 ? ` (and ${count - 1} like it)` : ''}`);
    if (kinds.length > 0 && (!this.isSilent || this.compounds > 1))
      say(`compounds with warnings: ${kinds.map(([code, { count }]) => `${count} ${code}`).join(', ')}`);
    if (this.isSilent) return;
    const all = counted(this.compounds, 'compound');
    if (this.outOfTime > 0) say(`${this.outOfTime} of ${all} ran out of time`);
    if (this.failed > 0) say(`${this.failed} of ${all} failed; the output has each reason`);
  }
}
