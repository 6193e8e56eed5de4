import { defineConfig } from 'tsdown'
import { deferFamilies, deferredFamilies, keepConstants } from './scripts/lib/bundle-plugins.mjs'

// CommonJS serves both `require` and `import`, so they give the same classes.
const shared = {
  format: 'cjs',
  target: 'node20.19',
  outExtensions: () => ({ js: '.js', dts: '.d.ts' }),
  deps: { neverBundle: [/^@ferromap\//] },
  clean: false,
  logLevel: 'warn',
  checks: { legacyCjs: false, pluginTimings: false },
}

const families = deferredFamilies().map((name) => [`parts/${name}`, `src/api/families/${name}.ts`])

// dist/index.js holds the exports, and dist/parts/ the code behind them.
const code = {
  ...shared,
  entry: { index: 'index.ts', ...Object.fromEntries(families) },
  plugins: [deferFamilies, keepConstants],
  outputOptions: {
    strict: true,
    chunkFileNames: 'parts/[name].js',
    codeSplitting: {
      groups: [
        { name: 'addon', test: /src[\\/]native[\\/](?!allocate)/, priority: 1 },
        // IndexMap and all that it uses, which is most of what the families share.
        { name: 'core', test: /families[\\/]indexed/ },
      ],
    },
    // Editors read the doc comments in index.d.ts. Here they would only slow the loading.
    comments: { jsdoc: false },
  },
  dts: false,
}

const declarations = {
  ...shared,
  entry: 'index.ts',
  format: 'esm',
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  dts: { emitDtsOnly: true },
}

export default defineConfig([code, declarations])
