// Loads a package in one way, and prints how long that took.
//
//   node bench/support/load.mjs import|require PACKAGE [EXPORT | all]

import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { CHOSEN_BUILD } from './build.mjs'

const [way, name, wanted] = process.argv.slice(2)
const file = name === 'ferromap' ? CHOSEN_BUILD : undefined
const url = file && pathToFileURL(file).href
const require = createRequire(import.meta.url)

const start = performance.now()
const exports = way === 'import' ? await import(url ?? name) : require(file ?? name)
const values = wanted === 'all' ? Object.values(exports) : [wanted ? exports[wanted] : exports]
const elapsed = performance.now() - start

if (values.includes(undefined)) throw new Error(`${name} has no ${wanted}`)
console.log(JSON.stringify({ elapsed, answer: 'loaded' }))
