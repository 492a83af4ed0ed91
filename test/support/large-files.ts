import { spawn } from 'node:child_process';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import {
  cefCompound,
  gnpsRecord,
  MZML_END,
  massBank,
  mgf,
  monaRecord,
  msp,
  mzmlScan,
  mzmlStart,
  mzxmlScan,
  siriusMs,
} from './spectrum-files.js';

const peaks = (count) =>
  Array.from({ length: count }, (_, at) => [Number((50 + at * 2.37131).toFixed(5)), 1000.5 + ((at * 7919) % 9973)]);
const BIG = { id: 'compound NUMBER', adduct: '[M+H]+', precursorMz: 400.12345, peaks: peaks(100) };

/** For each kind of file: its start, one record, and its end. */
export const LARGE_FILES = {
  mgf: ['', mgf(BIG), ''],
  'mgf with features': [
    '',
    mgf({ ...BIG, peaks: peaks(4) }, 'FEATURE_ID=fNUMBER / MSLEVEL=1') + mgf(BIG, 'FEATURE_ID=fNUMBER'),
    '',
  ],
  msp: ['', msp(BIG), ''],
  ms: ['', siriusMs(BIG), ''],
  massbank: ['', massBank(BIG), ''],
  mzml: [mzmlStart(), mzmlScan({ id: 'survey NUMBER', peaks: peaks(1000) }) + mzmlScan(BIG), MZML_END],
  mzxml: [
    '<mzXML><msRun>',
    mzxmlScan({ id: 'survey NUMBER', peaks: peaks(1000) }) + mzxmlScan(BIG),
    '</msRun></mzXML>',
  ],
  cef: ['<CEF><CompoundList>', cefCompound(BIG), '</CompoundList></CEF>'],
  gnps: ['[', `${JSON.stringify(gnpsRecord(BIG))},\n`, ']'],
  mona: ['[', `${JSON.stringify(monaRecord(BIG))},\n`, ']'],
};

/** Streams about `bytes` of a generated file, and counts what it made in `made`. */
async function* largeFile(kind, bytes, made) {
  const [start, record, end] = LARGE_FILES[kind];
  yield start;
  for (made.bytes = 0, made.compounds = 0; made.bytes < bytes; ) {
    let chunk = '';
    while (chunk.length < 60_000) chunk += record.replaceAll('NUMBER', String(++made.compounds));
    made.bytes += chunk.length;
    yield chunk;
  }
  yield end;
}

/** Pipes a generated file into a process of its own, and returns what was made and what reading it took. */
export async function readLargeFile(kind, bytes, nodeFlags = []) {
  const made = {};
  const child = spawn(process.execPath, [...nodeFlags, 'test/support/count-spectra.js'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const [usage] = await Promise.all([json(child.stdout), pipeline(largeFile(kind, bytes, made), child.stdin)]);
  return { ...made, ...usage };
}
