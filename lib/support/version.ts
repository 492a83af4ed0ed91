// An import and not a read, so that a bundler takes it along.
import manifest from 'fragtree/package.json' with { type: 'json' };

export const VERSION: string = manifest.version;
