// Runs the vitest suite on other versions of Node, or on Bun or Deno, with the one built addon.

import { delimiter, dirname } from 'node:path'
import { fetchBun, fetchDeno, fetchNode } from './lib/runtimes.mjs'
import { attempt, binOf, fail, output, readArguments } from './lib/shell.mjs'

const USAGE = `Usage: npm run test:runtimes -- [filter...] [--on RUNTIME]...

A filter selects test files by path. A runtime is a version of Node, bun or deno.
The default is --on 22 --on 24 --on 26.`

/** The executable, and the arguments that come before a script. */
function commandOf(runtime) {
  if (runtime === 'bun') return [fetchBun()]
  if (runtime === 'deno') return [fetchDeno(), 'run', '--allow-all']
  return /^\d[\d.]*$/.test(runtime) ? [fetchNode(runtime)] : fail(USAGE)
}

const options = { on: { type: 'string', multiple: true, default: ['22', '24', '26'] } }
const { values, positionals: filters } = readArguments({ options, allowPositionals: true }, USAGE)

const summary = values.on.map((runtime) => {
  const [executable, ...args] = commandOf(runtime)
  const label = `${runtime} (${output(executable, ['--version']).split('\n')[0]})`
  console.log(`\nOn ${label}`)
  const env = { ...process.env, PATH: dirname(executable) + delimiter + process.env.PATH }
  args.push(binOf('vitest'), 'run', '--project=unit', ...filters)
  const passed = attempt(executable, args, { env })
  if (!passed) process.exitCode = 1
  return `${label}: ${passed ? 'passed' : 'FAILED'}`
})
console.log(summary.join('\n'))
