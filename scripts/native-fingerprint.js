// The fingerprint of the addon's interface: its binding, and the headers that lay out what is passed. CMakeLists.txt
// computes the same for the addon, and the loader compares the two.
import { createHash } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, read } from './bundle/files.js';

/** @param {string} text */
function digest(text) {
  return createHash('sha256').update(text).digest('hex');
}

export function writeFingerprint() {
  const files = readdirSync(join(ROOT, 'native'), { recursive: true, encoding: 'utf8' })
    .map((file) => `native/${file.replaceAll('\\', '/')}`)
    .filter((file) => /^native\/(?:binding\/[^/]*\.cpp|(?!test\/).*\.hpp)$/.test(file))
    .sort();
  writeFileSync(
    join(ROOT, 'dist/engine/native/fingerprint.txt'),
    digest(files.map((file) => digest(read(file))).join('')),
  );
}
