import type { Instrument } from '../model/layout.js';

export function instrumentOf(text: string | undefined): Instrument {
  const name = String(text ?? '');
  if (/orbi|exactive|exploris|astral|lumos|fusion|icr|ftms|[qt]ft\b|\bft\b|\bqe\b/i.test(name)) return 'orbitrap';
  return /tof|maxis|impact|synapt|xevo g/i.test(name) ? 'qtof' : 'unknown';
}
