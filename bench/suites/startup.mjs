// What a program pays to load the package, each sample in a new process.

import { execFileSync } from 'node:child_process'
import { median } from '../support/statistics.mjs'

const SAMPLES = 15

const loading = (type, expression) => () => ({
  measure() {
    const program = `
      const start = performance.now()
      ${expression}
      const elapsed = performance.now() - start
      console.log(String(elapsed))`
    const args = [`--input-type=${type}`, '--eval', program]
    const sample = () => Number(execFileSync(process.execPath, args, { cwd: import.meta.dirname }))
    return { cost: median(Array.from({ length: SAMPLES }, sample)), answer: 'loaded' }
  },
})

const row = (name, type, expression, more) => ({
  name,
  unit: 'ms',
  contenders: { ferromap: loading(type, expression) },
  ...more,
})

// `require` loads the addon, and the code of a class when it is first read. `import` reads them all.
export default [
  row("require('ferromap')", 'commonjs', "require('ferromap')", { limit: 20 }),
  row('require, and read IndexMap', 'commonjs', "require('ferromap').IndexMap"),
  row('require, and read every class', 'commonjs', "Object.values(require('ferromap'))"),
  row('import, which reads every class', 'module', "await import('ferromap')"),
]
