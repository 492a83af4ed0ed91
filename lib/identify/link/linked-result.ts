import { sumOf } from '../../support/lists.js';
import { addWarnings, warningsOf } from '../../support/warnings.js';
import { LEADERS } from '../ranking/confidence.js';
import type { Candidate, IdentifyResult } from '../result.js';
import type { Ranked } from './verdict.js';

/** With a further term of its root. */
export function withTerm(candidate: Candidate, name: string, added: number): Candidate {
  return {
    ...candidate,
    score: candidate.score + added,
    upperBound: candidate.upperBound + added,
    terms: { ...candidate.terms, [name]: added },
    tree: candidate.tree.map((node, at) =>
      at === 0 ? { ...node, score: node.score + added, terms: { ...node.terms, [name]: added } } : node,
    ),
  };
}

function withLinks(candidate: Candidate, { links, confidence }: Ranked, rank: number): Candidate {
  const added = sumOf(links, ({ score }) => score);
  return { ...(links.length > 0 ? withTerm(candidate, 'links', added) : candidate), rank, confidence, links };
}

/** The result in its new order. `proposed` are the candidates that were scored for it afterwards. */
export function linkedResult(
  result: IdentifyResult,
  proposed: readonly Candidate[],
  ranking: readonly Ranked[],
  top: number,
): IdentifyResult {
  const scored = [...result.candidates, ...proposed];
  const candidateOf = ({ choice: { molecule, form } }: Ranked): Candidate =>
    scored.find(({ formula, adduct }) => formula === molecule.formula && adduct === form.name) as Candidate;
  const candidates = ranking.slice(0, top).map((ranked, at) => withLinks(candidateOf(ranked), ranked, at + 1));
  const chanceOf = (count: number): number => sumOf(ranking.slice(0, count), ({ confidence }) => confidence ?? 0);
  const bounds = ranking
    .slice(top)
    .map((ranked) => candidateOf(ranked).upperBound + ranked.score - ranked.choice.score);
  const bound = Math.max(result.othersUpperBound ?? -Infinity, ...bounds);
  const isOpen = result.othersUpperBound === null && result.status !== 'optimal';
  return {
    ...result,
    candidates,
    ...addWarnings(
      {},
      warningsOf(result).filter(({ code }) => code !== 'no-good-formula' || chanceOf(LEADERS) <= 0.5),
    ),
    noneOfThese: result.noneOfThese === null ? null : Math.max(1 - chanceOf(top), 0),
    othersUpperBound: isOpen || bound === -Infinity ? null : bound,
  };
}
