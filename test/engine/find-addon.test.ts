import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findAddon, systemName } from '../../lib/engine/native/find-addon.js';
import { VERSION } from '../../lib/support/version.js';

const LOCAL = join('build', 'Release', 'fragtree.node');
const PREBUILT = join('prebuilds', systemName(), 'fragtree.node');

describe('finding the addon', () => {
  let root;
  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'fragtree-addon-'));
  });
  afterEach(() => rmSync(root, { recursive: true, force: true }));

  const place = (file) => cpSync(LOCAL, join(root, file));
  const exportsOf = (file) => createRequire(import.meta.url)(join(root, file));
  function placeRubbish(file) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), 'not a library');
  }

  it('prefers a local build', () => {
    place(LOCAL);
    place(PREBUILT);
    assert.equal(findAddon(root, VERSION).binary, exportsOf(LOCAL));
  });

  it('takes the prebuilt addon if the local one is missing or broken', () => {
    place(PREBUILT);
    assert.equal(findAddon(root, VERSION).binary, exportsOf(PREBUILT));
    placeRubbish(LOCAL);
    assert.equal(findAddon(root, VERSION).binary, exportsOf(PREBUILT));
  });

  it("leaves another system's addon alone, and says where it looked", () => {
    place(join('prebuilds', 'plan9-mips', 'fragtree.node'));
    const { fault } = findAddon(root, VERSION);
    assert.equal(fault, `is not built (in ${root}, ${LOCAL} is missing, and ${PREBUILT} is missing)`);
  });

  it('refuses an addon of the same version from other sources', () => {
    const fingerprint = 'dist/engine/native/fingerprint.txt';
    place(LOCAL);
    cpSync(fingerprint, join(root, fingerprint));
    assert.equal(findAddon(root, VERSION).binary, exportsOf(LOCAL));
    placeRubbish(fingerprint);
    assert.match(findAddon(root, VERSION).fault, /was built from other sources/);
  });

  it('refuses an addon of another version, and gives the reason for each file', () => {
    place(LOCAL);
    placeRubbish(PREBUILT);
    const { fault } = findAddon(root, '99.0.0');
    const start = `does not load (in ${root}, ${LOCAL} is of version ${VERSION}, not 99.0.0, and ${PREBUILT} gives "`;
    assert.ok(fault.startsWith(start), fault);
  });
});
