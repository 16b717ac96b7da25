import path from 'node:path';
import { ensureInstalled } from './build.js';
import { root } from './steps.js';

ensureInstalled();
// Apart from that of `npm start`, which work in progress should not migrate or spoil.
process.env.QUORUM_HOME ||= path.join(root, '.quorum', 'dev');
process.argv.splice(2, 0, 'serve', '--demo', '--dev');
await import('../bin/quorum.js');
