// What a program pays to load the package, each sample in a new process.

import { execFileSync } from 'node:child_process'
import { median } from '../support/statistics.mjs'

const SAMPLES = 11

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

export default [
  {
    name: "require('ferromap')",
    unit: 'ms',
    contenders: { ferromap: loading('commonjs', "require('ferromap')") },
  },
  {
    name: "import('ferromap')",
    unit: 'ms',
    contenders: { ferromap: loading('module', "await import('ferromap')") },
  },
]
