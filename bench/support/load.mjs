// Loads a package in one way, and prints how long that took. With `use`, it also sets one key.
//
//   node bench/support/load.mjs import|require PACKAGE CLASS [use]

import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { CHOSEN_BUILD } from './build.mjs'

const [way, name, className, use] = process.argv.slice(2)
const file = name === 'ferromap' ? CHOSEN_BUILD : undefined
const url = file && pathToFileURL(file).href
const require = createRequire(import.meta.url)

const start = performance.now()
const exports = way === 'import' ? await import(url ?? name) : require(file ?? name)
const Class = exports[className]
if (use) new Class().set(1, 2)
const elapsed = performance.now() - start

if (Class === undefined) throw new Error(`${name} has no ${className}`)
console.log(JSON.stringify({ elapsed, answer: 'loaded' }))
