/** Molecules with carbon that nobody writes in Hill order, and the few without that the rule below gets wrong. */
const CUSTOMARY: ReadonlyMap<string, string> = new Map([
  ['CHN', 'HCN'],
  ['CHNO', 'HNCO'],
  ['CHNS', 'HNCS'],
  ['CClN', 'ClCN'],
  ['CBrN', 'BrCN'],
  ['CCl2O', 'COCl2'],
  ['CF2O', 'COF2'],
  ['HO', 'OH'],
  ['HS', 'SH'],
  ['HNaO', 'NaOH'],
  ['HKO', 'KOH'],
  ['H3NO', 'NH2OH'],
]);

/** Inorganic formulas run from the electropositive elements to the electronegative. Any other element is a metal. */
const SEQUENCE = ['B', 'Si', 'As', 'P', 'N', 'H', 'D', 'Se', 'S', 'I', 'Br', 'Cl', 'O', 'F'];
/** In an acid of oxygen, hydrogen leads: HNO2, H3PO4. */
const ACID_SEQUENCE = ['H', 'D', ...SEQUENCE];

/**
 * A neutral loss in Hill order, as chemists write it: SO2, NH3 and HCN for O2S, H3N and CHN. It is for pictures and
 * terminal text; data keeps Hill order. Organic losses stay as they are, since a formula does not tell their structure.
 */
export function customaryFormula(hill: string): string {
  const customary = CUSTOMARY.get(hill);
  if (customary !== undefined) return customary;
  const parts = [...hill.matchAll(/(?:\[\d+)?([A-Z][a-z]?)]?\d*/g)].map(([text, element]) => ({ text, element }));
  const has = (symbol: string): boolean => parts.some(({ element }) => element === symbol);
  if (has('C') || parts.map(({ text }) => text).join('') !== hill) return hill;
  const sequence = has('O') ? ACID_SEQUENCE : SEQUENCE;
  const written = parts.sort((a, b) => sequence.indexOf(a.element) - sequence.indexOf(b.element));
  return written.map(({ text }) => text).join('');
}
