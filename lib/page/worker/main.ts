import type { Role, RunEvent } from '../messages.js';
import { conduct } from './conduct.js';
import { serveIdentify } from './identifiers.js';

const tell = (event: RunEvent): void => self.postMessage(event);

self.onmessage = ({ data: role }: MessageEvent<Role>) => {
  if (role.kind === 'identifier') serveIdentify(role.port);
  else conduct(role, tell).catch(({ message }: Error) => tell({ kind: 'failure', message }));
};
