import { type Command, Option } from 'commander';
import { DEFAULT_MAX_PEAKS, DEFAULT_TOP, POLARITIES, STRATEGIES } from '../identify/options.js';
import { engineFlag, outputFlag, parseNumber } from './flags.js';
import { type IdentifyFlags, identifyFiles } from './identify/run.js';

/** In seconds. Results come in input order, so without a limit one very heavy compound would hold up a whole batch. */
const DEFAULT_TIME_LIMIT = 30;

/** `--adduct` may be given several times. */
function addToList(value: string, earlier: string | undefined): string {
  return earlier === undefined ? value : `${earlier},${value}`;
}

export function define(command: Command): void {
  command
    .description('rank molecular formulas for MS/MS spectra, each with its optimal fragmentation tree')
    .argument(
      '<spectra...>',
      'MGF, MSP, .mat, .ms, MassBank, mzML, mzXML, CEF, JSON of GNPS or MoNA, or a list of peaks, gzipped or not; - is standard input',
    )
    .optionsGroup('Search:')
    .option('--top <k>', `candidates to list (default: ${DEFAULT_TOP})`, parseNumber)
    .option('--ppm <ppm>', 'largest mass error (default: by instrument)', parseNumber)
    .option('--elements <elements>', 'allowed elements, with bounds, such as CHNOP[2]S[3]Cl')
    .option('--formula <formula>', 'the known molecule: compute only its tree')
    .option('--max-peaks <n>', `strongest peaks that a tree may use (default: ${DEFAULT_MAX_PEAKS})`, parseNumber)
    .option('--model <json>', 'a file of parameters that replace those of the scoring model')
    .addOption(new Option('--strategy <name>', 'one graph per candidate, or one for all').choices(STRATEGIES))
    .option('--time-limit <s>', 'seconds per compound, or Infinity', parseNumber, DEFAULT_TIME_LIMIT)
    .optionsGroup('For records that state none:')
    .option('--adduct <adducts>', 'adducts to try, such as "[M+H]+,[M+Na]+"', addToList)
    .addOption(new Option('--polarity <polarity>', 'the ion mode').choices(POLARITIES))
    .option('--instrument <name>', 'orbitrap, qtof, or the name of an instrument')
    .option('--precursor <mz>', 'the precursor m/z, as for a bare list of peaks', parseNumber)
    .optionsGroup('For records that are wrong, and raw runs:')
    .addOption(new Option('--force-polarity <polarity>', 'the ion mode, whatever the records say').choices(POLARITIES))
    .option('--force-charge <n>', 'the number of charges, 1 to 4, whatever the records say', parseNumber)
    .option('--merge-scans', 'make one compound of the scans that belong together')
    .option('--recalibrate', "find each file's mass offset, and take it out")
    .optionsGroup('Evidence from outside the spectrum:')
    .option('--link', 'rank all compounds together: ions of one molecule get one formula')
    .option('--known <list>', 'formulas to look for: one on each line, or a CSV or TSV table')
    .optionsGroup('Output:')
    .addOption(new Option('--format <format>', 'of the results').choices(['text', 'tsv', 'json']).default('text'))
    .addOption(outputFlag())
    .option('--molecules <tsv>', 'write a table with one row per molecule; implies --link')
    .option('--trees <dir>', "write each candidate's tree as JSON, DOT and SVG")
    .option('--graphs <dir>', "write each candidate's graph, or the global one, for fragtree solve")
    .option('--report <html>', 'write an interactive report in one offline file')
    .optionsGroup('Computing:')
    .option('--threads <n>', 'compounds at a time (default: one per core)', parseNumber)
    .addOption(engineFlag())
    .option('--redis <url>', 'hand the work to fragtree workers on this Redis server')
    .action((files: string[], flags: IdentifyFlags) => identifyFiles(files, flags));
}
