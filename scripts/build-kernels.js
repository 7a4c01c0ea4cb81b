// Compiles the AssemblyScript kernels and embeds them in a module, so that they load at once in a worker and in Node.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const flags = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --use abort=';
let binary;
const { error, stderr } = await asc.main(
  ['src-worker/kernels/assembly/index.ts', '--outFile', 'kernels.wasm', ...flags.split(' ')],
  {
    readFile: (name) => {
      try {
        return readFileSync(name, 'utf8');
      } catch {
        return null;
      }
    },
    writeFile: (name, contents) => {
      if (name.endsWith('.wasm')) binary = contents;
    },
  },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
const text = Buffer.from(binary).toString('base64');
writeFileSync('src-worker/kernels/binary.generated.ts', `export const KERNELS_BASE64: string = '${text}';\n`);
