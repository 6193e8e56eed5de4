// A user's project in a temporary folder, and programs run in it.

import { spawnSync } from 'node:child_process'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { files } from '../../package.json'

export const root = resolve(import.meta.dirname, '../..')

/** Returns false where folders cannot be linked, as under Wine. */
function linkFolder(target: string, path: string): boolean {
  try {
    symlinkSync(target, path, 'junction')
    return true
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTSUP') return false
    throw error
  }
}

export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'ferromap-')))

  /** The full path of `name`, whose folder then exists. */
  path(name: string): string {
    const path = join(this.folder, name)
    mkdirSync(dirname(path), { recursive: true })
    return path
  }

  write(name: string, contents: string | Uint8Array): string {
    writeFileSync(this.path(name), contents)
    return this.path(name)
  }

  /** Makes 'ferromap' mean this checkout. */
  link(): this {
    this.write('package.json', '{ "dependencies": { "ferromap": "*" } }')
    const folder = this.path('node_modules/ferromap')
    if (linkFolder(root, folder)) return this
    for (const name of ['package.json', ...files]) {
      cpSync(join(root, name), join(folder, name), { recursive: true })
    }
    return this
  }

  /** Lets programs import these development dependencies. */
  linkDependencies(names: string[]): this {
    for (const name of names) {
      linkFolder(join(root, 'node_modules', name), this.path(`node_modules/${name}`))
    }
    return this
  }

  /** What a program prints. Throws, with all that it said, unless it exits with 0. */
  run(command: string, args: string[], env = process.env): string {
    // The test's own time limit cannot interrupt a synchronous call.
    const options = { cwd: this.folder, env, encoding: 'utf8', timeout: 840_000 } as const
    const { status, signal, error, stdout, stderr } = spawnSync(command, args, options)
    if (status === 0) return stdout.trim()
    throw new Error(`${command} ended with ${error ?? signal ?? status}\n${stdout}${stderr}`)
  }

  node(...args: string[]): string {
    return this.run(process.execPath, args)
  }

  remove(): void {
    try {
      rmSync(this.folder, { recursive: true, force: true })
    } catch (error) {
      // Windows keeps a file that is mapped, as that of a map is until it is collected.
      if (process.platform !== 'win32') throw error
    }
  }
}
