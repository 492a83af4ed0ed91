type Edges = { readonly from: Int32Array; readonly to: Int32Array };

function risesEverywhere({ from, to }: Edges): boolean {
  for (let edge = 0; edge < from.length; edge++) if (from[edge] >= to[edge]) return false;
  return true;
}

/** Peels off vertices without in-edges while there are any. Returns how many in-edges each vertex is left with. */
function peelSources(vertexCount: number, { from, to }: Edges): Int32Array {
  const inDegree = new Int32Array(vertexCount);
  const first = new Int32Array(vertexCount + 2);
  for (let edge = 0; edge < from.length; edge++) {
    inDegree[to[edge]]++;
    first[from[edge] + 2]++;
  }
  for (let vertex = 1; vertex < first.length; vertex++) first[vertex] += first[vertex - 1];
  const heads = new Int32Array(from.length);
  for (let edge = 0; edge < from.length; edge++) heads[first[from[edge] + 1]++] = to[edge];

  const sources = new Int32Array(vertexCount);
  let size = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) if (inDegree[vertex] === 0) sources[size++] = vertex;
  while (size > 0) {
    const source = sources[--size];
    for (let entry = first[source]; entry < first[source + 1]; entry++) {
      if (--inDegree[heads[entry]] === 0) sources[size++] = heads[entry];
    }
  }
  return inDegree;
}

/**
 * The edge numbers of one cycle, in walking order; undefined if there is none. Every vertex that survives the peeling
 * has a surviving parent, so a walk against the edges must come back on itself. O(n + m).
 */
export function findCycle(vertexCount: number, edges: Edges): number[] | undefined {
  if (risesEverywhere(edges)) return undefined;
  const inDegree = peelSources(vertexCount, edges);
  let vertex = inDegree.findIndex((degree) => degree > 0);
  if (vertex < 0) return undefined;

  const { from, to } = edges;
  const inEdge = new Int32Array(vertexCount);
  for (let edge = from.length - 1; edge >= 0; edge--) if (inDegree[from[edge]] > 0) inEdge[to[edge]] = edge;
  const seen = new Uint8Array(vertexCount);
  for (; seen[vertex] === 0; vertex = from[inEdge[vertex]]) seen[vertex] = 1;
  const cycle = [inEdge[vertex]];
  for (let tail = from[cycle[0]]; tail !== vertex; tail = from[inEdge[tail]]) cycle.push(inEdge[tail]);
  return cycle.reverse();
}

const MOST_NAMED_VERTICES = 20;

export function describeCycle({ from }: Edges, cycle: readonly number[]): string {
  const named = cycle.slice(0, MOST_NAMED_VERTICES).map((edge) => String(from[edge]));
  if (cycle.length > named.length) named.push(`… (${cycle.length - named.length} more)`);
  return `The graph has a cycle: ${[...named, named[0]].join(' → ')}`;
}
