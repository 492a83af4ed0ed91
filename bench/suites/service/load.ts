import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatSeconds, quantile } from '../../support/numbers.js';
import { COMMAND } from '../../support/processes.js';
import type { Report } from '../../support/report.js';
import type { Cell } from '../../support/table.js';
import { saturate, type Task, type Workload } from './workloads.js';

const MOST_REQUESTS = 20_000;

/** Sends tasks to one route, and tallies what comes back. Anything but a right answer or a 429 throws. */
class Client {
  private readonly agent = new Agent({ keepAlive: true, maxSockets: 256 });
  private readonly latencies: number[] = [];
  private refused = 0;
  private readonly start = performance.now();

  constructor(private readonly url: string) {}

  async send({ body, checkAnswer }: Task): Promise<void> {
    const start = performance.now();
    const sent = request(this.url, { method: 'POST', agent: this.agent }).end(body);
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    const answer = await json(response);
    if (response.statusCode === 429) {
      this.refused++;
      return;
    }
    if (response.statusCode !== 200) throw new Error(`Status ${response.statusCode}: ${JSON.stringify(answer)}`);
    this.latencies.push((performance.now() - start) / 1000);
    checkAnswer(answer);
  }

  finish(): Cell[] {
    this.agent.destroy();
    const right = this.latencies.length;
    const latencies = [0.5, 0.99].map((share) => formatSeconds(quantile(this.latencies, share)));
    return [right + this.refused, right, this.refused, (1000 * right) / (performance.now() - this.start), ...latencies];
  }
}

/** Sends by the clock, whether or not answers come, as independent clients do. */
async function sendAtRate(client: Client, tasks: readonly Task[], rate: number, seconds: number): Promise<void> {
  const start = performance.now();
  const sent: Promise<void>[] = [];
  for (let index = 0; index < Math.min(rate * seconds, MOST_REQUESTS); index++) {
    const early = start + (1000 * index) / rate - performance.now();
    if (early > 0) await sleep(early);
    sent.push(client.send(tasks[index % tasks.length]));
    sent[index].catch(() => {});
  }
  await Promise.all(sent);
}

async function measure(base: string, { route, tasks }: Workload, seconds: number): Promise<Cell[][]> {
  const url = `${base}/v1/${route}`;
  const warmUp = new Client(url);
  await saturate(tasks, 4, seconds / 4, (task) => warmUp.send(task));
  warmUp.finish();
  const steady = new Client(url);
  const capacity = await saturate(tasks, 4, seconds, (task) => steady.send(task));
  const rows = [[route, 'four clients in turn', ...steady.finish()]];
  for (const [factor, label] of [
    [0.5, 'half the capacity'],
    [2, 'twice the capacity'],
  ] as const) {
    const client = new Client(url);
    await sendAtRate(client, tasks, factor * capacity, seconds);
    rows.push([route, label, ...client.finish()]);
  }
  return rows;
}

function urlOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let said = '';
    server.once('exit', () => reject(new Error(`The server ended: ${said}`)));
    server.stderr?.on('data', (text: Buffer) => {
      said += text;
      const url = /(http:\/\/127\.0\.0\.1:\d+)\n/.exec(said)?.[1];
      if (url) resolve(url);
    });
  });
}

export async function measureLoad(report: Report, workloads: readonly Workload[], seconds: number): Promise<void> {
  const env = { ...process.env, FRAGTREE_TOKEN: undefined };
  const server = spawn(process.execPath, [COMMAND, 'serve', '--port', '0', '--threads', '2'], { env });
  const rows: Cell[][] = [];
  try {
    const base = await urlOf(server);
    for (const workload of workloads) rows.push(...(await measure(base, workload, seconds)));
  } finally {
    server.kill();
  }
  report.heading('HTTP');
  report.paragraph(
    `\`fragtree serve --threads 2\` on loopback, ${seconds} s for each row, with the same jobs: graphs as text files, and ` +
      'spectra as JSON. The capacity is what four clients reach that each wait for their answer; the other rows send by ' +
      'the clock. The client shares the cores with the server. Any outcome but a right answer or a 429 fails the run.',
  );
  report.table(['Route', 'Load', 'Sent', 'Right', '429', 'Right per second', 'Latency, median', 'p99'], rows);
}
