// npm runs this after it has installed the packages, and before it packs them: in a checkout, or from a git URL.
import { buildTypes, ensureCommand, ensureWeb, markInstalled } from './build.js';

await ensureCommand();
buildTypes();
ensureWeb();
markInstalled();
