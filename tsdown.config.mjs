import { defineConfig } from 'tsdown'

// One CommonJS bundle serves `require` and `import`, so both give the same classes.
export default defineConfig({
  entry: 'index.ts',
  format: 'cjs',
  target: 'node20.19',
  outExtensions: () => ({ js: '.js', dts: '.d.ts' }),
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  dts: true,
  clean: false,
  logLevel: 'warn',
  checks: { legacyCjs: false, pluginTimings: false },
})
