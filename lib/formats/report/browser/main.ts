import type { ReportRow, ReportRun } from '../data.js';
import { byId, readData } from './dom.js';
import { ResultsView } from './results-view.js';

const [run] = readData<ReportRun>('run');
const names = run.files.map((file) => file.split(/[/\\]/).at(-1)).join(', ');
byId('files').textContent = names;
byId('files').title = run.files.join('\n');
byId('run').textContent = `version ${run.version} · ${run.settings}`;
byId('incomplete').hidden = byId('complete') !== null;
document.title = `${names} · fragtree`;

new ResultsView().add(readData<ReportRow>('compound'));
