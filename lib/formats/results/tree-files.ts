import type { Candidate, TreeNode } from '../../identify/result.js';
import { customaryFormula } from '../drawing/customary-formula.js';
import { fragmentNodes } from '../drawing/fragment-nodes.js';
import { escapeMarkup, formulaLabel, labelHtml } from '../drawing/markup.js';
import { treeSvg } from '../drawing/tree-svg.js';
import { counted, fixed, percent, shorten, signed } from '../drawing/wording.js';
import { type Compound, describeSettings, type Run } from './compound.js';
import { formatSiriusTree } from './sirius-tree.js';

const LONGEST_ID_IN_NAME = 40;

function provenance({ result }: Compound, run: Run): string {
  return `fragtree ${run.version} ${describeSettings(run, result)}`;
}

/** Graphviz reads `\N` and the like as escapes, even in an HTML label. */
function dotText(text: string): string {
  return escapeMarkup(text).replaceAll('\\', '\\\\');
}

function dotNode(node: TreeNode): string {
  const lines = [
    labelHtml(formulaLabel(node.charge ? node.ionFormula : node.formula)),
    `<font point-size="9">${fixed(node.mz, 4)} Da, ${fixed(100 * node.relativeIntensity, 2)} %</font>`,
    `<font point-size="9">${fixed(node.score + node.lossScore, 4)}</font>`,
  ];
  return `  "${node.ionFormula}" [label=<${lines.join('<br/>')}>];`;
}

/** Nodes are named by their ions. The user's text goes into an HTML label, where all of it can be escaped. */
function formatDot(compound: Compound, { tree, score }: Candidate, run: Run): string {
  const { id } = compound.result;
  const edges = tree.flatMap(({ parent, ionFormula, loss }) =>
    parent === null
      ? []
      : [
          `  "${tree[parent].ionFormula}" -> "${ionFormula}" [label=<${labelHtml(formulaLabel(customaryFormula(loss ?? '')))}>];`,
        ],
  );
  return [
    'strict digraph {',
    `  comment=<${dotText(provenance(compound, run))}>;`,
    `  label=<Compound Score: ${fixed(score, 4)}${id ? `<br/>${dotText(shorten(id, 80))}` : ''}>;`,
    '  labelloc=t;',
    '  node [shape=box, style=rounded];',
    ...tree.map(dotNode),
    ...edges,
    '}\n',
  ].join('\n');
}

function formatSvg(compound: Compound, candidate: Candidate, run: Run): string {
  const { id } = compound.result;
  const { confidence, explainedPeaks, explainedIntensity } = candidate;
  const facts = [
    id === null ? '' : shorten(id, 60),
    `rank ${candidate.rank}`,
    `score ${fixed(candidate.score, 2)}${candidate.optimal ? '' : ' (not proven)'}`,
    confidence === null ? '' : `confidence ${percent(confidence)}`,
    `${signed(candidate.massErrorPpm, 1)} ppm`,
    explainedIntensity === null
      ? ''
      : `${counted(explainedPeaks, 'fragment')}, ${percent(explainedIntensity)} of the intensity`,
  ];
  return treeSvg({
    title: [...formulaLabel(candidate.formula), { text: ' as ' }, ...formulaLabel(candidate.adduct)],
    subtitle: facts.filter((fact) => fact !== '').join(' · '),
    description: provenance(compound, run),
    nodes: fragmentNodes(candidate.tree),
  });
}

/** Starts with the index, so it is unique and no reserved name. Of the id, only letters, digits and `-` are kept. */
export function fileStem({ index, result }: Compound, candidate?: Candidate): string {
  const words = (result.id ?? '').match(/[\p{L}\p{N}-]+/gu) ?? [];
  const id = [...words.join('_')].slice(0, LONGEST_ID_IN_NAME).join('');
  return [String(index).padStart(4, '0'), id, candidate?.rank, candidate?.formula].filter(Boolean).join('_');
}

/** The names and contents of a compound's files: each candidate's tree as JSON, DOT and SVG. */
export function* treeFiles(compound: Compound, run: Run): Generator<[name: string, content: string]> {
  for (const candidate of compound.result.candidates) {
    const stem = fileStem(compound, candidate);
    yield [`${stem}.json`, formatSiriusTree(compound, candidate, run)];
    yield [`${stem}.dot`, formatDot(compound, candidate, run)];
    yield [`${stem}.svg`, formatSvg(compound, candidate, run)];
  }
}
