// Installs npm dependencies, unless what is installed already matches the lock file.

import { existsSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { readJson, root, run } from './shell.mjs'

function isCurrent(folder) {
  const record = join(folder, 'node_modules/.package-lock.json')
  if (!existsSync(record)) return false
  const installed = readJson(record).packages
  return Object.entries(readJson(join(folder, 'package-lock.json')).packages).every(
    ([path, { version, optional }]) =>
      path in installed ? installed[path].version === version : optional || path === '',
  )
}

function install(folder, description, flags) {
  if (isCurrent(folder)) return
  console.error(`Installing ${description}`)
  const quietly = ['--no-audit', '--no-fund', '--loglevel=error']
  run('npm', ['ci', ...quietly, ...flags], { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] })
}

export function installTools(checkout = root, flags = []) {
  // With scripts on, `prepare` would start the build that is calling this.
  install(checkout, 'the build tools', ['--include=dev', '--ignore-scripts', ...flags])
}

export function installBenchDependencies() {
  const bench = join(root, 'bench')
  install(bench, 'the peers and data of the benchmarks', [])
  // Linked here because npm would run `prepare` for a `file:..` dependency.
  const link = join(bench, 'node_modules/ferromap')
  if (!existsSync(link))
    symlinkSync(process.platform === 'win32' ? root : '../..', link, 'junction')
}
