import { defineConfig } from 'tsdown'

// The bundler turns `class A {}` into `var A = class {}`, and an enum into a `let`. V8 folds a
// module's `const` into optimised code, but loads and checks the others at every use.
const keepConstants = {
  name: 'keep-constants',
  renderChunk(code, { fileName }) {
    if (!fileName.endsWith('.js')) return null
    return code.replace(
      /^(?:var(?= [\w$]+ = class\b)|let(?= [\w$]+ = \/\* @__PURE__ \*\/ function\())/gm,
      'const',
    )
  },
}

// One CommonJS bundle serves `require` and `import`, so both give the same classes.
export default defineConfig({
  entry: 'index.ts',
  format: 'cjs',
  target: 'node20.19',
  outExtensions: () => ({ js: '.js', dts: '.d.ts' }),
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  deps: { neverBundle: [/^@ferromap\//] },
  plugins: [keepConstants],
  // Editors read the doc comments in index.d.ts. In the bundle they would only slow the loading.
  outputOptions: (options, _, { cjsDts }) => ({ ...options, comments: { jsdoc: cjsDts } }),
  dts: true,
  clean: false,
  logLevel: 'warn',
  checks: { legacyCjs: false, pluginTimings: false },
})
