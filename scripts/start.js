import { ensureInstalled } from './build.js';

ensureInstalled();
process.argv.splice(2, 0, 'serve', '--demo');
await import('../bin/quorum.js');
