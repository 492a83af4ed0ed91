const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;
const GROUPED_WITH_COMMAS = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const GROUPED_WITH_POINTS = /^[1-9]\d{0,2}(?:\.\d{3})+,\d+$|^[1-9]\d{0,2}(?:\.\d{3}){2,}$/;

function toNumber(text: string, commaGroups: boolean): number {
  if (PLAIN.test(text)) return Number(text);
  const grouped = GROUPED_WITH_COMMAS.test(text);
  if (DECIMAL_COMMA.test(text) && !(grouped && commaGroups)) return Number(text.replace(',', '.'));
  if (grouped) return Number(text.replaceAll(',', ''));
  if (GROUPED_WITH_POINTS.test(text)) return Number(text.replaceAll('.', '').replace(',', '.'));
  return NaN;
}

/** A number beside one whose decimal mark is known. The other mark then groups digits: `57.07 1,000` and `57,07 1.000`. */
export function parseNumberBeside(text: string, neighbour: string): number | undefined {
  const pointGroups = /^\d+,\d+$/.test(neighbour) && /^[1-9]\d{0,2}\.\d{3}$/.test(text);
  return parseNumber(pointGroups ? text.replace('.', '') : text, neighbour.includes('.'));
}

/**
 * A finite number with a decimal point or comma, and perhaps grouped digits. `1,234` is 1.234, unless `commaGroups`
 * says that the text around it uses decimal points.
 */
export function parseNumber(text: string, commaGroups = false): number | undefined {
  const value = toNumber(text, commaGroups);
  return Number.isFinite(value) ? value : undefined;
}
