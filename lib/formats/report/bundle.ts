import { readFileSync } from 'node:fs';

const IMPORT = /^import \{([^}]*)\} from ['"](\.[^'"]+)['"];$/gm;
const EXPORT = /^export ((?:async )?function|const|class) (\w+)/gm;

/**
 * Joins a compiled module and all that it imports into one script, since a page in one file has nowhere to import from.
 * Each module keeps a scope of its own. It knows named imports and exported declarations, which is all the report uses.
 */
export function bundle(entry: URL): string {
  const places = new Map<string, number>();
  const modules: string[] = [];

  function include(url: URL): number {
    const known = places.get(url.href);
    if (known !== undefined) return known;
    const exported: string[] = [];
    const body = readFileSync(url, 'utf8')
      .replace(IMPORT, (_, names: string, path: string) => `const {${names}} = module${include(new URL(path, url))};`)
      .replace(EXPORT, (_, kind: string, name: string) => {
        exported.push(name);
        return `${kind} ${name}`;
      });
    places.set(url.href, modules.length);
    return (
      modules.push(`const module${modules.length} = (() => {\n${body}return { ${exported.join(', ')} };\n})();`) - 1
    );
  }

  include(entry);
  return modules.join('\n');
}
