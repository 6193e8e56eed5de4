// Runs one real program on one side, and prints its CPU time, its peak memory and a digest of its output.
//
//   node bench/programs/run.mjs tsc|babel|webpack ferromap|Map

import { createHash } from 'node:crypto'
import Module, { createRequire } from 'node:module'
import { sep } from 'node:path'
import { FERROMAP } from '../support/build.mjs'
import { installed } from '../support/data.mjs'
import { PROGRAMS } from './programs.mjs'

const require = createRequire(import.meta.url)

const SIDES = {
  ferromap() {
    const { IndexMap, IndexSet } = require(FERROMAP)
    return [IndexMap, IndexSet]
  },
  Map: () => [Map, Set],
}

/** Makes `Map` and `Set` mean `classes` in every installed package. Node's own code keeps its own. */
function replaceMapAndSet(classes) {
  const packages = installed(sep)
  const compile = Module.prototype._compile
  Module.prototype.mapAndSet = classes
  Module.prototype._compile = function (source, filename, ...rest) {
    if (!filename.startsWith(packages)) return compile.call(this, source, filename, ...rest)
    // The inner function keeps a leading 'use strict' in force, and lets a module declare its own `Map`.
    const wrapped = `((Map, Set) => function () {${source}\n})(...module.mapAndSet).call(this)`
    return compile.call(this, wrapped, filename, ...rest)
  }
}

const [program, side] = process.argv.slice(2)
if (!Object.hasOwn(PROGRAMS, program) || !Object.hasOwn(SIDES, side)) {
  const choices = [PROGRAMS, SIDES].map((table) => Object.keys(table).join('|'))
  console.error(`Usage: node bench/programs/run.mjs ${choices.join(' ')}`)
  process.exit(2)
}

replaceMapAndSet(SIDES[side]())
const digest = createHash('sha256')
await PROGRAMS[program](require, (output) => digest.update(output))

const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage()
console.log(
  JSON.stringify({
    cpu: (userCPUTime + systemCPUTime) / 1000,
    memory: maxRSS * 1024,
    answer: digest.digest('hex'),
  }),
)
