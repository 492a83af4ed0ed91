import { join } from 'node:path';
import { graphChunks } from '../../formats/graph/format-graph.js';
import type { Compound } from '../../formats/results/compound.js';
import { fileStem } from '../../formats/results/tree-files.js';
import { type FragmentationGraph, graphOfReading } from '../../identify/fragmentation-graph.js';
import type { IdentifyOptions } from '../../identify/options.js';
import { repairSpectrum } from '../../identify/repair/repair.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { writeFileWhole } from '../output.js';

function formatVertices({ vertices }: FragmentationGraph): string {
  const rows = vertices.map((vertex, at) =>
    [at, vertex?.ionFormula, vertex?.mz, vertex?.formula, vertex?.adduct].join('\t'),
  );
  return `vertex\tion_formula\tmz\tformula\tadduct\n${rows.join('\n')}\n`;
}

/** Only a graph whose optimum is known can have a score line, which is where the root's score goes. */
function writeGraph(stem: string, built: FragmentationGraph, knownOptimum: number | undefined): void {
  writeFileWhole(`${stem}.txt`, graphChunks({ ...built.graph, knownOptimum }));
  writeFileWhole(`${stem}.vertices.tsv`, formatVertices(built));
}

/** Writes the graph of each listed candidate or, under the strategy `global`, the global one, for `fragtree solve`. */
export function writeGraphFiles(
  directory: string,
  compound: Compound,
  record: Spectrum,
  options: IdentifyOptions,
): void {
  const { candidates, status, warnings, settings } = compound.result;
  if (candidates.length === 0) return;
  const repair = repairSpectrum(record, { ...options, forceCharge: candidates[0].charge ?? 1 });
  const { spectrum } = repair.alternative && warnings.includes(repair.alternative.note) ? repair.alternative : repair;
  if (options.strategy === 'global') {
    const built = graphOfReading({ ...spectrum, adduct: settings?.adducts.join(', ') }, options);
    const [{ score, links }] = candidates;
    const isKnown = status === 'optimal' && links === undefined;
    writeGraph(
      join(directory, `${fileStem(compound)}_global`),
      built,
      isKnown ? score - (built.graph.rootScore ?? 0) : undefined,
    );
    return;
  }
  for (const candidate of candidates) {
    const { formula, adduct } = candidate;
    const built = graphOfReading({ ...spectrum, adduct }, { ...options, formula });
    // On its own, a candidate lacks the terms that compare adducts or come from other compounds.
    const graph = { ...built.graph, rootScore: candidate.score - candidate.treeScore };
    writeGraph(
      join(directory, fileStem(compound, candidate)),
      { ...built, graph },
      candidate.optimal ? candidate.treeScore : undefined,
    );
  }
}
