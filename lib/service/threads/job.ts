import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { AbortError, FragtreeError, OptionError } from '../../support/errors.js';
import { messageOf, packError, unpackError } from '../packed-error.js';
import { type Pack, STAGE_BYTES } from './copy.js';
import type { Reply, Task } from './host.js';

/** How long a cancelled job may take to notice, before its thread is replaced. */
const GRACE_MILLISECONDS = 250;

export function abortErrorOf(signal: AbortSignal): AbortError {
  return Object.assign(new AbortError(), { cause: signal.reason });
}

function explainFailure(cause: unknown): FragtreeError {
  if (cause instanceof FragtreeError) return cause;
  if (cause instanceof Error && cause.name === 'DataCloneError') {
    return new OptionError(`Only plain data can go to a thread: ${cause.message}`);
  }
  return Object.assign(new FragtreeError('internal', `The worker thread failed: ${messageOf(cause)}`), { cause });
}

/** One piece of work, from the queue to its result. */
export class Job {
  readonly result: Promise<unknown>;
  private resolve!: (value: unknown) => void;
  private reject!: (error: unknown) => void;
  private readonly cancel = new Int32Array(new SharedArrayBuffer(4));
  private readonly terminator = new AbortController();
  private stage: SharedArrayBuffer | undefined;
  private isOnThread = false;
  private graceTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly kind: string,
    private readonly pack: Pack<unknown>,
    /** Stages that no job uses. */
    private readonly stages: SharedArrayBuffer[],
    private readonly onProgress?: (progress: never) => void,
  ) {
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  /**
   * Rejects at once. The thread learns of it through the cancel cell, the only thing that stops native code; ending the
   * thread is the last resort, for code that does not look at the cell.
   */
  abort(error: unknown): void {
    this.reject(error);
    Atomics.store(this.cancel, 0, 1);
    if (this.isOnThread) this.graceTimer ??= setTimeout(() => this.terminator.abort(), GRACE_MILLISECONDS);
  }

  /** Resolves, once the thread is free again, to the function that settles `result`. */
  async run(piscina: Promise<Piscina<Task, Reply>>, filename: string): Promise<() => void> {
    const channel = this.onProgress && new MessageChannel();
    channel?.port1.on('message', (progress: unknown) => this.report(progress));
    try {
      const reply = await this.send(await piscina, filename, channel?.port2);
      // Only a reply frees the stage: a thread that is being ended may still read it.
      if (this.stage) this.stages.push(this.stage);
      return () => ('error' in reply ? this.reject(unpackError(reply.error)) : this.resolve(reply.value));
    } catch (cause) {
      return () => this.reject(explainFailure(cause));
    } finally {
      this.isOnThread = false;
      if (channel) this.reportRest(channel.port1);
      clearTimeout(this.graceTimer);
      channel?.port1.close();
    }
  }

  private get isAborted(): boolean {
    return this.cancel[0] !== 0;
  }

  private borrowStage(): SharedArrayBuffer {
    this.stage ??= this.stages.pop() ?? new SharedArrayBuffer(STAGE_BYTES);
    return this.stage;
  }

  private async send(piscina: Piscina<Task, Reply>, filename: string, progressPort?: MessagePort): Promise<Reply> {
    const { input, transfer = [] } = await this.pack(() => this.borrowStage());
    if (this.isAborted) return { error: packError(new AbortError()) };
    this.isOnThread = true;
    const transferList = (progressPort ? [...transfer, progressPort] : transfer) as never;
    const task = { kind: this.kind, input, cancel: this.cancel, progressPort };
    return piscina.run(task, { filename, transferList, signal: this.terminator.signal });
  }

  private report(progress: unknown): void {
    try {
      if (!this.isAborted) this.onProgress?.(progress as never);
    } catch (error) {
      this.abort(error);
    }
  }

  /** The result, or the news that the thread has died, travels by another port, and may overtake the last reports. */
  private reportRest(port: MessagePort): void {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) this.report(next.message);
  }
}
