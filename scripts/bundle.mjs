// A file named *.bundled.ts takes a small part of a large library. Its output is replaced by a bundle of just that
// part, so that users neither install nor load the rest. The libraries' licences go into one file beside it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { brotliCompressSync, constants } from 'node:zlib';
import { build } from 'esbuild';

/** h5wasm has its WebAssembly in a string, which would take 5.7 MB of a bundle. Compressed, it takes a quarter of that. */
const packedHdf5 = {
  name: 'packed-hdf5',
  setup(bundler) {
    bundler.onLoad({ filter: /h5wasm.dist.esm.hdf5_util\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const start = source.indexOf("binaryDecode('");
      const end = source.indexOf("')}function getBinarySync", start) + 2;
      if (start < 0 || end < start) throw new Error(`Cannot find the WebAssembly in ${path}.`);
      const wasm = Buffer.from(runInNewContext(source.slice(start, end), { binaryDecode: String }), 'latin1');
      if (!WebAssembly.validate(wasm)) throw new Error(`Cannot decode the WebAssembly in ${path}.`);
      const packed = brotliCompressSync(wasm, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }).toString('base64');
      const unpacked = `require('node:zlib').brotliDecompressSync(Buffer.from('${packed}','base64'))`;
      return { contents: source.slice(0, start) + unpacked + source.slice(end) };
    });
  },
};

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[sc]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return { title: `${name} ${version} (${license})`, text: texts.join('\n\n') };
}

export async function bundleLibraries(entryPoints) {
  const { metafile } = await build({
    entryPoints,
    outdir: 'dist',
    outbase: '.',
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    legalComments: 'none',
    metafile: true,
    plugins: [packedHdf5],
    // CommonJS libraries call require(), which an ES module lacks.
    banner: { js: "import{createRequire as __cr}from'node:module';const require=__cr(import.meta.url);" },
  });
  for (const output of Object.keys(metafile.outputs)) rmSync(`${output}.map`, { force: true });

  const used = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const folders = new Set(used.flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const titlesByText = new Map();
  for (const { title, text } of [...folders].sort((a, b) => a.localeCompare(b)).map(notice)) {
    titlesByText.set(text, [...(titlesByText.get(text) ?? []), title]);
  }
  const sections = [...titlesByText].map(([text, titles]) => `${titles.join('\n')}\n\n${text}\n`);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', sections.join(`\n${'-'.repeat(80)}\n\n`));
}
