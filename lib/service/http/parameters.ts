import { ENGINE_CHOICES } from '../../engine/select.js';
import type { RunSteps } from '../../formats/results/compound.js';
import { type IdentifyOptions, POLARITIES, STRATEGIES } from '../../identify/options.js';
import { type BestTreesOptions, METHODS } from '../../solve/options.js';
import { badOption, describeValue } from '../../support/check.js';
import { OptionError } from '../../support/errors.js';

/** A JSON schema. */
export interface Parameter {
  readonly type: 'string' | 'number' | 'integer' | 'boolean' | 'object' | 'array';
  readonly description: string;
  readonly enum?: readonly string[];
  readonly items?: { readonly type: 'integer' };
}

/** All that a client may set. None of it names a file. */
export type ParameterTable<Options> = { readonly [Name in keyof Options]?: Parameter };

const engine: Parameter = { type: 'string', enum: ENGINE_CHOICES, description: 'The native or the TypeScript engine.' };

export const SOLVE_PARAMETERS: ParameterTable<BestTreesOptions> = {
  method: { type: 'string', enum: METHODS, description: 'auto is the fastest exact method.' },
  reduce: { type: 'string', description: 'Reductions to run first: none, r1, r2, r3 or a script.' },
  timeLimit: { type: 'number', description: "Seconds. The server's own limit applies if it is lower." },
  minWeight: { type: 'number', description: 'Stop once it is proven that no tree weighs this much.' },
  gap: { type: 'number', description: 'Stop once upperBound ≤ weight + gap · |weight|.' },
  require: { type: 'array', items: { type: 'integer' }, description: 'Vertices that the tree must hold.' },
  exclude: { type: 'array', items: { type: 'integer' }, description: 'Vertices that it must not hold.' },
  count: { type: 'integer', description: 'Answer with this many of the heaviest trees, in place of one.' },
  engine,
};

export const IDENTIFY_PARAMETERS: ParameterTable<
  Omit<IdentifyOptions, 'known'> & RunSteps & { readonly known?: unknown }
> = {
  top: { type: 'integer', description: 'How many candidates to return.' },
  ppm: { type: 'number', description: 'The largest mass error.' },
  elements: { type: 'string', description: 'The elements of the molecule, with bounds: CHNOP[2]S[1-3]Cl.' },
  adduct: { type: 'string', description: 'For records that state none: one or more, separated by commas.' },
  polarity: { type: 'string', enum: POLARITIES, description: 'For records that state neither adduct nor polarity.' },
  forcePolarity: { type: 'string', enum: POLARITIES, description: 'Overrules the polarity of every record.' },
  forceCharge: { type: 'integer', description: 'Overrules the number of charges of every record: 1 to 4.' },
  precursor: { type: 'number', description: 'The precursor m/z of records that state none, such as a list of peaks.' },
  instrument: { type: 'string', description: 'For records that state none: orbitrap, qtof or a name.' },
  formula: { type: 'string', description: 'The molecule, if it is known: only its tree is computed.' },
  maxPeaks: { type: 'integer', description: 'How many of the strongest fragment peaks a tree may use.' },
  strategy: { type: 'string', enum: STRATEGIES, description: 'One graph per candidate, or one in all.' },
  timeLimit: { type: 'number', description: "Seconds per compound. The server's limit covers the whole request." },
  mergeScans: { type: 'boolean', description: 'Make one compound of the scans of one ion.' },
  recalibrate: { type: 'boolean', description: "Measure the file's mass offset, and take it out." },
  link: { type: 'boolean', description: 'Rank the compounds together, and list their molecules.' },
  known: { type: 'string', description: 'Formulas to look for: the text of a list, or formulas separated by commas.' },
  model: { type: 'object', description: 'Parameters that replace those of the shipped scoring model.' },
  engine,
};

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A misspelt name must not be taken for a default. */
export function checkNames(kind: string, given: object, known: readonly string[]): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new OptionError(`Unknown ${kind} ${describeValue(unknown)}: expected one of ${known.join(', ')}`);
}

function fromQuery(name: string, text: string, type: Parameter['type'] | undefined): unknown {
  // A + that was typed into a URL arrives as a space.
  if (name === 'adduct' && !text.includes('+')) return text.replaceAll(' ', '+');
  // `on` is what a ticked box sends.
  if (type === 'boolean' && /^(?:|true|1|on|false|0)$/i.test(text)) return !/^(?:false|0)$/i.test(text);
  if (type === 'array') return text === '' ? [] : text.split(',').map((item) => fromQuery(name, item, 'integer'));
  const isNumber = (type === 'number' || type === 'integer') && text.trim() !== '' && !Number.isNaN(Number(text));
  return isNumber ? Number(text) : text;
}

/** The options that came beside a request's content. */
export interface GivenOptions {
  /** From the query, and from a form's fields. */
  readonly texts: readonly (readonly [name: string, text: string])[];
  /** From a form's JSON. */
  readonly values?: Readonly<Record<string, unknown>>;
}

/** Those and the options in a JSON body, which has the last word. The caller checks their values. */
export function readOptions<Options>(
  table: ParameterTable<Options>,
  given: GivenOptions,
  inBody: unknown = {},
): Options {
  if (!isRecord(inBody)) throw badOption('options', 'an object', inBody);
  const known: Partial<Record<string, Parameter>> = table;
  const inQuery = [...new Map(given.texts)].map(([name, text]) => {
    const type = known[name]?.type;
    // A list may come as several parameters of one name.
    const parts = type === 'array' ? given.texts.filter(([other]) => other === name).map(([, part]) => part) : [text];
    return [name, fromQuery(name, parts.join(), type)];
  });
  const options: Record<string, unknown> = { ...Object.fromEntries(inQuery), ...given.values, ...inBody };
  checkNames('option', options, Object.keys(known));
  for (const [name, value] of Object.entries(options)) {
    if (known[name]?.type === 'object' && !isRecord(value)) throw badOption(name, 'an object in a JSON body', value);
    if (known[name]?.type === 'boolean' && typeof value !== 'boolean') throw badOption(name, 'true or false', value);
  }
  return options as Options;
}
