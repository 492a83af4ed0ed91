import type { ReduceResult } from '../../reduce/reduce.js';

function row(name: string, ...figures: (string | number)[]): string {
  return name.padEnd(24) + figures.map((figure) => String(figure).padStart(14)).join('');
}

/** A plain table of what each rule did. The total includes loading, and the edges that no tree can use. */
export function formatReduceStats({ graph, upperBound, engine, stats }: ReduceResult): string {
  const left = graph.from.length;
  const bound = upperBound < Infinity ? `; upper bound ${upperBound}` : '';
  return [
    row('rule', 'calls', 'seconds', 'deleted edges'),
    ...stats.rules.map(({ name, calls, seconds, edgesRemoved }) => row(name, calls, seconds.toFixed(6), edgesRemoved)),
    row('total', '', stats.seconds.toFixed(6), stats.edgesRemoved),
    `${left} of ${left + stats.edgesRemoved} edges left${bound}; ${engine} engine`,
  ].join('\n');
}
