// What a program pays to load the package, each sample in a new process. The code behind a class is
// read when it is first used, so two rows also make a map and set a key in it.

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
  row('import { IndexMap }', 'import', ['IndexMap'], {
    floor: 0.35,
    goal: 1,
    headline: 'Import a class',
  }),
  row('import, and use a small IndexMap', 'import', ['IndexMap', 'use']),
  row('import, and use a SortedMap', 'import', ['SortedMap', 'use']),
  row("require('ferromap')", 'require', ['IndexMap']),
]
