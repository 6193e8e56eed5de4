import { readdirSync } from 'node:fs'
import { defineConfig } from 'tsdown'
import { linkParts } from './scripts/lib/link-parts.mjs'

// CommonJS serves both `require` and `import`, so they give the same classes.
const shared = {
  format: 'cjs',
  entry: 'index.ts',
  target: 'node20.19',
  outExtensions: () => ({ js: '.js', dts: '.d.ts' }),
  deps: { neverBundle: [/^@ferromap\//] },
  clean: false,
  logLevel: 'warn',
  checks: { legacyCjs: false, pluginTimings: false },
}

const part = (name, folders) => ({
  name,
  test: (id) => folders.some((folder) => id.replaceAll('\\', '/').includes(`/src/${folder}/`)),
})

const engineFolders = readdirSync(new URL('src/engine', import.meta.url))

// A part also takes what it imports, unless an earlier part has it, so the most shared come first.
const parts = [
  part('base', ['base', 'native']),
  ...[...new Set(['entries', 'slots', 'order', 'snapshot', ...engineFolders])].map((name) =>
    part(name, [`engine/${name}`]),
  ),
  part('api', ['api']),
]

// dist/index.js holds the exports, and dist/parts/ the code behind them.
const code = {
  ...shared,
  plugins: [linkParts],
  outputOptions: {
    strict: true,
    // With the hash, a process that outlives an upgrade cannot load a part of the next version.
    chunkFileNames: 'parts/[name]-[hash].js',
    codeSplitting: { groups: parts },
    // Editors read the doc comments in index.d.ts. Here they would only slow the loading.
    comments: { jsdoc: false },
  },
  dts: false,
}

const declarations = {
  ...shared,
  format: 'esm',
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  dts: { emitDtsOnly: true },
}

// An adapter requires the package by its name, as a user would, and so shares its classes.
const adapters = {
  entry: ['src/adapters/express-rate-limit.ts', 'src/adapters/keyv.ts'],
  outDir: 'dist/adapters',
  deps: { neverBundle: ['ferromap'] },
}

const adapterCode = {
  ...shared,
  ...adapters,
  outputOptions: { strict: true, chunkFileNames: 'common.js', comments: { jsdoc: false } },
  dts: false,
}

// Oxc needs no other file's types, so it need not wait for index.d.ts.
const adapterDeclarations = {
  ...shared,
  ...adapters,
  format: 'esm',
  dts: { emitDtsOnly: true, oxc: true },
}

export default defineConfig([code, declarations, adapterCode, adapterDeclarations])
