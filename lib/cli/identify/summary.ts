import { printable } from '../../formats/drawing/markup.js';
import { counted } from '../../formats/drawing/wording.js';
import type { IdentifyResult } from '../../identify/result.js';

/** Of each kind. The output has them all. */
const MOST_MESSAGES = 10;

export function say(message: string): void {
  process.stderr.write(`fragtree: ${printable(message)}\n`);
}

/** Tells on standard error what went wrong in a batch, without flooding it. */
export class Summary {
  failed = 0;
  private compounds = 0;
  private outOfTime = 0;
  private readonly warnings = new Map<string, number>();
  private readonly isSilent: boolean;

  /** It is silent where the user reads the same in the output. */
  constructor(isSilent: boolean) {
    this.isSilent = isSilent;
  }

  add({ status, message, warnings }: IdentifyResult): void {
    this.compounds++;
    if (status === 'time-limit') this.outOfTime++;
    if (status === 'error' && ++this.failed <= MOST_MESSAGES && !this.isSilent) say(message ?? status);
    for (const warning of warnings) {
      const count = this.warnings.get(warning) ?? 0;
      if (count > 0 || this.warnings.size < MOST_MESSAGES) this.warnings.set(warning, count + 1);
    }
  }

  print(): void {
    if (this.isSilent) return;
    for (const [warning, count] of this.warnings) say(`note on ${counted(count, 'compound')}: ${warning}`);
    const all = counted(this.compounds, 'compound');
    if (this.outOfTime > 0) say(`${this.outOfTime} of ${all} ran out of time`);
    if (this.failed > 0) say(`${this.failed} of ${all} failed; the output has each reason`);
  }
}
