// Skips a build step when neither its inputs nor its outputs have changed since it last ran.

import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { root } from './shell.mjs'

const STAMPS = join(root, 'target/stamps')

function filesUnder(path) {
  if (!existsSync(path)) return []
  if (!statSync(path).isDirectory()) return [path]
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)))
}

// Contents, not times: switching branches touches files that end up the same.
function digest(paths) {
  const hash = createHash('sha1')
  for (const file of paths.flatMap((path) => filesUnder(join(root, path)))) {
    hash.update(`\0${relative(root, file)}\0`).update(readFileSync(file))
  }
  return hash.digest('hex')
}

/** Awaits `build` if the step is stale. Paths are files or folders, from the root. */
export async function whenStale({ name, inputs, outputs }, build) {
  const stamp = join(STAMPS, name)
  const before = digest(inputs)
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === before + digest(outputs)) return
  await build()
  mkdirSync(STAMPS, { recursive: true })
  writeFileSync(stamp, before + digest(outputs))
}
