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

/** A step has a `name`, and `inputs` and `outputs`: files or folders, from the root. */
export function isStale({ name, inputs, outputs }) {
  const stamp = join(STAMPS, name)
  return !existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest(inputs) + digest(outputs)
}

export async function whenStale(step, build) {
  if (!isStale(step)) return
  // Taken first, so that an edit made during the build leaves the step stale.
  const before = digest(step.inputs)
  await build()
  mkdirSync(STAMPS, { recursive: true })
  writeFileSync(join(STAMPS, step.name), before + digest(step.outputs))
}
