import { gzipSync } from 'node:zlib';

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** The ways in which Windows, editors and archivers save any file: functions from its text to its bytes. */
export const ENCODINGS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16LE without a mark': (text) => utf16(text),
  'UTF-16BE without a mark': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('–', '\x96').replaceAll('™', '\x99'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'no final line end': (text) => Buffer.from(text.trimEnd()),
  gzip: (text) => gzipSync(text),
  'gzip in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 50)), gzipSync(text.slice(50))]),
  'gzip with padding': (text) => Buffer.concat([gzipSync(text), Buffer.alloc(20_000)]),
  'gzipped UTF-16 with CRLF': (text) => gzipSync(utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)),
};

const PEAK_LINE = /^ *\d.*$/gm;
const KEY = /^[A-Za-z>][\w$ ]*?(?=[=:]| \S*\d|$)/gm;

/** What editors and spreadsheets do to the text formats. */
export const EDITS = {
  'keys in lower case': (text) => text.replace(KEY, (key) => key.toLowerCase()),
  'keys in upper case': (text) => text.replace(KEY, (key) => (key.startsWith('>compound') ? key : key.toUpperCase())),
  tabs: (text) => text.replace(PEAK_LINE, (line) => line.replaceAll(' ', '\t')),
  'padded rows': (text) => text.replaceAll('\n', '\t\t \n'),
  indented: (text) => text.replace(/^/gm, '  '),
  'quoted cells': (text) => text.replace(/^[A-Z>].*$/gm, '"$&"'),
  'decimal commas': (text) => text.replace(/(\d)\.(\d)/g, '$1,$2'),
  'decimal commas and semicolons': (text) =>
    text.replace(PEAK_LINE, (line) => line.trim().replaceAll('.', ',').replace(/\s+/, ';')),
  'commas between values': (text) => text.replace(PEAK_LINE, (line) => line.trim().replace(/\s+/g, ',')),
  'scientific notation': (text) =>
    text.replace(PEAK_LINE, (line) => line.replace(/[\d.]+/g, (word) => Number(word).toExponential().toUpperCase())),
  'grouped digits': (text) => text.replace(/(\s)1000\b/g, '$11,000'),
  'blank lines first': (text) => `\n \n${text}`,
  'a blank line after each': (text) => text.replaceAll('\n', '\n\n'),
};
