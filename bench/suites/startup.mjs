// What a program pays to load the package, each sample in a new process.

import { join } from 'node:path'

const LOAD = join(import.meta.dirname, '../support/load.mjs')

const row = (name, way, wanted, more) => ({
  name,
  unit: 'ms',
  figure: 'elapsed',
  repeat: 3,
  commands: {
    ferromap: [LOAD, way, 'ferromap', ...wanted],
    'lru-cache': [LOAD, way, 'lru-cache', 'LRUCache'],
  },
  ...more,
})

export default [
  row('import { IndexMap }', 'import', ['IndexMap'], { floor: 0.35, goal: 1 }),
  row("require('ferromap')", 'require', []),
  row('require, and read IndexMap', 'require', ['IndexMap']),
  row('require, and read every class', 'require', ['all']),
]
