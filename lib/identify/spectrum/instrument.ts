export const INSTRUMENTS = ['orbitrap', 'qtof', 'unknown'] as const;
export type Instrument = (typeof INSTRUMENTS)[number];

// Analysers and models as the PSI-MS vocabulary, MassBank, NIST and GNPS name them.
const FOURIER_TRANSFORM =
  /orbi|exactive|exploris|astral|lumos|\b(?:fusion|eclipse|ascend|i[dq]-x|qe(?:hf|plus)?|ft|(?:ft)?icr|apex)\b|ftms|[qt]ft\b|fourier|cyclotron|solarix|scimax/i;
const TIME_OF_FLIGHT =
  /tof|time.of.flight|maxis|(?<!electron.)impact|synapt|xevo (?:g|mrt)|qstar|select series|\b(?:compact|vion|lct|x500[rb]|[4567]600|lcms-90[35]0|g?6[25][1-6]\d[a-c]?)\b/i;
const UNIT_RESOLUTION =
  /ion.?trap|triple.?quad|\b(?:qqq?|[lq]?it|itms|qlit|tsq|tq[ds]?|lcq|ltq|q.?trap|quattro|amazon|esquire|hct|api ?\d000)\b|esi-q$/i;
/** The last analyser in a list takes the spectrum, even in an instrument that has a better one. */
const ENDS_IN_ION_TRAP = /,[^,]*ion trap$/i;

export function instrumentOf(text: string | undefined): Instrument {
  const name = String(text ?? '');
  if (FOURIER_TRANSFORM.test(name)) return 'orbitrap';
  return TIME_OF_FLIGHT.test(name) ? 'qtof' : 'unknown';
}

/** Whether this names an ion trap or a triple quadrupole. */
export function hasUnitResolution(text: string | undefined): boolean {
  const name = String(text ?? '').slice(-200);
  return instrumentOf(text) === 'unknown' ? UNIT_RESOLUTION.test(name) : ENDS_IN_ION_TRAP.test(name);
}
