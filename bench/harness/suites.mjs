// Finds and loads the suites. bench/README.md describes their rows.

import { readFileSync, readdirSync } from 'node:fs'

const SUITES = new URL('../suites/', import.meta.url)

/** The suites in the order of the report, each with its title there. */
const TITLES = {
  shared: 'Sharing between processes',
  cache: 'Caching in one process',
  kinds: 'Large maps off the heap',
  snapshots: 'Saving and opening',
  sorted: 'Ranges and look-up tables',
  counting: 'Counting, completion and spelling',
  programs: 'In place of Map: real programs',
  indexed: 'In place of Map: single calls',
  int: 'Dense integer keys',
  linked: 'Moving entries',
  multi: 'Several values for a key',
  boundary: 'The cost of a call into Rust',
  startup: 'Loading the package',
}

/** A suite that has no title yet comes last. */
export function suiteNames() {
  const files = readdirSync(SUITES).filter((file) => file.endsWith('.mjs'))
  const names = files.map((file) => file.slice(0, -'.mjs'.length))
  return [...new Set([...Object.keys(TITLES), ...names])]
}

/** The description is the comment that opens a suite's file, up to its first empty line. */
export function describeSuite(name) {
  const source = readFileSync(new URL(`${name}.mjs`, SUITES), 'utf8')
  const description = source.match(/^(\/\/ .*\n)*/)[0].replace(/^\/\/ /gm, '')
  return { title: TITLES[name] ?? name, description }
}

export async function loadSuite(name) {
  const { default: rows } = await import(new URL(`${name}.mjs`, SUITES))
  if (!Array.isArray(rows)) throw new Error(`the suite ${name} must export an array of rows`)
  const repeated = rows.find((row, i) => rows.findIndex((other) => other.name === row.name) < i)
  if (repeated) throw new Error(`the suite ${name} has two rows called "${repeated.name}"`)
  return rows
}
