import { InputError } from '../../support/errors.js';
import { type ByteSource, nameOfSource, readBytes } from '../text/bytes.js';
import { decodeText } from '../text/decode.js';
import { FormatDetector } from './detect.js';
import { FeatureJoiner } from './features.js';
import type { Parser } from './parser.js';
import type { Draft, SpectrumRecord } from './record.js';
import { settleTimeUnit } from './time-unit.js';

export type { SpectrumRecord };
export type SpectrumSource = ByteSource;

export interface ReadSpectraOptions {
  /** What messages call the source. The default is its path, if it has one. */
  readonly file?: string;
  /** For `link`: gives the compounds of mzML and mzXML their `chromatogram` and `companions`. */
  readonly chromatograms?: boolean;
}

async function* readBlocks(
  source: SpectrumSource,
  { file, chromatograms }: ReadSpectraOptions,
): AsyncGenerator<Draft[], void> {
  const detector = new FormatDetector(file);
  let parser: Parser | undefined;
  let fault: string | undefined;
  function start(): Parser {
    parser = detector.createParser();
    if (chromatograms) parser.traceIons?.();
    parser.write(detector.head);
    return parser;
  }
  try {
    for await (const text of decodeText(readBytes(source, file))) {
      if (parser) {
        parser.write(text);
      } else if (detector.read(text)) {
        parser = start();
      }
      if (parser) yield parser.take();
    }
    parser ??= start();
  } catch (error) {
    if (!parser || !(error instanceof InputError)) throw error;
    fault = error.reason;
  }
  parser.end(fault);
  yield parser.take();
}

/**
 * Reads the compounds of an MGF, MSP, `.mat`, SIRIUS `.ms`, MassBank, mzML, mzXML or CEF file, the JSON of GNPS or
 * MoNA, or a bare list of peaks, gzipped or not, one at a time and in bounded memory. The format is recognised by content.
 *
 * A record that cannot be read is yielded with `error`, and reading goes on. If a file breaks off, the last compound
 * carries the reason.
 *
 * @param source A path, `-` for standard input, bytes, or a stream. For text in memory, pass `Buffer.from(text)`.
 * @throws InputError if the source cannot be opened, is empty, or is in none of the formats.
 * @example
 * for await (const spectrum of readSpectra('run.mgf')) console.log(await identify(spectrum));
 */
export async function* readSpectra(
  source: SpectrumSource,
  options: ReadSpectraOptions = {},
): AsyncGenerator<SpectrumRecord, void> {
  const joiner = new FeatureJoiner();
  for await (const blocks of settleTimeUnit(
    readBlocks(source, { ...options, file: options.file ?? nameOfSource(source) }),
  )) {
    for (const draft of joiner.add(blocks)) yield draft.finish();
  }
  for (const draft of joiner.flush()) yield draft.finish();
}
