// The twin of native/chemistry/edge_list.cpp.

/** Between places among the members of a root. The root's is the one after the last. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

export interface EdgeList {
  /** Per peak. */
  readonly into: (readonly Edge[])[];
  /** Per place, the root's too. */
  readonly peakOf: Int32Array;
}

export interface EdgeTree {
  readonly edges: Edge[];
  weight: number;
}

function bonusesFor({ into, peakOf }: EdgeList, tree: EdgeTree): Float64Array {
  const isTaken = new Uint8Array(peakOf.length);
  isTaken[peakOf.length - 1] = 1;
  for (const { to } of tree.edges) isTaken[to] = 1;
  const bonuses = new Float64Array(peakOf.length);
  const offers = new Float64Array(peakOf.length);
  for (const edges of into) {
    let best = 0;
    let second = 0;
    let bestPeak = -1;
    for (const { from, weight } of edges) {
      if (isTaken[from] === 0) continue;
      if (peakOf[from] !== bestPeak) second = Math.max(second, Math.min(best, weight));
      if (weight > best) bestPeak = peakOf[from];
      best = Math.max(best, weight);
    }
    for (const { from, weight } of edges)
      offers[from] = Math.max(offers[from], weight - (peakOf[from] === bestPeak ? second : best));
    for (const { from } of edges) {
      bonuses[from] += offers[from];
      offers[from] = 0;
    }
  }
  return bonuses;
}

export function regrow(list: EdgeList, tree: EdgeTree): EdgeTree {
  const bonuses = bonusesFor(list, tree);
  const isTaken = new Uint8Array(list.peakOf.length);
  isTaken[isTaken.length - 1] = 1;
  const grown: EdgeTree = { edges: [], weight: 0 };
  for (let peak = list.into.length - 1; peak >= 0; peak--) {
    let choice: Edge | undefined;
    let best = 0;
    for (const edge of list.into[peak]) {
      if (isTaken[edge.from] === 0 || !(edge.weight + bonuses[edge.to] > best)) continue;
      best = edge.weight + bonuses[edge.to];
      choice = edge;
    }
    if (choice === undefined) continue;
    isTaken[choice.to] = 1;
    grown.edges.push(choice);
    grown.weight += choice.weight;
  }
  return grown;
}

export function ascend({ into, peakOf }: EdgeList, share: number, floor: number): number {
  const slacks = new Float64Array(peakOf.length).fill(Infinity);
  slacks[peakOf.length - 1] = 0;
  const regrets = slacks.slice();
  const spent = new Float64Array(peakOf.length);
  const prices = new Float64Array(peakOf.length);
  const distances: number[] = [];
  let bound = 0;
  for (let peak = into.length - 1; peak >= 0; peak--) {
    const edges = into[peak];
    let level = 0;
    for (const { from, weight } of edges) level = Math.max(level, weight - share * slacks[from]);
    bound += level;
    for (const { from, weight } of edges) prices[from] = Math.max(prices[from], weight - level);
    for (const { from, to, weight } of edges) {
      const distance = prices[from] - (weight - level);
      distances.push(distance);
      slacks[to] = Math.min(slacks[to], distance);
    }
    for (const { from } of edges) {
      slacks[from] -= prices[from];
      spent[from] += prices[from];
      prices[from] = 0;
    }
  }

  for (let peak = into.length - 1, at = 0; peak >= 0; peak--) {
    const kept: Edge[] = [];
    for (const edge of into[peak]) {
      const regret = regrets[edge.from] + (distances[at++] - spent[edge.to]);
      if (regret > bound - floor) continue;
      regrets[edge.to] = Math.min(regrets[edge.to], regret);
      kept.push(edge);
    }
    into[peak] = kept;
  }
  return bound;
}
