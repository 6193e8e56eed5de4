// Finds and loads the suites. bench/README.md describes their rows.

import { readFileSync, readdirSync } from 'node:fs'

const SUITES = new URL('../suites/', import.meta.url)

// Real programs and the main map open the report, and what concerns the whole package closes it.
const RANKS = { programs: -3, indexed: -2, kinds: -1, boundary: 1, startup: 2 }

export const suiteNames = () =>
  readdirSync(SUITES)
    .filter((file) => file.endsWith('.mjs'))
    .map((file) => file.slice(0, -'.mjs'.length))
    .sort()
    .sort((a, b) => (RANKS[a] ?? 0) - (RANKS[b] ?? 0))

/** The comment that opens a suite's file, up to its first empty line. */
export function describeSuite(name) {
  const source = readFileSync(new URL(`${name}.mjs`, SUITES), 'utf8')
  return source.match(/^(\/\/ .*\n)*/)[0].replace(/^\/\/ /gm, '')
}

export async function loadSuite(name) {
  const { default: rows } = await import(new URL(`${name}.mjs`, SUITES))
  if (!Array.isArray(rows)) throw new Error(`the suite ${name} must export an array of rows`)
  const repeated = rows.find((row, i) => rows.findIndex((other) => other.name === row.name) < i)
  if (repeated) throw new Error(`the suite ${name} has two rows called "${repeated.name}"`)
  return rows
}
