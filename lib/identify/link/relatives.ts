// Families. Compounds with like spectra have like formulas: the same heteroatoms, and about as many rings. In one run
// their masses are off alike, too. Each neighbour votes for the readings that are akin to its own likely ones, and a few
// rounds let a family settle. The votes are averaged, not added: ten relatives that share a mistake say no more than a few.
import { largest } from '../../support/largest.js';
import { sumOf } from '../../support/lists.js';
import type { Link } from '../result.js';
import { applyEvidence, type Belief, type Option } from './beliefs.js';
import { findNeighbours, type Neighbour } from './neighbours.js';

/** What a difference of 1 costs in each of a molecule's traits and in the mass error, and what another adduct does. */
const COSTS = { traits: [1, 0.4, 2, 2, 2, 0.25], ppm: 0.1, adduct: 1 };
/** The odds of a formula with the same traits; the weight of the mean vote; and what shrinks that of a few. */
const VOTE = { odds: 300, weight: 3, shrink: 2 };
const ROUNDS = 3;
const LEAST_CHANCE = 1e-3;
const LEAST_SCORE = 0.05;
/** An unlikely reading names only the first. */
const NAMED = { relatives: 3, leastChance: 0.01 };

/** By belief and option. */
type Chances = readonly (readonly number[])[];

function kinship(a: Option, b: Option): number {
  if (a.molecule === b.molecule) return 1;
  let cost = (a.form === b.form ? 0 : COSTS.adduct) + COSTS.ppm * Math.abs(a.error - b.error);
  for (let at = 0; at < COSTS.traits.length; at++) {
    cost += COSTS.traits[at] * Math.abs(a.molecule.traits[at] - b.molecule.traits[at]);
  }
  return Math.exp(-cost);
}

/** By option and neighbour, as logarithms of a factor. */
function votesFor(
  { options }: Belief,
  neighbours: readonly Neighbour[],
  beliefs: readonly Belief[],
  chances: Chances,
): number[][] {
  const unit = VOTE.weight / (VOTE.shrink + sumOf(neighbours, ({ likeness }) => likeness ** 2));
  return options.map((option) =>
    neighbours.map(({ at, likeness }) => {
      const theirs = beliefs[at].options;
      let akin = 0;
      for (let place = 0; place < theirs.length; place++) {
        if (chances[at][place] > LEAST_CHANCE) akin += chances[at][place] * kinship(option, theirs[place]);
      }
      return unit * likeness ** 2 * Math.log1p(VOTE.odds * akin);
    }),
  );
}

/** Only what tells the options apart. */
function scoresOf(votes: readonly (readonly number[])[]): number[] {
  const sums = votes.map((own) => sumOf(own, (vote) => vote));
  const least = Math.min(...sums);
  return sums.map((sum) => (sum - least < LEAST_SCORE ? 0 : sum - least));
}

/** The mean factor on the listed readings. Relatives say nothing of whether the list is complete. */
function meanFactor({ options }: Belief, scores: readonly number[]): number {
  const weighed = options.reduce((sum, { chance }, at) => sum + chance * Math.exp(scores[at]), 0);
  return weighed / sumOf(options, ({ chance }) => chance);
}

/** The score, shared among those who voted the most. */
function linksOf(score: number, votes: readonly number[], voters: readonly Belief[], chance: number): Link[] {
  if (score === 0) return [];
  const named = largest(
    [...votes.keys()],
    chance < NAMED.leastChance ? 1 : NAMED.relatives,
    (a, b) => votes[b] - votes[a],
  ).filter((at) => votes[at] > 0);
  const total = sumOf(named, (at) => votes[at]);
  return named.map((at) => {
    const [{ index, mz }] = voters[at].ion.tops;
    return { kind: 'relative', index, mz, adduct: null, score: (score * votes[at]) / total };
  });
}

export function applyRelatives(beliefs: readonly Belief[]): void {
  const neighbours = findNeighbours(beliefs.map(({ ion }) => ion.tops[0]));
  let chances: Chances = beliefs.map(({ options }) => options.map(({ chance }) => chance));
  for (let round = 1; round < ROUNDS; round++) {
    chances = beliefs.map((belief, at) => {
      const scores = scoresOf(votesFor(belief, neighbours[at], beliefs, chances));
      const mean = meanFactor(belief, scores);
      return belief.options.map(({ chance }, place) => (chance * Math.exp(scores[place])) / mean);
    });
  }
  for (const [at, belief] of beliefs.entries()) {
    const votes = votesFor(belief, neighbours[at], beliefs, chances);
    const scores = scoresOf(votes);
    const voters = neighbours[at].map((neighbour) => beliefs[neighbour.at]);
    belief.familyFactor = meanFactor(belief, scores);
    applyEvidence(belief, {
      links: scores.map((score, place) => linksOf(score, votes[place], voters, chances[at][place])),
      none: belief.familyFactor,
    });
  }
}
