import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/**
 * A text file of the project, with the same line ends however Git checked it out.
 * @param {string} path
 */
export function read(path) {
  return readFileSync(resolve(ROOT, path), 'utf8').replaceAll('\r', '');
}

/**
 * The licences of this package, and of those that the files of a bundle came from.
 * @param {string[]} inputs
 */
export function licences(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = ['.', ...new Set(folders)].map((folder) => {
    const { name, version, license, author } = JSON.parse(read(join(folder, 'package.json')));
    const file = readdirSync(resolve(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? read(join(folder, file)).trim() : `By ${author?.name ?? author}`;
    return `${name} ${version} (${license})\n\n${text}`;
  });
  return `This file holds code of:\n\n${notices.join('\n\n\n')}`;
}
