import { addFormulas, formatFormula, parseStatedFormula } from '../../chemistry/formula.js';
import type { Candidate, IdentifyResult, TreeNode } from '../../identify/result.js';
import { fixed } from '../drawing/wording.js';
import { type Compound, type Run, SCHEMA_VERSION } from './compound.js';

/** `[M+H]+` as SIRIUS spells it: `[M + H]+`. */
function spaced(ion: string): string {
  return ion.replace(/[+-](?=.*\])/g, ' $& ');
}

function fragment(node: TreeNode, id: number, { peaks }: IdentifyResult): object {
  const deviation = `${fixed(node.massErrorPpm, 2)} ppm (${fixed(node.mz - node.calculatedMz, 6)} m/z)`;
  return {
    id,
    molecularFormula: node.formula,
    ion: spaced(node.ion),
    charge: node.charge,
    mz: node.mz,
    // Nothing is recalibrated, but programs that read these files expect the keys.
    recalibratedMass: node.mz,
    relativeIntensity: node.relativeIntensity,
    massDeviation: deviation,
    recalibratedMassDeviation: deviation,
    peaks: node.peak === null ? [] : [{ mz: peaks[node.peak].mz, intensity: peaks[node.peak].intensity }],
    score: node.score,
    scores: node.terms,
  };
}

function neutralLoss(parent: TreeNode, { loss, charge, ion }: TreeNode): string | null {
  const lostCharges = (parent.charge ?? 1) - (charge ?? 1);
  const atoms =
    lostCharges > 0 ? parseStatedFormula(String(loss).replace(/^\[(.*)\]\d[+-]$|^(.*)[+-]$/, '$1$2')) : undefined;
  return atoms ? formatFormula(addFormulas(atoms, { H: ion.endsWith('+') ? -lostCharges : lostCharges })) : loss;
}

function statistics({ tree, explainedIntensity, unexplained }: Candidate, { peaks }: IdentifyResult): object {
  const share = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
  const explained = tree.slice(1).reduce((sum, node) => sum + node.relativeIntensity, 0);
  const passedOver = unexplained.reduce(
    (sum, { peak, reason }) => (reason === 'low-score' ? sum + peaks[peak].relativeIntensity : sum),
    0,
  );
  return {
    explainedIntensity,
    explainedIntensityOfExplainablePeaks: share(explained, explained + passedOver),
    ratioOfExplainedPeaks: share(peaks.length - unexplained.length, peaks.length),
  };
}

/** A tree in the JSON layout of SIRIUS. What that has no key for is under `fragtree`. */
export function formatSiriusTree({ index, result }: Compound, candidate: Candidate, { version, options }: Run): string {
  const { tree, rank, score, confidence, optimal } = candidate;
  const { id, status, settings } = result;
  const document = {
    molecularFormula: candidate.formula,
    root: tree[0].formula,
    annotations: { precursorIonType: spaced(candidate.adduct), statistics: statistics(candidate, result) },
    fragments: tree.map((node, at) => fragment(node, at, result)),
    losses: tree.slice(1).map((node, at) => ({
      source: node.parent,
      target: at + 1,
      // A loss that takes a charge along is an ion, and the fragments' formulas omit the ionization.
      molecularFormula: neutralLoss(tree[node.parent as number], node),
      score: node.lossScore,
      scores: node.lossTerms,
    })),
    fragtree: {
      schemaVersion: SCHEMA_VERSION,
      version,
      index,
      id,
      status,
      rank,
      score,
      confidence,
      optimal,
      settings,
      options,
    },
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
