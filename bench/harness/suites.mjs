// Finds and loads the suites. bench/README.md describes their rows.

import { readdirSync } from 'node:fs'

const SUITES = new URL('../suites/', import.meta.url)

export const suiteNames = () =>
  readdirSync(SUITES)
    .filter((file) => file.endsWith('.mjs'))
    .map((file) => file.slice(0, -'.mjs'.length))
    .sort()

export async function loadSuite(name) {
  const { default: rows } = await import(new URL(`${name}.mjs`, SUITES))
  if (!Array.isArray(rows)) throw new Error(`the suite ${name} must export an array of rows`)
  const repeated = rows.find((row, i) => rows.findIndex((other) => other.name === row.name) < i)
  if (repeated) throw new Error(`the suite ${name} has two rows called "${repeated.name}"`)
  return rows
}
