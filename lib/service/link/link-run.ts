import { withExcerpt } from '../../identify/known/excerpt.js';
import { asMonoisotopic, isConfirmed } from '../../identify/link/isotope-peaks.js';
import { Linker, type Proposal } from '../../identify/link/linker.js';
import type { Molecule } from '../../identify/link/molecules.js';
import { MOST_PROPOSALS } from '../../identify/link/proposals.js';
import { DEFAULT_TOP, type IdentifyOptions } from '../../identify/options.js';
import { LEADERS } from '../../identify/ranking/confidence.js';
import type { Candidate, IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';

export type Identify = (spectrum: Spectrum, options: IdentifyOptions) => Promise<IdentifyResult>;

/** All that waits of a compound until the run is linked. It survives JSON. */
export interface Held<Item> {
  readonly spectrum: Item;
  readonly result: IdentifyResult;
  readonly proposed?: readonly Candidate[];
}

/** Where they wait, by their place in the input. A Map will do. */
export interface Shelf<Item> {
  set(index: number, held: Held<Item>): unknown;
  get(index: number): Held<Item> | undefined;
}

/** Does some work for each item, perhaps for several at once, and yields the outcomes in order. */
export type Spread = <Item, Outcome extends { readonly result: IdentifyResult }>(
  items: AsyncIterable<Item> | Iterable<Item>,
  work: (item: Item) => Promise<Outcome>,
  count?: number,
) => AsyncIterable<Outcome>;

export interface LinkSetup<Item> {
  /** It never gets the option `known`: each spectrum brings its part of the list. */
  readonly identify: Identify;
  readonly spread: Spread;
  readonly shelf: Shelf<Item>;
}

export interface LinkedCompounds<Item> {
  readonly files: readonly string[];
  readonly molecules: readonly Molecule[];
  /** In the order of the input. */
  compounds(): Generator<Held<Item>>;
}

/** The record as it was read for its result, with only these candidates. */
function askingFor(candidates: Proposal['candidates'], { spectrum, result }: Held<Spectrum>): Spectrum {
  const { polarity, adducts = [] } = result.settings ?? {};
  const charge = result.candidates[0].charge ?? 1;
  const ion = { polarity, charge, possibleCharges: undefined, adduct: adducts.join(', ') };
  return { ...spectrum, ...ion, settings: { ...spectrum.settings, candidates } };
}

/**
 * Identifies each compound alone, scores the few formulas that other compounds propose for it, and then weighs all links.
 * Only a summary of each compound stays in memory; spectra and results wait on the shelf.
 */
export async function linkRun<Item extends Spectrum>(
  spectra: AsyncIterable<Item> | Iterable<Item>,
  options: IdentifyOptions,
  { identify, spread, shelf }: LinkSetup<Item>,
): Promise<LinkedCompounds<Item>> {
  const linker = new Linker(options);
  const { known: _, ...plain } = options;
  const alone = { ...plain, top: Math.max(options.top ?? DEFAULT_TOP, LEADERS) };
  const asked = { ...plain, top: MOST_PROPOSALS, strategy: undefined };
  const held = (index: number): Held<Item> => shelf.get(index) as Held<Item>;
  async function identifyAlone(spectrum: Item): Promise<Held<Item>> {
    return { spectrum, result: await identify(withExcerpt(spectrum, options), alone) };
  }
  function keep(index: number, compound: Held<Item>): void {
    shelf.set(index, compound);
    linker.add(index, compound.spectrum, compound.result);
  }

  let count = 0;
  for await (const compound of spread(spectra, identifyAlone)) keep(++count, compound);

  const suspects = linker.isotopeSuspects();
  const readings = spread(
    suspects,
    async (suspect) => ({
      suspect,
      ...(await identifyAlone(asMonoisotopic(held(suspect.member.index).spectrum, suspect))),
    }),
    suspects.length,
  );
  for await (const { suspect, spectrum, result } of readings) {
    if (!isConfirmed(result, suspect)) continue;
    const { index } = suspect.member;
    keep(index, { spectrum, result: { ...result, precursorMz: held(index).result.precursorMz } });
  }

  const proposals = linker.propose();
  const scored = spread(
    proposals,
    async ({ index, candidates }) => {
      const compound = held(index);
      const spectrum = askingFor(candidates, compound);
      return { index, compound, result: await identify(withExcerpt(spectrum, options), asked) };
    },
    proposals.length,
  );
  for await (const { index, compound, result } of scored) {
    const proposed = linker.addProposed(index, result);
    if (proposed.length > 0) shelf.set(index, { ...compound, proposed });
  }

  return {
    files: linker.files,
    molecules: linker.settle(),
    *compounds(): Generator<Held<Item>> {
      for (let index = 1; index <= count; index++) {
        const { spectrum, result, proposed = [] } = held(index);
        yield { spectrum, result: linker.apply(index, result, proposed) };
      }
    },
  };
}
