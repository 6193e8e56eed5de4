// Runs the vitest suite with the tests on another Node, and vitest itself on this one.
//
// That spares an emulator the compiling of the tests, and needs no second node_modules.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { attempt, binOf, fail, root } from './shell.mjs'

const PRELOAD = ['--require', join(import.meta.dirname, 'exec-path.cjs')]

const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`

/** `command` is the words that start Node. Returns whether the tests passed. */
export function runSuiteThrough(name, command, vitestArgs) {
  const folder = join(root, 'target/launchers', name)
  const [launcher, log] = ['node', 'starts.log'].map((file) => join(folder, file))
  // A Node that needs no emulator can start its own children.
  const words = command.length > 1 ? [...command, ...PRELOAD] : command
  const script = `#!/bin/sh
export FERROMAP_LAUNCHER=${quote(launcher)}
echo started >> ${quote(log)}
exec ${words.map(quote).join(' ')} "$@"
`
  mkdirSync(folder, { recursive: true })
  writeFileSync(launcher, script, { mode: 0o755 })
  writeFileSync(log, '')

  const passed = attempt(process.execPath, [...PRELOAD, binOf('vitest'), ...vitestArgs], {
    env: { ...process.env, FERROMAP_LAUNCHER: launcher },
  })
  if (passed && readFileSync(log).length === 0) fail(`vitest ran no test through ${launcher}.`)
  return passed
}
