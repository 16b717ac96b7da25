// The tests read the sources, but the price scanner and its thread come from the build.
export { ensureCommand as setup } from '../../scripts/build.js';
