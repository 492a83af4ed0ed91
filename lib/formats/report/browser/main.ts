import type { ReportRow, ReportRun } from '../data.js';
import { CompoundTable } from './compound-table.js';
import { CompoundView } from './compound-view.js';
import { byId } from './dom.js';

function readData<Data>(kind: string): Data[] {
  return [...document.querySelectorAll(`script.${kind}`)].flatMap((element) => {
    try {
      return [JSON.parse(element.textContent ?? '') as Data];
    } catch {
      // The last line of a file that was cut short. The page says that it is incomplete.
      return [];
    }
  });
}

const [run] = readData<ReportRun>('run');
const names = run.files.map((file) => file.split(/[/\\]/).at(-1)).join(', ');
byId('files').textContent = names;
byId('files').title = run.files.join('\n');
byId('run').textContent = `version ${run.version} · ${run.settings}`;
byId('incomplete').hidden = byId('complete') !== null;
document.title = `${names} · fragtree`;

const view = new CompoundView();
new CompoundTable(readData<ReportRow>('compound'), (row) => void view.show(row));
