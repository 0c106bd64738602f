import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { build, transform } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

/** What a bundler imports, by its path in src/ and in dist/esm/. */
const MODULES = ['index', 'identity/index', 'cookie/index', 'adi/index'];

/** What a script tag loads, from its entry in src/. */
const SCRIPTS = {
  'dperms.js': 'dperms',
  'dperms-lite.js': 'dperms-lite',
  'adi.js': 'adi/script',
  'frame/client.js': 'frame/client/script',
  'frame/proxy.js': 'frame/proxy/script',
};

// Properties that only our own modules use, which the runtime may therefore shorten. No config key,
// text key or public name belongs here: the end-to-end tests run on the result.
const INTERNAL_PROPERTIES = `cleanUps consent coverFrame decision defer element explicit expose
  grounds hasRun input isOrdered isOverdue overridesGpc record replay review row
  runtime share stage standIn subscribe sync tag timer undo watchMarkup words`.split(/\s+/);
const INTERNAL_ADI_PROPERTIES = ['close', 'isAsking', 'patient', 'withdraw'];

const cssAsText = {
  name: 'css-as-text',
  async transform(source, id) {
    if (!id.endsWith('.css')) return null;
    const { code } = await transform(source, { loader: 'css', minify: true });
    // esbuild leaves the spaces in custom properties.
    return `export default ${JSON.stringify(code.trim().replace(/([,:]) /g, '$1'))};`;
  },
};

// One keyword for all variables compresses better, and TypeScript has done the checking.
const constAsLet = {
  name: 'const-as-let',
  renderChunk: (code) => code.replace(/^(\s*(?:for \()?)const /gm, '$1let '),
};

const languageFiles = {
  name: 'language-files',
  generateBundle() {
    for (const name of readdirSync('src/texts').filter((file) => file.endsWith('.json'))) {
      const source = JSON.stringify(JSON.parse(readFileSync(`src/texts/${name}`, 'utf8')));
      this.emitFile({ type: 'asset', fileName: `languages/${name}`, source });
    }
  },
};

// The server carries its libraries along, so that it runs with nothing else installed.
const server = {
  name: 'server',
  async writeBundle() {
    const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
    await build({
      entryPoints: ['server/index', 'server/cli'].map((name) => `src/${name}.ts`),
      outdir: 'dist/server',
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      loader: { '.css': 'text' },
      external: Object.keys(peerDependencies),
      // yaml's build for Node is CommonJS.
      banner: {
        js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
      },
    });
    const licences = ['yaml/LICENSE', 'jose/LICENSE.md'].map(
      (path) => `${path}\n\n${readFileSync(`node_modules/${path}`, 'utf8')}`,
    );
    writeFileSync('dist/server/LICENSES.txt', licences.join('\n\n'));
    const declarations = '-p src/server --declaration --emitDeclarationOnly --outDir dist/esm';
    execFileSync(
      process.execPath,
      ['node_modules/typescript/bin/tsc', ...declarations.split(' ')],
      {
        stdio: 'inherit',
      },
    );
  },
};

const mangling = (names) => ({
  properties: { builtins: true, regex: new RegExp(`^(${names.join('|')})$`) },
});

const MINIFY = {
  ecma: 2020,
  compress: { passes: 3, pure_getters: true, sequences: false, unsafe_arrows: true },
  format: {
    // A page in a legacy encoding decodes its scripts in that encoding.
    ascii_only: true,
    // Has V8 compile everything while the file streams in, off the main thread.
    preamble: '//# allFunctionsCalledOnLoad',
  },
};

function minify(file) {
  if (file.startsWith('dperms'))
    return terser({ ...MINIFY, mangle: mangling(INTERNAL_PROPERTIES) });
  if (file !== 'adi.js') return terser(MINIFY);
  // The add-on holds up no paint, so size alone counts.
  return terser({
    ...MINIFY,
    mangle: mangling(INTERNAL_ADI_PROPERTIES),
    compress: {
      ...MINIFY.compress,
      passes: 5,
      sequences: true,
      lhs_constants: false,
      unsafe: true,
    },
    format: { ascii_only: true },
  });
}

// The modules are compiled first, and the scripts are bundled from them.
export default [
  {
    input: [...MODULES, ...Object.values(SCRIPTS)].map((name) => `src/${name}.ts`),
    output: {
      dir: 'dist/esm',
      preserveModules: true,
      preserveModulesRoot: 'src',
      exports: 'named',
    },
    plugins: [
      typescript({ noEmitOnError: true, declaration: true, outDir: 'dist/esm' }),
      cssAsText,
      server,
    ],
  },
  ...Object.entries(SCRIPTS).map(([file, entry]) => ({
    input: `dist/esm/${entry}.js`,
    output: { file: `dist/${file}`, format: 'iife' },
    plugins: [file === 'dperms.js' && languageFiles, constAsLet, minify(file)],
  })),
];
