// The page reads its files for the worker. In a page that was opened from the disk, WebKit lets no worker read one.

const CHUNK_BYTES = 1 << 20;

/** Which file and from where. The answer comes on a port of its own: the bytes, or null if they cannot be read. */
type Request = readonly [file: number, start: number];

/** On the page. */
export function serveFiles(files: readonly File[], port: MessagePort): void {
  port.onmessage = ({ data: [file, start], ports: [answer] }: MessageEvent<Request>) => {
    const chunk = files[file].slice(start, start + CHUNK_BYTES);
    chunk.arrayBuffer().then(
      (bytes) => answer.postMessage(bytes, [bytes]),
      () => answer.postMessage(null),
    );
  };
}

/** In the worker: the file at this place among those that the other end of `port` serves. */
export async function* chunksOf(file: number, port: MessagePort): AsyncGenerator<Uint8Array> {
  for (let start = 0; ; start += CHUNK_BYTES) {
    const { port1, port2 } = new MessageChannel();
    port.postMessage([file, start] satisfies Request, [port2]);
    const { data } = await new Promise<MessageEvent<ArrayBuffer | null>>((receive) => {
      port1.onmessage = receive;
    });
    port1.close();
    if (data === null) throw new DOMException('The file cannot be read', 'NotReadableError');
    yield new Uint8Array(data);
    if (data.byteLength < CHUNK_BYTES) return;
  }
}
