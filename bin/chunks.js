// Loads the pieces of dist/ that a command needs. Compiling them would take a quarter of a short run, so the build
// leaves V8's compiled code beside each. Any other Node finds none, and compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const dist = join(__dirname, '..', 'dist');
const compiledFolder = join(dist, `compiled-${process.version}-${process.platform}-${process.arch}`);

function compileChunk(name, cachedData) {
  const filename = join(dist, name);
  const source = `(function (require, module, __filename, importPackage) {${readFileSync(filename, 'utf8')}\n})`;
  return new Script(source, { filename, cachedData });
}

const modules = new Map();
const isCompiled = existsSync(compiledFolder);

function loadChunk(name) {
  if (!name.startsWith('./')) return require(name);
  if (!modules.has(name)) {
    modules.set(name, { exports: {} });
    const script = compileChunk(name, isCompiled ? readFileSync(join(compiledFolder, name)) : undefined);
    script.runInThisContext()(loadChunk, modules.get(name), join(dist, name), (id) => import(id));
  }
  return modules.get(name).exports;
}

module.exports = { compiledFolder, compileChunk, loadChunk };
