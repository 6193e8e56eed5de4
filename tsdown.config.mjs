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

export default defineConfig([code, declarations])
