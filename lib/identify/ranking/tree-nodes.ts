import { type Adduct, chargedMz, chargeSign, formatIon, isIntrinsic } from '../../chemistry/adduct.js';
import { H, SLOTS } from '../../engine/chemistry-kernels.js';
import type { Bounds } from '../bounds/bounds.js';
import { type AfterTerm, addPeak, EdgeTerms } from '../fragments/edge-terms.js';
import { Tally } from '../scoring/tally.js';
import type { Scene } from '../scoring/term.js';
import type { Entry } from '../trees/proof.js';
import type { ScoreTerms, TreeNode } from './candidate.js';

/** Ions that stay on a fragment as its charge, where the adduct brought them. */
const CARRIERS = { positive: ['Na', 'K', 'Li'], negative: ['Cl', 'Br'] };

function total(terms: ScoreTerms): number {
  let sum = 0;
  for (const name in terms) sum += terms[name];
  return sum;
}

/** A vertex as the ion that was measured, and no longer as its equivalent with one charge. */
export function describeIon(
  scene: Scene,
  vertex: number,
): Pick<TreeNode, 'ionFormula' | 'mz' | 'calculatedMz'> & { charges: number } {
  const { charge } = scene.conditions;
  const { formulas, peakOf, errors } = scene.vertices;
  const charges = scene.charges[peakOf[vertex]];
  const mz = scene.peaks[peakOf[vertex]]?.mz ?? chargedMz(scene.precursor.mz, charge, charges);
  const ionFormula = formatIon(scene.slots.format(formulas, vertex, H, charge * (charges - 1)), charge, charges);
  return { ionFormula, mz, calculatedMz: mz - errors[vertex] / charges, charges };
}

/** Writes out the trees of one spectrum's candidates, with every term of every node and loss. */
export class TreeNodes {
  private readonly tally: Tally;
  private readonly edges: EdgeTerms;

  constructor(private readonly bounds: Bounds) {
    this.tally = new Tally(bounds.scene.conditions.model.weights);
    this.edges = new EdgeTerms(bounds.scene, bounds.scene.vertices);
  }

  /** `links` are pairs of parent and child. */
  treeOf(entry: Entry, adduct: Adduct, links: ArrayLike<number>): TreeNode[] {
    const { tally, edges } = this;
    const { scene } = this.bounds;
    const { peakOf, firstRoot, emphasis } = scene.vertices;
    const carriers = CARRIERS[adduct.charge > 0 ? 'positive' : 'negative']
      .filter((symbol) => adduct.change[symbol] > 0)
      .map((symbol) => scene.slots.symbols.indexOf(symbol));
    const linkInto: number[] = new Array(emphasis.length).fill(-1);
    for (let at = 0; at < links.length; at += 2) linkInto[peakOf[links[at + 1]]] = at;

    const tree = [this.node(firstRoot + entry.tree.root, adduct, carriers, null, null, this.ownTerms(entry), {})];
    const placeOf: number[] = new Array(emphasis.length + 1).fill(0);
    // Heavier peaks first puts parents first, whichever way the tree was found.
    for (let peak = emphasis.length - 1; peak >= 0; peak--) {
      if (linkInto[peak] < 0) continue;
      const [parent, child] = [links[linkInto[peak]], links[linkInto[peak] + 1]];
      const [terms, lossTerms] = [{}, {}];
      addPeak(tally, peak, scene, this.into(terms, emphasis[peak]));
      edges.addFragment(tally, child, this.into(terms, emphasis[peak]));
      edges.addLoss(tally, parent, child, this.into(lossTerms, emphasis[peak]));
      // Where the charge falls, the loss is an ion.
      const lostCharges = scene.charges[peakOf[parent]] - scene.charges[peak];
      const atoms = scene.slots.format(edges.lost, 0, H, adduct.charge * lostCharges);
      const loss = lostCharges > 0 ? formatIon(atoms, adduct.charge, lostCharges) : atoms;
      placeOf[peak] = tree.length;
      tree.push(this.node(child, adduct, carriers, placeOf[peakOf[parent]], loss, terms, lossTerms));
    }
    return tree;
  }

  private into(terms: Record<string, number>, factor = 1): AfterTerm {
    return (name) => this.tally.moveTo(terms, name, factor);
  }

  private ownTerms({ candidate, tree: { root, choices } }: Entry): ScoreTerms {
    const { emphasis, peakOf } = this.bounds.scene.vertices;
    const terms = {};
    this.bounds.terms.addEarly(this.tally, candidate, this.into(terms));
    this.bounds.terms.addLate(this.tally, candidate, choices.fragments, this.into(terms));
    for (const fragment of choices.fragments) {
      this.edges.addDifference(this.tally, root, fragment, this.into(terms, emphasis[peakOf[fragment]]));
    }
    return terms;
  }

  private node(
    vertex: number,
    adduct: Adduct,
    carriers: readonly number[],
    parent: number | null,
    loss: string | null,
    terms: ScoreTerms,
    lossTerms: ScoreTerms,
  ): TreeNode {
    const { slots, merged, colors, vertices } = this.bounds.scene;
    const { formulas, peakOf } = vertices;
    const peak = vertex < vertices.firstRoot ? merged.usable[colors[peakOf[vertex]]] : merged.precursor;
    const { ionFormula, mz, calculatedMz, charges } = describeIon(this.bounds.scene, vertex);
    // The split into a neutral formula and an ionization is a convention only: scoring sees the ion's atoms.
    const carrier = carriers.find((slot) => formulas[vertex * SLOTS + slot] > 0) ?? H;
    const count = carrier === H ? adduct.charge : 1;
    const canSplit = (charges > 1 || !isIntrinsic(adduct)) && formulas[vertex * SLOTS + carrier] >= count;
    const rest = canSplit ? slots.format(formulas, vertex, carrier, -count) : '';
    const protons = carrier === H ? charges : charges - 1;
    const ofProtons = protons === 0 ? '' : `${chargeSign(adduct.charge)}${protons > 1 ? protons : ''}H`;
    const ionization = rest ? ofProtons + (carrier === H ? '' : `+${slots.symbols[carrier]}`) : '';
    return {
      parent,
      peak,
      formula: rest || slots.format(formulas, vertex, H, adduct.charge * (charges - 1)),
      ion: `[M${ionization}]${chargeSign(adduct.charge, charges)}`,
      ionFormula,
      ...(this.bounds.scene.conditions.charges > 1 && { charge: charges }),
      mz,
      calculatedMz,
      massErrorPpm: (mz / calculatedMz - 1) * 1e6,
      relativeIntensity: peak === null ? 0 : merged.all[peak].relativeIntensity,
      loss,
      score: total(terms),
      terms,
      lossScore: total(lossTerms),
      lossTerms,
    };
  }
}
