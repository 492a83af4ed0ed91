/** The first `count` items in the order of `compare`, without sorting the rest. Of equals, the earlier comes first. */
export function largest<T>(items: readonly T[], count: number, compare: (a: T, b: T) => number): T[] {
  const best: T[] = [];
  for (const item of items) {
    let at = best.length;
    while (at > 0 && compare(item, best[at - 1]) < 0) at--;
    if (at >= count) continue;
    best.splice(at, 0, item);
    if (best.length > count) best.pop();
  }
  return best;
}
