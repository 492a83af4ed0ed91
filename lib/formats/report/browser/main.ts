import type { ReportRow, ReportRun } from '../data.js';
import { CompoundTable } from './compound-table.js';
import { CompoundView } from './compound-view.js';
import { byId, readData } from './dom.js';

const [run] = readData<ReportRun>('run');
const names = run.files.map((file) => file.split(/[/\\]/).at(-1)).join(', ');
byId('files').textContent = names;
byId('files').title = run.files.join('\n');
byId('run').textContent = `version ${run.version} · ${run.settings}`;
byId('incomplete').hidden = byId('complete') !== null;
document.title = `${names} · fragtree`;

const view = new CompoundView();
new CompoundTable((row) => void view.show(row)).add(readData<ReportRow>('compound'));
