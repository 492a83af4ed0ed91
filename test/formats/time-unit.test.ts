import assert from 'node:assert/strict';
import { CAFFEINE, massBank, mgf, msp, readAll, siriusMs } from '../support/spectrum-files.js';

const WRITERS = {
  mgf: (key, time) => mgf(CAFFEINE, `${key}=${time}`),
  msp: (key, time) => msp(CAFFEINE).replace('\n', `\n${key}: ${time}\n`),
};
const timesOf = async (text) =>
  (await readAll(text)).map((one) => [one.retentionTime, ...(one.warningCodes ?? [])].join(' '));

describe('a retention time without a unit', () => {
  const CASES = [
    ['RETENTION_TIME', [9.5, 412.6], ['9.5', '412.6']],
    ['RETENTION_TIME', [20, 96], ['20 time-unit-assumed', '96 time-unit-assumed']],
    ['RETENTION_TIME', [2, 9.5], ['120 time-unit-assumed', '570 time-unit-assumed']],
    ['RETENTIONTIME', [2, 9.5], ['120', '570']],
    ['RETENTIONTIME', [20, 96], ['1200 time-unit-assumed', '5760 time-unit-assumed']],
    ['RT', [9.5, '2 min', 412.6], ['9.5', '120', '412.6']],
    ['RTINMINUTES', [130], ['7800']],
  ];
  for (const [format, write] of Object.entries(WRITERS)) {
    for (const [key, times, expected] of CASES) {
      it(`gets one for the whole file: ${key} ${times} in ${format}`, async () => {
        assert.deepEqual(await timesOf(times.map((time) => write(key, time)).join('')), expected);
      });
    }
  }

  it('is in minutes in MassBank, and in seconds in .ms', async () => {
    assert.deepEqual(await timesOf(`AC$CHROMATOGRAPHY: RETENTION_TIME 2\n${massBank(CAFFEINE)}`), ['120']);
    assert.deepEqual(await timesOf(siriusMs(CAFFEINE, '>rt 2')), ['2']);
  });
});
