import { readData } from '../formats/report/browser/dom.js';
import { serveFiles } from './file-reading.js';
import type { Job, Role, RunEvent } from './messages.js';

/** Each holds the library and a graph of its own, and a browser's memory is limited. */
const MOST_IDENTIFIERS = 8;

/** A page that was opened from a file cannot load a worker by its URL, so the script is inside it. */
let scriptUrl: string | undefined;

/**
 * Starts a run, and returns the function that stops it. Without shared memory there is no cancel flag, so that function
 * ends the workers. No event follows it, nor the run's `end` or `failure`.
 */
export function startRun({ files, known, fields }: Job, listen: (event: RunEvent) => void): () => void {
  scriptUrl ??= URL.createObjectURL(new Blob(readData<string>('worker'), { type: 'text/javascript' }));
  const url = scriptUrl;
  const workers: Worker[] = [];
  const { port1: servingPort, port2: filePort } = new MessageChannel();
  serveFiles(known ? [...files, known] : files, servingPort);

  function stop(): void {
    for (const worker of workers.splice(0)) worker.terminate();
    servingPort.close();
  }

  function pass(event: RunEvent): void {
    if (workers.length === 0) return;
    if (event.kind === 'end' || event.kind === 'failure') stop();
    listen(event);
  }

  function start(role: Role, ports: MessagePort[]): void {
    const worker = new Worker(url);
    worker.onmessage = ({ data }: MessageEvent<RunEvent>) => pass(data);
    worker.onerror = ({ message }) => pass({ kind: 'failure', message: `A worker failed: ${message ?? 'no start'}` });
    worker.postMessage(role, ports);
    workers.push(worker);
  }

  const length = Math.min(MOST_IDENTIFIERS, navigator.hardwareConcurrency || 2);
  const channels = Array.from({ length }, () => new MessageChannel());
  const ports = channels.map(({ port1 }) => port1);
  const fileNames = files.map(({ name }) => name);
  start({ kind: 'conductor', fields, fileNames, knownName: known?.name, filePort, ports }, [filePort, ...ports]);
  for (const { port2 } of channels) start({ kind: 'identifier', port: port2 }, [port2]);
  return stop;
}
