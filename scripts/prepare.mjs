// npm's `prepare`: builds the package when it is packed, published, or installed from git into another project.
import { realpathSync } from 'node:fs';
import { root } from './lib/project.mjs';

const { npm_command: command = '', npm_config_local_prefix: project } = process.env;
// npm also calls this after installing a clone's own dependencies, which asks for no build.
const inOwnClone = project !== undefined && realpathSync(project) === realpathSync(root);

if (!inOwnClone || !['ci', 'install'].includes(command)) await import('./build.mjs');
