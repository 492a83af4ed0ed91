import { readKnownList } from '../../formats/known/read.js';
import type { RunSteps } from '../../formats/results/compound.js';
import { readSpectra } from '../../formats/spectra/read.js';
import { unpackBytes } from '../../formats/text/bytes.js';
import { decodeWhole } from '../../formats/text/decode.js';
import { emptyResult } from '../../identify/empty-result.js';
import { identifyUntil } from '../../identify/identify.js';
import type { KnownList } from '../../identify/known/known-list.js';
import { checkIdentifyOptions, type IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import { mergeScans } from '../../identify/run/merge-scans.js';
import { recalibrate } from '../../identify/run/recalibrate.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { badOption } from '../../support/check.js';
import { LimitError } from '../../support/errors.js';
import { Stop } from '../../support/stop.js';
import { type Answer, BODY, chooseEngine, createAnswer, openDocument, type RequestJob } from '../http/document.js';
import type { Limits } from '../http/options.js';
import { checkNames, IDENTIFY_PARAMETERS, isRecord, readOptions } from '../http/parameters.js';
import { link } from '../link/link.js';
import { bytesOfResult } from '../result-size.js';
import type { JobContext } from '../threads/host.js';

/** What a peak takes in the tersest text. It keeps mzML's compressed arrays within the body limit too. */
const BYTES_PER_PEAK = 4;
/** How many scans a request may hold for each compound that it may have after merging. */
const SCANS_PER_COMPOUND = 20;
const MOST_ANSWER_BYTES = 128 << 20;

interface Request {
  readonly spectra: readonly Spectrum[];
  readonly options?: unknown;
}

function checkCount(count: number, { maxCompounds }: Limits, isYetToMerge = false): void {
  const [most, what] = isYetToMerge ? [SCANS_PER_COMPOUND * maxCompounds, 'scans'] : [maxCompounds, 'compounds'];
  if (count > most) throw new LimitError(`It holds more than the limit of ${most} ${what}`, BODY);
}

async function readFile(file: Uint8Array, limits: Limits, steps: RunSteps): Promise<Spectrum[]> {
  const spectra: Spectrum[] = [];
  const mostPeaks = Math.ceil(limits.bodyLimit / BYTES_PER_PEAK);
  let peaks = 0;
  for await (const spectrum of readSpectra(file, { ...BODY, chromatograms: steps.link })) {
    checkCount(spectra.push(spectrum), limits, steps.mergeScans);
    peaks += spectrum.peaks.length + (spectrum.ms1?.length ?? 0);
    if (peaks > mostPeaks) throw new LimitError(`It holds more than the limit of ${mostPeaks} peaks`, BODY);
  }
  return spectra;
}

/** `{ spectra, options }`, `{ spectrum, options }`, or a spectrum or a list of them alone. */
function readJson(json: unknown): Request {
  if (Array.isArray(json)) return readJson({ spectra: json });
  if (!isRecord(json)) throw badOption('the body', 'an object or an array', json);
  const { options, ...rest } = json;
  const field = ['spectra', 'spectrum'].find((name) => name in json);
  if (field) checkNames('field', json, [field, 'options']);
  const spectra = field === 'spectra' ? json.spectra : [field ? json.spectrum : rest];
  if (!Array.isArray(spectra)) throw badOption('spectra', 'an array', spectra);
  for (const [index, spectrum] of spectra.entries()) {
    if (isRecord(spectrum) && Array.isArray(spectrum.peaks)) continue;
    throw badOption(
      field === 'spectra' ? `spectra[${index}]` : 'spectrum',
      'an object with precursorMz and peaks',
      spectrum,
    );
  }
  return { spectra, options };
}

/** Even with no time, `identify` prepares the peaks and looks for a first answer, which adds up over a long request. */
function notStarted(spectrum: Spectrum): IdentifyResult {
  const message = "The server's time for this request ran out before this compound was started";
  return { ...emptyResult(spectrum), status: 'time-limit', message };
}

type Identify = (spectrum: Spectrum, options: IdentifyOptions) => Promise<IdentifyResult>;

/** Recalibration asks for many trees at once, and each must see the time that the others have left. */
function inTurn(identify: Identify): Identify {
  let last: Promise<unknown> = Promise.resolve();
  return (spectrum, options) => {
    const result = last.then(() => identify(spectrum, options));
    last = result;
    return result;
  };
}

/** The compounds of a request, after the steps that take all of its spectra for one run. */
async function applySteps(
  spectra: readonly Spectrum[],
  steps: RunSteps,
  options: IdentifyOptions,
  identify: Identify,
): Promise<Spectrum[]> {
  const calibrated = steps.recalibrate ? recalibrate(() => spectra, { ...options, identify }) : spectra;
  const compounds: Spectrum[] = [];
  for await (const compound of steps.mergeScans ? mergeScans(calibrated) : calibrated) compounds.push(compound);
  return compounds;
}

/** The text of a list, its bytes from a form, or formulas in an array or on one line. */
function readList(given: unknown, { bodyLimit }: Limits): Promise<KnownList> {
  const file = 'known';
  const items = [given instanceof Uint8Array ? decodeWhole(unpackBytes(given, bodyLimit, file)) : given].flat();
  if (!items.every((item) => typeof item === 'string')) throw badOption(file, 'a list of formulas', given);
  const text = items.join('\n');
  return readKnownList(Buffer.from(/[\n\r]|^inchi/i.test(text) ? text : text.replaceAll(',', '\n')), { file });
}

function checkAnswerSize(bytes: number): void {
  if (bytes <= MOST_ANSWER_BYTES) return;
  throw new LimitError(`The answer would pass ${MOST_ANSWER_BYTES} bytes: send fewer compounds, or lower top`);
}

/** Linked results all wait for the last, and so count against the answer's limit as they come. */
function linkWithin(
  compounds: readonly Spectrum[],
  options: IdentifyOptions,
  identify: Identify,
): ReturnType<typeof link> {
  let size = 0;
  const counting: Identify = async (spectrum, settings) => {
    const result = await identify(spectrum, settings);
    size += bytesOfResult(result);
    checkAnswerSize(size / 2);
    return result;
  };
  return link(compounds, { ...options, identify: inTurn(counting) });
}

export async function run(job: RequestJob, context: JobContext): Promise<Answer> {
  const allowed = new Stop(job.limits.timeLimit, context.cancel);
  const document = await openDocument(job);
  const request = 'json' in document ? readJson(document.json) : undefined;
  const {
    mergeScans,
    recalibrate,
    link,
    known: list,
    ...given
  } = readOptions(IDENTIFY_PARAMETERS, document, request?.options);
  checkIdentifyOptions(given);
  const steps = { mergeScans, recalibrate, link };
  const known = list === undefined ? undefined : await readList(list, job.limits);
  const options = { ...given, engine: chooseEngine(job, given.engine) };
  const spectra = 'file' in document ? await readFile(document.file, job.limits, steps) : (request as Request).spectra;
  checkCount(spectra.length, job.limits, mergeScans);
  const identify: Identify = async (spectrum, settings) => {
    allowed.throwIfCancelled();
    if (allowed.reached() && spectrum.error === undefined) return notStarted(spectrum);
    const seconds = Math.min(settings.timeLimit ?? Infinity, allowed.secondsLeft());
    return identifyUntil(spectrum, settings, new Stop(seconds, context.cancel));
  };
  const compounds = await applySteps(spectra, steps, options, inTurn(identify));
  checkCount(compounds.length, job.limits);
  const withList = { ...options, known };
  const linked = link ? await linkWithin(compounds, withList, identify) : undefined;
  const results: string[] = [];
  const statuses: string[] = [];
  let size = 0;
  for (const [at, spectrum] of compounds.entries()) {
    const result = linked?.results[at] ?? (await identify(spectrum, withList));
    const json = JSON.stringify(result);
    size += json.length;
    checkAnswerSize(size);
    results.push(json);
    statuses.push(result.status);
  }
  const more = Object.entries({ molecules: linked?.molecules, files: linked?.files, warnings: known?.warnings })
    .map(([key, value]) => (value ? `,"${key}":${JSON.stringify(value)}` : ''))
    .join('');
  return createAnswer(`{"results":[${results.join(',')}]${more}}`, statuses, context);
}
