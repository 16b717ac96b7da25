// Keeps V8's bytecode beside a bundle in `dist/`, since compiling it anew is a noticeable part of a short command.
// Another version of Node rejects the bytecode, and compiles the bundle as usual.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { dirname } = process.getBuiltinModule('node:path');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const { Script } = process.getBuiltinModule('node:vm');

const fileOf = (name) => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));

function scriptOf(name, cachedData) {
  const filename = fileOf(`${name}.cjs`);
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  return new Script(source, { filename, cachedData });
}

export function saveCompiled(name) {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  // Every function, and not only those that have run. The bytecode is valid for the flags that hold when it is saved.
  setFlagsFromString('--no-lazy');
  const script = scriptOf(name);
  setFlagsFromString('--lazy');
  writeFileSync(fileOf(`${name}.bytecode`), script.createCachedData());
}

/** The bundle's exports, as `require` would give them. */
export function loadCompiled(name) {
  const [file, bytecode] = [fileOf(`${name}.cjs`), fileOf(`${name}.bytecode`)];
  const module = { exports: {} };
  const script = scriptOf(name, existsSync(bytecode) ? readFileSync(bytecode) : undefined);
  script.runInThisContext()(module.exports, createRequire(file), module, file, dirname(file));
  return module.exports;
}
