import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, toolFolder } from '../../scripts/release/tools.js';

/** Debian 13, the first whose Node is new enough. */
const SUITE = 'trixie';
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** Where this machine gets Debian from. apt knows that once it has read its lists. */
function mirror() {
  const known = () => run('apt-get', ['indextargets', '--format', '$(REPO_URI)', 'Label: Debian']).split('\n')[0];
  if (!known()) run('apt-get', ['update', '-qq']);
  if (!known()) throw new Error('None of the sources of apt is Debian.');
  return known();
}

/** A folder with Debian's package for any processor, and all that it needs. The system's own packages stay as they are. */
export function fromDebian(name, architecture) {
  return toolFolder(`${name} for ${architecture}`, (folder) => {
    console.log(`Fetching ${name} for ${architecture} from Debian`);
    const apt = join(folder, 'apt');
    for (const part of ['lists/partial', 'archives/partial', 'none']) mkdirSync(join(apt, part), { recursive: true });
    writeFileSync(join(apt, 'sources.list'), `deb [signed-by=${KEYRING}] ${mirror()} ${SUITE} main\n`);
    writeFileSync(join(apt, 'status'), '');
    const settings = Object.entries({
      'APT::Architecture': architecture,
      'APT::Architectures': architecture,
      'Dir::Cache': apt,
      'Dir::State': apt,
      'Dir::State::status': join(apt, 'status'),
      'Dir::Etc::SourceList': join(apt, 'sources.list'),
      'Dir::Etc::SourceParts': join(apt, 'none'),
    }).flatMap(([key, value]) => ['-o', `${key}=${value}`]);
    run('apt-get', [...settings, 'update', '-qq', '--error-on=any']);
    run('apt-get', [...settings, 'install', '-qq', '--download-only', '--no-install-recommends', name]);
    for (const file of readdirSync(join(apt, 'archives')).filter((entry) => entry.endsWith('.deb'))) {
      run('dpkg-deb', ['--extract', join(apt, 'archives', file), folder]);
    }
    rmSync(apt, { recursive: true });
  });
}
