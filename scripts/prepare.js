// npm runs this after it has installed the packages, so that `bin/quorum.js` and the library work straight away.
import { buildTypes, ensureCommand, markInstalled } from './build.js';

await ensureCommand();
buildTypes();
markInstalled();
