// Real programs, unchanged, with every `Map` and `Set` of theirs replaced by `IndexMap` and `IndexSet`.
// tsc checks and compiles RxJS, Babel compiles RxJS's operators to ES5, and webpack bundles lodash-es.
// CPU time is that of the whole process, on all its threads, and includes loading ferromap.

import { join } from 'node:path'

const RUN = join(import.meta.dirname, '../programs/run.mjs')
const PROGRAMS = { tsc: 'tsc', Babel: 'babel', webpack: 'webpack' }

const rowsOf = (what, fields) =>
  Object.entries(PROGRAMS).map(([title, program]) => ({
    name: `${title}, ${what}`,
    commands: { ferromap: [RUN, program, 'ferromap'], Map: [RUN, program, 'Map'] },
    ...fields,
  }))

const times = rowsOf('CPU time', { figure: 'cpu', unit: 'ms', floor: 0.9, goal: 1 })

export default [
  ...times,
  {
    name: 'geometric mean of the CPU times',
    meanOf: times,
    unit: 'ms',
    floor: 0.95,
    goal: 1.05,
    headline: 'tsc, Babel and webpack, CPU time',
  },
  ...rowsOf('peak resident memory', { figure: 'memory', unit: 'bytes', floor: 0.95, goal: 1 }),
]
