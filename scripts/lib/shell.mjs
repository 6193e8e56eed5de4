// Running other programs from the root of the checkout, the same way on every system.

import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'

export const root = resolve(import.meta.dirname, '../..')

export const readJson = (path) => JSON.parse(readFileSync(resolve(root, path), 'utf8'))

export const writeJson = (path, value) =>
  writeFileSync(resolve(root, path), `${JSON.stringify(value, null, 2)}\n`)

export function fail(message) {
  console.error(message)
  process.exit(1)
}

/** `parseArgs` with `--help`, which shows `usage` and not a stack trace for a bad argument. */
export function readArguments(config, usage) {
  if (process.argv.includes('--help')) {
    console.log(usage)
    process.exit()
  }
  try {
    return parseArgs(config)
  } catch (error) {
    return fail(`${error.message}\n\n${usage}`)
  }
}

function spawn(command, args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  if (command === 'npm' && process.platform === 'win32') {
    const line = [command, ...args.map((arg) => `"${arg}"`)].join(' ')
    return spawnSync(line, { cwd: root, shell: true, ...options })
  }
  return spawnSync(command, args, { cwd: root, ...options })
}

/** Runs a program to its end, and returns whether it succeeded. */
export function attempt(command, args, options) {
  const { status, error } = spawn(command, args, { stdio: 'inherit', ...options })
  if (error && options?.stdio !== 'ignore') console.error(error.message)
  return status === 0
}

/** Runs a program to its end, and ends this process if it fails. */
export function run(command, args, options) {
  if (!attempt(command, args, options)) fail(`Failed: ${command} ${args.join(' ')}`)
}

/** What a program prints. Throws, with all that it said, if it fails. */
export function output(command, args, options) {
  const { status, error, stdout, stderr } = spawn(command, args, { encoding: 'utf8', ...options })
  if (status === 0) return stdout.trim()
  throw new Error(`${command} ${args.join(' ')} failed\n${error?.message ?? stdout + stderr}`)
}

export const isInstalled = (command) => attempt(command, ['--version'], { stdio: 'ignore' })

/** The script behind a development dependency's command, for `node` to run. */
export function binOf(dependency, command = dependency) {
  const folder = join(root, 'node_modules', dependency)
  const { bin } = readJson(join(folder, 'package.json'))
  return join(folder, typeof bin === 'string' ? bin : bin[command])
}
