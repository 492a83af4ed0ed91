// Synthetic compounds, and writers that put them into each format.
import { deflateSync } from 'node:zlib';
import { readSpectra } from '../../lib/formats/spectra/read.js';

const MASSES = {
  C: 12,
  H: 1.00782503207,
  N: 14.0030740048,
  O: 15.9949146196,
  S: 31.972071,
  Cl: 34.96885268,
  Na: 22.98976928,
};
const ELECTRON = 0.00054858;

/** Of an ion such as `C7H7+`. Computed here, so that the tests do not rest on the product's own masses. */
export function mzOf(ion) {
  const atoms = [...ion.matchAll(/([A-Z][a-z]?)(\d*)/g)];
  const mass = atoms.reduce((sum, [, element, count]) => sum + MASSES[element] * Number(count || 1), 0);
  return Number((mass + (ion.endsWith('+') ? -ELECTRON : ELECTRON)).toFixed(5));
}

/** `ions` maps each ion to its intensity; the first is the precursor. */
export function compound(id, adduct, ions) {
  const peaks = Object.entries(ions).map(([ion, intensity]) => [mzOf(ion), intensity]);
  return { id, adduct, precursorMz: peaks[0][0], peaks: peaks.reverse() };
}

export const CAFFEINE = compound('caffeine', '[M+H]+', {
  'C8H11N4O2+': 620,
  'C6H8N3O+': 1000,
  'C5H5N3O+': 70.5,
  'C5H8N3+': 310,
  'C4H7N2+': 95,
  'C3H5N2+': 80,
});

export const CAFFEIC_ACID = compound('caffeic acid', '[M-H]-', {
  'C9H7O4-': 300,
  'C8H7O2-': 1000,
  'C8H6O2-': 250,
  'C8H5O-': 60,
  'C7H7O-': 90,
  'C7H5-': 40,
});

/** Lines joined by ` / `, as a file. */
export function lines(text) {
  return `${text.split(' / ').join('\n')}\n`;
}

export function peakLines(peaks, separator = ' ') {
  return peaks.map((peak) => `${peak.join(separator)}\n`).join('');
}

/** `headers` are more lines, joined by ` / `. */
export function mgf({ id, adduct, precursorMz, peaks }, headers = '') {
  const known = Object.entries({ TITLE: id, PEPMASS: precursorMz, ADDUCT: adduct }).filter(([, value]) => value);
  const head = known.map(([key, value]) => `${key}=${value}\n`).join('') + (headers && lines(headers));
  return `BEGIN IONS\n${head}${peakLines(peaks)}END IONS\n`;
}

export function msp({ id, adduct, precursorMz, peaks }) {
  return `${lines(`Name: ${id} / PrecursorMZ: ${precursorMz} / Precursor_type: ${adduct} / Num Peaks: ${peaks.length}`)}${peakLines(peaks, '\t')}\n`;
}

/** With the precursor's own peak as its MS1. */
export function mat({ id, adduct, precursorMz, peaks }) {
  const head = `NAME: ${id} / PRECURSORMZ: ${precursorMz} / PRECURSORTYPE: ${adduct} / MSTYPE: MS1 / Num Peaks: 1 / ${precursorMz}\t9`;
  return `${lines(`${head} / MSTYPE: MS2 / Num Peaks: ${peaks.length}`)}${peakLines(peaks, '\t')}\n`;
}

export function mzVault({ id, adduct, precursorMz, peaks }) {
  const head = [
    `MS:1009003|Name = ${id}`,
    `MS:1000744|Selected Ion m/z = ${precursorMz}`,
    `Precursor_type = ${adduct}`,
    'MS:1000073|Electrosprary ionization',
    `MS:1009006|number of peaks = ${peaks.length}`,
  ];
  return `${head.join('\n')}\n${peakLines(peaks)}\n`;
}

export function siriusMs({ id, adduct, precursorMz, peaks }, headers = '') {
  const head = lines(
    `>compound ${id} / >parentmass ${precursorMz} / >ionization ${adduct} / ${headers} / >collision 35`,
  );
  return `${head}${peakLines(peaks)}\n`;
}

export function massBank({ id, adduct, precursorMz, peaks }) {
  const tags = [
    `ACCESSION: ${id}`,
    'AC$MASS_SPECTROMETRY: MS_TYPE MS2',
    `MS$FOCUSED_ION: PRECURSOR_M/Z ${precursorMz}`,
    `MS$FOCUSED_ION: PRECURSOR_TYPE ${adduct}`,
    'PK$ANNOTATION: m/z num',
    '  77.7 1',
    `PK$NUM_PEAK: ${peaks.length}`,
    'PK$PEAK: m/z int. rel.int.',
  ];
  return [...tags, ...peaks.map(([mz, intensity]) => `  ${mz} ${intensity} 999`), '//\n'].join('\n');
}

export function cvParam(number, value = '', name = '') {
  return `<cvParam cvRef="MS" accession="MS:${number}" name="${name}" value="${value}"/>\n`;
}

const ARRAY_TYPES = new Map([
  [Float64Array, 1000523],
  [Float32Array, 1000521],
  [Int32Array, 1000519],
]);

function binaryArray(kind, values, { type = Float64Array, zlib = true, compression, bytes }) {
  const raw = Buffer.from(type.from(values).buffer);
  const base64 = (bytes ?? (zlib ? deflateSync(raw) : raw)).toString('base64');
  const params = cvParam(ARRAY_TYPES.get(type)) + (compression ?? cvParam(zlib ? 1000574 : 1000576)) + cvParam(kind);
  return `<binaryDataArray encodedLength="${base64.length}">\n${params}<binary>${base64}</binary></binaryDataArray>\n`;
}

/** An MS2 scan, or an MS1 scan if there is no precursor. */
export function mzmlScan({ id, adduct = '+', precursorMz, peaks }, options = {}) {
  const { params = cvParam(1000127), parent, length = peaks.length } = options;
  const ion = `<selectedIonList><selectedIon>${cvParam(1000744, precursorMz)}</selectedIon></selectedIonList>`;
  return [
    `<spectrum id="${id}" defaultArrayLength="${length}">\n`,
    cvParam(1000511, precursorMz ? 2 : 1) + cvParam(adduct.endsWith('-') ? 1000129 : 1000130) + params,
    precursorMz
      ? `<precursorList><precursor${parent ? ` spectrumRef="${parent}"` : ''}>${ion}</precursor></precursorList>\n`
      : '',
    '<binaryDataArrayList count="2">\n',
    binaryArray(
      1000514,
      peaks.map(([mz]) => mz),
      options,
    ),
    binaryArray(
      1000515,
      peaks.map(([, intensity]) => intensity),
      options,
    ),
    '</binaryDataArrayList></spectrum>\n',
  ].join('');
}

export function mzmlStart(definitions = '') {
  return `<?xml version="1.0" encoding="utf-8"?>\n<mzML version="1.1.0">\n${definitions}<run id="run" defaultInstrumentConfigurationRef="main"><spectrumList>\n`;
}

export const MZML_END = '</spectrumList></run></mzML>\n';

export function mzml(...scans) {
  return mzmlStart() + scans.join('') + MZML_END;
}

/** An MS2 scan, or an MS1 scan if there is no precursor. `nested` scans go inside it. */
export function mzxmlScan({ id, adduct = '+', precursorMz, peaks }, options = {}) {
  const {
    type = Float64Array,
    zlib = true,
    attributes = '',
    precursor = '',
    nested = '',
    length = peaks.length,
  } = options;
  const raw = Buffer.from(type.from(peaks.flat()).buffer);
  const bytes = type === Float64Array ? raw.swap64() : raw.swap32();
  const encoding = `precision="${8 * type.BYTES_PER_ELEMENT}" byteOrder="network" compressionType="${zlib ? 'zlib' : 'none'}"`;
  return [
    `<scan num="${id}" msLevel="${precursorMz ? 2 : 1}" peaksCount="${length}" polarity="${adduct.at(-1)}" ${attributes}>\n`,
    precursorMz ? `<precursorMz ${precursor}>${precursorMz}</precursorMz>\n` : '',
    `<peaks ${encoding}>${(options.bytes ?? (zlib ? deflateSync(bytes) : bytes)).toString('base64')}</peaks>\n`,
    `${nested}</scan>\n`,
  ].join('');
}

export function mzxml(...parts) {
  return `<?xml version="1.0"?>\n<mzXML>\n<msRun>\n${parts.join('')}</msRun></mzXML>\n`;
}

export function gnpsRecord({ id, adduct, precursorMz, peaks }) {
  return { spectrum_id: id, peaks_json: JSON.stringify(peaks), Adduct: adduct, Precursor_MZ: String(precursorMz) };
}

export function monaRecord({ id, adduct, precursorMz, peaks }) {
  const metaData = [
    { name: 'precursor m/z', value: precursorMz },
    { name: 'precursor type', value: adduct },
  ];
  return { id, metaData, spectrum: peaks.map((peak) => peak.join(':')).join(' ') };
}

/** A peak may have its ion's label as a third value. */
export function cefSpectrum(type, peaks, precursorMz, sign = '+') {
  return [
    `<Spectrum type="${type}"><MSDetails p="${sign}"/>`,
    precursorMz ? `<MzOfInterest><mz>${precursorMz}</mz></MzOfInterest>` : '',
    '<MSPeaks>',
    ...peaks.map(([x, y, s]) => `<p x="${x}" y="${y}"${s ? ` z="1" s="${s}"` : ''}/>`),
    '</MSPeaks></Spectrum>\n',
  ].join('\n');
}

export function cefCompound({ id, adduct, precursorMz, peaks }) {
  const spectrum = cefSpectrum('TOF-MS2', peaks, precursorMz, adduct.at(-1));
  return `<Compound><Results><Molecule name="${id}"/></Results>\n${spectrum}</Compound>\n`;
}

export function cef(...compounds) {
  return `<?xml version="1.0"?>\n<CEF><CompoundList>\n${compounds.join('')}</CompoundList></CEF>\n`;
}

const each = (write) => (compounds) => compounds.map((one) => write(one)).join('');

/** For each format, a function from compounds to the text of a file. */
export const FORMATS = {
  mgf: each(mgf),
  msp: each(msp),
  mat: each(mat),
  mzvault: each(mzVault),
  ms: each(siriusMs),
  massbank: each(massBank),
  mzml: (compounds) => mzml(each(mzmlScan)(compounds)),
  mzxml: (compounds) => mzxml(each(mzxmlScan)(compounds)),
  cef: (compounds) => cef(each(cefCompound)(compounds)),
  gnps: (compounds) => JSON.stringify(compounds.map(gnpsRecord), null, 1),
  mona: (compounds) => `[\n${compounds.map((one) => JSON.stringify(monaRecord(one))).join(',\n')}\n]\n`,
};

export async function readAll(content) {
  const spectra = [];
  const source = typeof content === 'string' ? Buffer.from(content) : content;
  for await (const spectrum of readSpectra(source, { file: 'in' })) spectra.push(spectrum);
  return spectra;
}

export function pairs(peaks) {
  return peaks.map(({ mz, intensity }) => [mz, intensity]);
}

/** A precursor with many peaks at masses that formulas can have, which makes the search large. */
export function crowded(id, precursorMz, count) {
  const peaks = Array.from({ length: count }, (_, at) => {
    const nominal = Math.round(80 + (at * (precursorMz - 100)) / count);
    return [Number((nominal * 1.0004 + ((at * 37) % 11) / 500).toFixed(4)), 100 + ((at * 7919) % 900)];
  });
  return { id, adduct: '[M+H]+', precursorMz, peaks };
}

export const HOSTILE_TITLES = [
  '=1+1',
  '+1',
  '-1+1',
  '@SUM(A1)',
  '<b>x</b>',
  '../a',
  '..\\a\\N\\',
  'a"b',
  '"=1+1',
  "it's\t#1 & co",
  '</script><img src=x onerror=document.title=1><!--',
  '\x1b[2Jesc',
  'CON',
  '長'.repeat(300),
];
