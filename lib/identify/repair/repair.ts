import { chooseAdducts } from '../adducts.js';
import type { IdentifyOptions } from '../options.js';
import { checkSpectrum } from '../spectrum/check-spectrum.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import { centroidProfiles } from './centroid.js';
import { forceCharge } from './charge.js';
import { type Findings, noFindings } from './findings.js';
import { impliedPrecursor } from './implied-precursor.js';
import { takeBareMetal } from './ion.js';
import { refuseMixtures } from './isolation.js';
import { settleLevels } from './levels.js';
import type { Molecule } from './measured-precursor.js';
import { alignPeaks, removeOffset } from './offset.js';
import { checkPolarity, forcePolarity } from './polarity.js';
import { repairPrecursor } from './precursor.js';
import { checkResolution } from './resolution.js';

/** Two m/z values are of one ion within this, unless the caller states a wider tolerance. */
const USUAL_PPM = 10;

export interface Repair extends Readonly<Findings> {
  /** The record as it should have been written. */
  readonly spectrum: Spectrum;
}

function finish(spectrum: Spectrum): Spectrum {
  return { ...removeOffset(spectrum), isolationWindow: undefined };
}

/**
 * Checks what a record states against its peaks, and repairs it where they hold the evidence: profile data, MS levels,
 * charge, polarity, adduct and precursor. It is pure, and linear in the peaks of a record that needs no repair.
 *
 * @throws InputError for a record that cannot be identified, such as a DIA scan.
 */
export function repairSpectrum(record: Spectrum, options: IdentifyOptions = {}): Repair {
  const findings = noFindings();
  refuseMixtures(record);
  let spectrum: Spectrum = {
    ...record,
    precursorMz: record.precursorMz ?? options.precursor ?? impliedPrecursor(record, options, findings),
  };
  const ppm = Math.max(Number(record.settings?.ppm ?? options.ppm) || 0, USUAL_PPM);
  // A charge that is too high may yet be repaired.
  const precursorMz = checkSpectrum({ ...spectrum, charge: undefined });
  if (options.forceCharge) spectrum = forceCharge(spectrum, options.forceCharge, findings);
  if (options.forcePolarity) spectrum = forcePolarity(spectrum, options.forcePolarity, findings);
  else if (options.polarity) checkPolarity(spectrum, options.polarity, findings);
  spectrum = settleLevels(centroidProfiles(spectrum, findings), precursorMz, findings);
  checkResolution(spectrum, spectrum.instrument ?? options.instrument, findings);
  spectrum = takeBareMetal(spectrum, options, findings);

  const molecule: Molecule = {
    formula: record.settings?.formula ?? record.statedFormula ?? options.formula,
    adducts: (reading) => chooseAdducts(reading, options, false, () => {}),
  };
  spectrum = repairPrecursor(alignPeaks(spectrum), options, ppm, molecule, findings);
  const { alternative } = findings;
  return {
    ...findings,
    spectrum: finish(spectrum),
    alternative: alternative && { ...alternative, spectrum: finish(alternative.spectrum) },
  };
}
