import { readSpectra } from '../../formats/spectra/read.js';
import { emptyResult } from '../../identify/empty-result.js';
import { identifyUntil } from '../../identify/identify.js';
import { checkIdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { badOption } from '../../support/check.js';
import { LimitError } from '../../support/errors.js';
import { Stop } from '../../support/stop.js';
import { type Answer, BODY, chooseEngine, createAnswer, openDocument, type RequestJob } from '../http/document.js';
import type { Limits } from '../http/options.js';
import { checkNames, IDENTIFY_PARAMETERS, isRecord, readOptions } from '../http/parameters.js';
import type { JobContext } from '../threads/host.js';

/** What a peak takes in the tersest text. It keeps mzML's compressed arrays within the body limit too. */
const BYTES_PER_PEAK = 4;
const MOST_ANSWER_BYTES = 128 << 20;

interface Request {
  readonly spectra: readonly Spectrum[];
  readonly options?: unknown;
}

function checkCount(count: number, { maxCompounds }: Limits): void {
  if (count > maxCompounds) throw new LimitError(`It holds more than the limit of ${maxCompounds} compounds`, BODY);
}

async function readFile(file: Uint8Array, limits: Limits): Promise<Request> {
  const spectra: Spectrum[] = [];
  const mostPeaks = Math.ceil(limits.bodyLimit / BYTES_PER_PEAK);
  let peaks = 0;
  for await (const spectrum of readSpectra(file, BODY)) {
    checkCount(spectra.push(spectrum), limits);
    peaks += spectrum.peaks.length + (spectrum.ms1?.length ?? 0);
    if (peaks > mostPeaks) throw new LimitError(`It holds more than the limit of ${mostPeaks} peaks`, BODY);
  }
  return { spectra };
}

/** `{ spectra, options }`, `{ spectrum, options }`, or a spectrum or a list of them alone. */
function readJson(json: unknown, limits: Limits): Request {
  if (Array.isArray(json)) return readJson({ spectra: json }, limits);
  if (!isRecord(json)) throw badOption('the body', 'an object or an array', json);
  const { options, ...rest } = json;
  const field = ['spectra', 'spectrum'].find((name) => name in json);
  if (field) checkNames('field', json, [field, 'options']);
  const spectra = field === 'spectra' ? json.spectra : [field ? json.spectrum : rest];
  if (!Array.isArray(spectra)) throw badOption('spectra', 'an array', spectra);
  checkCount(spectra.length, limits);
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

export async function run(job: RequestJob, context: JobContext): Promise<Answer> {
  const allowed = new Stop(job.limits.timeLimit, context.cancel);
  const document = openDocument(job);
  const request = 'file' in document ? await readFile(document.file, job.limits) : readJson(document.json, job.limits);
  const given = readOptions(IDENTIFY_PARAMETERS, job.query, request.options);
  checkIdentifyOptions(given);
  const options = { ...given, engine: chooseEngine(job, given.engine) };
  const results: string[] = [];
  const statuses: string[] = [];
  let size = 0;
  for (const spectrum of request.spectra) {
    allowed.throwIfCancelled();
    const stop = new Stop(Math.min(options.timeLimit ?? Infinity, allowed.secondsLeft()), context.cancel);
    const isLate = allowed.reached() && spectrum.error === undefined;
    const result = isLate ? notStarted(spectrum) : await identifyUntil(spectrum, options, stop);
    const json = JSON.stringify(result);
    size += json.length;
    if (size > MOST_ANSWER_BYTES) {
      throw new LimitError(`The answer would pass ${MOST_ANSWER_BYTES} bytes: send fewer compounds, or lower top`);
    }
    results.push(json);
    statuses.push(result.status);
  }
  return createAnswer(`{"results":[${results.join(',')}]}`, statuses, context);
}
