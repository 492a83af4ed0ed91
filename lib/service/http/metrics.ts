import { Counter, Gauge, Histogram, Registry } from 'prom-client';

const BUCKET_SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30];

export interface Load {
  readonly threads: number;
  readonly running: number;
  readonly queued: number;
}

export class Metrics {
  /** Not the global one, where the names could clash with those of the host's own server. */
  readonly registry = new Registry();
  private readonly requests = new Counter({
    name: 'fragtree_requests_total',
    help: 'Requests by HTTP status; 499 means that the client left.',
    labelNames: ['route', 'code'],
    registers: [this.registry],
  });
  private readonly results = new Counter({
    name: 'fragtree_results_total',
    help: 'Graphs and compounds by status.',
    labelNames: ['route', 'status'],
    registers: [this.registry],
  });
  private readonly seconds = new Histogram({
    name: 'fragtree_request_duration_seconds',
    help: 'Time from arrival to answer, of requests answered with 200.',
    labelNames: ['route'],
    buckets: BUCKET_SECONDS,
    registers: [this.registry],
  });

  constructor(load: () => Load) {
    this.addGauge('fragtree_threads', 'Worker threads allowed.', () => load().threads);
    this.addGauge('fragtree_jobs_running', 'Requests that have a thread.', () => load().running);
    this.addGauge('fragtree_jobs_queued', 'Requests that wait for a thread.', () => load().queued);
    this.addGauge('process_resident_memory_bytes', 'Resident memory.', () => process.memoryUsage.rss());
  }

  countRequest(route: string, code: number, seconds: number): void {
    this.requests.inc({ route, code });
    if (code === 200) this.seconds.observe({ route }, seconds);
  }

  countResults(route: string, statuses: readonly string[]): void {
    for (const status of statuses) this.results.inc({ route, status });
  }

  private addGauge(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({ name, help, registers: [this.registry], collect: () => gauge.set(read()) });
  }
}
