// HiGHS with its WebAssembly inside, for the page and for users' bundles.
import highs, { type Highs } from 'highs';
import { inflate } from 'pako';

/** HiGHS' WebAssembly, deflated and in base64. The build fills it in. */
declare const BUNDLED_HIGHS: string;

/** The package's types describe its CommonJS form, and the bundler takes its module. */
const loadHighs = highs as unknown as typeof highs.default;

export async function loadInlinedHighs(options: object): Promise<Highs> {
  const module = await WebAssembly.compile(inflate(Uint8Array.from(atob(BUNDLED_HIGHS), (byte) => byte.charCodeAt(0))));
  const instantiateWasm = (imports: WebAssembly.Imports, use: (instance: WebAssembly.Instance) => void): void =>
    use(new WebAssembly.Instance(module, imports));
  return loadHighs({ ...options, instantiateWasm } as object);
}
