// How likely a peak is to have a charge, below a precursor with several. Large pieces keep more of them.
import { PROTON_MASS } from '../../chemistry/adduct.js';
import type { Term } from '../scoring/term.js';
import { curve, list } from '../scoring/weights.js';
import { onePpm } from '../spectrum/tolerance.js';

/** Over the fragment's share of the precursor's mass. */
const SHARE = { knots: 5, from: 0, to: 1 };
const ONE = curve('fragmentCharge.one', SHARE);
const SOME = curve('fragmentCharge.some', SHARE, (share) => Math.min(8 * share - 6, -1.5));
const ALL = curve('fragmentCharge.all', SHARE, (share) => Math.min(8 * share - 8, -1));
const EVIDENCE = list('fragmentCharge.evidence', ['isotope', 'otherIsotope', 'complement', 'otherCharge'], {
  isotope: 1,
  otherIsotope: -3,
  complement: 1,
  otherCharge: 1,
});

export const fragmentCharge: Term = {
  name: 'fragmentCharge',
  weights: [ONE, SOME, ALL, EVIDENCE],
  peak(tally, peak, prepared): void {
    const { conditions, charges, mz, precursor } = prepared;
    if (conditions.charges === 1) return;
    const own = charges[peak];
    tally.curve(own === 1 ? ONE : own < conditions.charges ? SOME : ALL, mz[peak] / precursor.mz);
    const shown = prepared.shownCharges[peak];
    if (shown > 0) tally.add(shown === own ? EVIDENCE.at.isotope : EVIDENCE.at.otherIsotope);
    const hasPeak = (at: number, fits: (other: number) => boolean): boolean =>
      prepared.peaks.some(
        (_, other) => Math.abs(mz[other] - at) <= conditions.fragmentPpm * onePpm(at) && fits(charges[other]),
      );
    // Where the charge falls, the loss is an ion, and is often in the spectrum too.
    const rest = precursor.mz - mz[peak] + conditions.charge * PROTON_MASS;
    if (hasPeak(rest, (other) => other + own <= conditions.charges)) tally.add(EVIDENCE.at.complement);
    if (own > 1 && hasPeak(mz[peak], (other) => other !== own)) tally.add(EVIDENCE.at.otherCharge);
  },
};
