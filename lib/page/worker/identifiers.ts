import { failedResult } from '../../identify/empty-result.js';
import { identify } from '../../identify/identify.js';
import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';

type Request = readonly [Spectrum, IdentifyOptions];

/** Answers each request on `port`. Whatever goes wrong with one compound, such as a lack of memory, fails it alone. */
export function serveIdentify(port: MessagePort): void {
  port.onmessage = async ({ data: [spectrum, options] }: MessageEvent<Request>) => {
    const result = identify(spectrum, { ...options, engine: 'ts' });
    port.postMessage(await result.catch((error: Error) => failedResult(spectrum, error.message)));
  };
}

/** An `identify` that runs on the first of the workers behind `ports` to be free. */
export function identifyOn(ports: readonly MessagePort[]): (...request: Request) => Promise<IdentifyResult> {
  const idle = [...ports];
  const waiting: ((port: MessagePort) => void)[] = [];
  return async (...request) => {
    const port = idle.pop() ?? (await new Promise<MessagePort>((take) => waiting.push(take)));
    const { data } = await new Promise<MessageEvent<IdentifyResult>>((receive) => {
      port.onmessage = receive;
      port.postMessage(request);
    });
    const next = waiting.shift();
    if (next) next(port);
    else idle.push(port);
    return data;
  };
}
