// Runs each case in an instance of its own, since a trap leaves the memory in any state. Arguments: MODULE [CASE…].
import { readFileSync } from 'node:fs';

const [path, ...chosen] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(path));

/** Calls the exports of a new instance, and gives what it printed and any trap. */
function inInstance(call) {
  const lines = [];
  const print = (text, length) => lines.push(Buffer.from(exports.memory.buffer, text >>> 0, length >>> 0).toString());
  const { exports } = new WebAssembly.Instance(module, { host: { print } });
  try {
    call(exports);
    return { lines };
  } catch (trap) {
    return { lines, trap };
  }
}

const { lines: names, trap } = inInstance(exports => exports.list());
if (trap || names.length === 0) throw trap ?? new Error('the module has no cases');

const cases = chosen.length > 0 ? chosen : names;
let failed = 0;
for (const name of cases) {
  if (!names.includes(name)) throw new Error(`there is no case ${name}`);
  const start = performance.now();
  const { lines, trap } = inInstance(exports => exports.run(names.indexOf(name)));
  console.log(`${trap ? 'FAILED' : 'ok'} ${name} (${Math.round(performance.now() - start)} ms)`);
  if (trap) {
    failed += 1;
    console.log([...lines, trap.stack].join('\n'));
  }
}
console.log(`${cases.length - failed} of ${cases.length} cases pass on wasm32`);
process.exitCode = failed > 0 ? 1 : 0;
