import { failedResult } from '../../identify/empty-result.js';
import { identify } from '../../identify/identify.js';
import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { mapInOrder } from '../../service/map-in-order.js';

type Request = readonly [Spectrum, IdentifyOptions];

/** Roughly, with its entries among each candidate's unexplained peaks. */
const BYTES_PER_PEAK = 400;

/** Answers each request on `port`. Whatever goes wrong with one compound, such as a lack of memory, fails it alone. */
export function serveIdentify(port: MessagePort): void {
  port.onmessage = async ({ data: [spectrum, options] }: MessageEvent<Request>) => {
    const result = identify(spectrum, { ...options, engine: 'ts' });
    port.postMessage(await result.catch((error: Error) => failedResult(spectrum, error.message)));
  };
}

/** Shares spectra out among the workers behind `ports`, and gives the results in the order of the input. */
export function identifyAll(
  ports: readonly MessagePort[],
  spectra: AsyncIterable<Spectrum> | Iterable<Spectrum>,
  options: IdentifyOptions,
  onResult: () => void,
): AsyncGenerator<IdentifyResult> {
  const idle = [...ports];
  const work = (spectrum: Spectrum): Promise<IdentifyResult> =>
    new Promise((resolve) => {
      const port = idle.pop() as MessagePort;
      port.onmessage = ({ data }: MessageEvent<IdentifyResult>) => {
        idle.push(port);
        onResult();
        resolve(data);
      };
      port.postMessage([spectrum, options] satisfies Request);
    });
  return mapInOrder(spectra, work, {
    concurrency: () => ports.length,
    bytesOf: ({ peaks }) => BYTES_PER_PEAK * peaks.length,
    signal: new AbortController().signal,
  });
}
