import type { ReportRow } from '../data.js';
import { CompoundTable } from './compound-table.js';
import { CompoundView } from './compound-view.js';
import { Overview } from './overview.js';

/** The panels of the report and of the page, which all follow one chosen compound. */
export class ResultsView {
  private rows: readonly ReportRow[] = [];
  private readonly compound = new CompoundView((index) => this.table.open(index));
  private readonly overview = new Overview(({ index }) => this.table.open(index));
  private readonly table: CompoundTable = new CompoundTable((row) => {
    this.overview.select(row);
    void this.compound.show(row);
  });

  add(rows: readonly ReportRow[]): void {
    this.rows = this.rows.concat(rows);
    this.overview.show(this.rows);
    this.table.add(rows);
  }

  clear(): void {
    this.rows = [];
    this.overview.show([]);
    this.table.clear();
  }
}
