import { byId } from '../formats/report/browser/dom.js';
import { VERSION } from '../support/version.js';
import { JobForm } from './form.js';
import { RunView } from './run-view.js';

byId('run').textContent = `version ${VERSION}`;
const view = new RunView();
new JobForm((job) => view.start(job));
