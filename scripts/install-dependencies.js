// Lets a script that needs the dependencies, but no local addon, run in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules')) execSync('npm ci --ignore-scripts --include=dev', { stdio: 'inherit' });
