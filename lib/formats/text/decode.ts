// From bytes to characters, in whichever encoding a file was saved.
import { type Chunks, joinBytes, peek } from './bytes.js';

type Utf16 = 'utf-16le' | 'utf-16be';

const SNIFFED_BYTES = 32;

/** Where Windows-1252 differs from Latin-1: bytes 0x80 to 0x9f. Node 20's TextDecoder gets these wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SEQUENCE_OR_HIGH_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

/** UTF-16 shows by its byte-order mark or, without one, by the zero half of its ASCII characters. */
function detectUtf16(head: Uint8Array): Utf16 | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const sniffed = head.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => sniffed.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const excess = zerosAt(1) - zerosAt(0);
  if (Math.abs(excess) <= sniffed.length / 4) return undefined;
  return excess > 0 ? 'utf-16le' : 'utf-16be';
}

/** Reads UTF-8 sequences as such and any other byte as Windows-1252, so no look-ahead through the file is needed. */
function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const latin1 = new TextDecoder('utf-16le').decode(new Uint16Array(bytes));
    const utf8 = new TextDecoder();
    return latin1.replace(SEQUENCE_OR_HIGH_BYTE, (found) =>
      found.length > 1
        ? utf8.decode(Uint8Array.from(found, (character) => character.charCodeAt(0)))
        : WINDOWS_1252[found.charCodeAt(0) - 0x80],
    );
  }
}

/** Where a UTF-8 sequence starts that the next chunk may complete; the length if there is none. */
function unfinishedFrom(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

async function* decodeCharacters(chunks: Chunks): AsyncGenerator<string, void> {
  const [head, whole] = await peek(chunks, SNIFFED_BYTES);
  const utf16 = detectUtf16(head);
  if (utf16) {
    const decoder = new TextDecoder(utf16);
    for await (const chunk of whole) yield decoder.decode(chunk, { stream: true });
    return;
  }
  let held = new Uint8Array(0);
  for await (const chunk of whole) {
    const bytes = held.length > 0 ? joinBytes(held, chunk) : chunk;
    const end = unfinishedFrom(bytes);
    held = new Uint8Array(bytes.subarray(end));
    yield decodeBytes(bytes.subarray(0, end));
  }
  yield decodeBytes(held);
}

/**
 * The text of a file in UTF-8, UTF-16 or Windows-1252, without byte-order marks, and with `\n` for every kind of line
 * end. The text does not depend on how the bytes are cut into chunks.
 */
export async function* decodeText(chunks: Chunks): AsyncGenerator<string, void> {
  let afterReturn = false;
  for await (const characters of decodeCharacters(chunks)) {
    if (characters === '') continue;
    const text: string = afterReturn && characters[0] === '\n' ? characters.slice(1) : characters;
    afterReturn = text.endsWith('\r');
    // Files that were joined end to end have marks in the middle too.
    yield text.replaceAll('\ufeff', '').replace(/\r\n?/g, '\n');
  }
}

/** The text of a file in memory, in the encodings of `decodeText`, without its byte-order mark. Line ends stay. */
export function decodeWhole(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : decodeBytes(bytes);
}

/**
 * For formats that are ASCII, and parsed as bytes: the file without its byte-order mark, at one byte per character.
 * Only UTF-16 is copied, and its other characters become question marks.
 */
export function asciiBytes(bytes: Uint8Array): Uint8Array {
  const utf16 = detectUtf16(bytes);
  if (!utf16) return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const lowByte = utf16 === 'utf-16le' ? 0 : 1;
  const units = bytes[lowByte] === 0xff && bytes[1 - lowByte] === 0xfe ? bytes.subarray(2) : bytes;
  const ascii = new Uint8Array(units.length >>> 1);
  for (let index = 0; index < ascii.length; index++) {
    const low = units[2 * index + lowByte];
    ascii[index] = low < 0x80 && units[2 * index + 1 - lowByte] === 0 ? low : 0x3f;
  }
  return ascii;
}
