// Prometheus' text format. Every label value is one of our own words, so none needs escaping.
const BUCKET_SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, Infinity];

export interface Load {
  readonly threads: number;
  readonly running: number;
  readonly queued: number;
}

/** Values by what follows the metric's name: a suffix and labels. */
class Family {
  private readonly samples = new Map<string, number>();

  constructor(
    private readonly name: string,
    private readonly type: 'counter' | 'gauge' | 'histogram',
    private readonly help: string,
  ) {}

  add(sample: string, amount = 1): this {
    this.samples.set(sample, (this.samples.get(sample) ?? 0) + amount);
    return this;
  }

  toString(): string {
    const lines = [...this.samples].map(([sample, value]) => `${this.name}${sample} ${value}\n`);
    return `# HELP ${this.name} ${this.help}\n# TYPE ${this.name} ${this.type}\n${lines.join('')}`;
  }
}

function gauge(name: string, help: string, value: number): Family {
  return new Family(name, 'gauge', help).add('', value);
}

export class Metrics {
  private readonly requests = new Family(
    'fragtree_requests_total',
    'counter',
    'Requests by HTTP status; 499 means that the client left.',
  );
  private readonly results = new Family('fragtree_results_total', 'counter', 'Graphs and compounds by status.');
  private readonly seconds = new Family(
    'fragtree_request_duration_seconds',
    'histogram',
    'Time from arrival to answer, of requests answered with 200.',
  );

  countRequest(route: string, code: number, seconds: number): void {
    this.requests.add(`{route="${route}",code="${code}"}`);
    if (code !== 200) return;
    for (const bound of BUCKET_SECONDS) {
      this.seconds.add(
        `_bucket{route="${route}",le="${bound === Infinity ? '+Inf' : bound}"}`,
        Number(seconds <= bound),
      );
    }
    this.seconds.add(`_sum{route="${route}"}`, seconds).add(`_count{route="${route}"}`);
  }

  countResults(route: string, statuses: readonly string[]): void {
    for (const status of statuses) this.results.add(`{route="${route}",status="${status}"}`);
  }

  render({ threads, running, queued }: Load): string {
    return [
      this.requests,
      this.results,
      this.seconds,
      gauge('fragtree_threads', 'Worker threads allowed.', threads),
      gauge('fragtree_jobs_running', 'Requests that have a thread.', running),
      gauge('fragtree_jobs_queued', 'Requests that wait for a thread.', queued),
      gauge('process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss()),
    ].join('');
  }
}
