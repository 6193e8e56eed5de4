// The arguments of each public method, drawn at random. `run` is a `Run`.

import { writeFileSync } from 'node:fs'
import { labelled, show } from './show'

const TYPED = {
  i32: Int32Array,
  u32: Uint32Array,
  f64: Float64Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  integers: Int32Array,
}

const maybe = (run, ...args) => (run.random.chance(0.5) ? args : [])
const someOf = (run, fields) =>
  Object.fromEntries(Object.entries(fields).filter(() => run.random.chance(0.35)))

const batchLength = (run) => run.random.below(run.random.chance(0.2) ? (run.plan.burst ?? 40) : 5)
const several = (run, make) => Array.from({ length: batchLength(run) }, make)

function column(run, pool, items) {
  const Typed = TYPED[pool]
  const fits = Typed && items.every((item) => typeof item === typeof new Typed(1)[0])
  return fits && run.random.chance(0.5) ? Typed.from(items) : items
}

const keys = (run) =>
  column(
    run,
    run.plan.keyPool,
    several(run, () => run.key()),
  )
const entries = (run) => several(run, () => [run.key(), run.value()])
const index = (run) => run.random.below(run.size() + 4) - 2
const few = (run) => run.random.below(6)

function columns(run) {
  const some = keys(run)
  return [
    some,
    column(
      run,
      run.plan.valuePool,
      Array.from(some, () => run.value()),
    ),
  ]
}

/** What the constructor takes. */
export const items = (run) =>
  run.plan.isSet || run.plan.isCounter ? several(run, () => run.key()) : entries(run)

/** The collection itself, an earlier copy of it, or a built-in one. */
function other(run) {
  const builtIn = run.plan.isSet ? new Set(items(run)) : new Map(entries(run))
  return run.random.pick([run.subject, run.spare, run.spare, builtIn])
}

// How often a comparator is called, and on what, is no promise. So these log and change nothing.
const order = (a, b) => (show(a) < show(b) ? -1 : show(a) > show(b) ? 1 : 0)
const locating = (sought) => (key) => (key < sought ? -1 : key > sought ? 1 : 0)

const predicate = (run) => run.callback(() => run.random.chance(0.7))
const producer = (run) => run.callback(() => run.value())
const keyRange = (run) =>
  someOf(run, {
    [run.random.pick(['gt', 'gte'])]: run.key(),
    [run.random.pick(['lt', 'lte'])]: run.key(),
    reverse: true,
  })

const prefix = (run) => String(run.random.pick(run.keys)).slice(0, few(run))
const word = (run) => run.random.pick(['a', 'Ab', 'cab', 'dé', 'bead', 'ace'])
const text = (run) => several(run, () => word(run) + run.random.pick([' ', ', ', '\n'])).join('')
const textOptions = (run) =>
  someOf(run, { lowercase: false, split: run.random.pick(['whitespace', 'lines', 'chars']) })
const frequencies = (run) => several(run, () => `${word(run)} ${1 + few(run)}\n`).join('')

function file(run, contents?) {
  const path = run.project.path('file')
  if (contents !== undefined) writeFileSync(path, contents)
  return path
}

/** What `save` would write, if the collection can be saved. */
function snapshot(run) {
  try {
    return run.subject.toBuffer()
  } catch {
    return new Uint8Array(0)
  }
}

function out(run) {
  const Out = run.random.pick([Float64Array, Float64Array, Int32Array, BigInt64Array])
  const sought = keys(run)
  return [sought, new Out(sought.length), Out === BigInt64Array ? -1n : -1]
}

const hashed = (run) => labelled('hashed', run.subject.hashKey(run.key()))

const RECIPES = [
  [
    `clear drain reversed groups elements first last pop shift reverse clone freeze toMap toSet
     toJSON toColumns toBuffer share toFrequencies purgeExpired memoryUsage dispose`,
    () => [],
  ],
  [
    `get has delete take peek indexOf swapDelete moveToFront moveToBack getAll count hashKey
     lowerBound upperBound floor ceiling lower higher splitOffKey correct longestPrefixOf
     borrow borrowMut tryBorrow tryBorrowMut`,
    (run) => [run.key()],
  ],
  [
    `set add getOrInsert setFirst setLast hasEntry deleteEntry replace tryAppend addIfPresent
     subtract`,
    (run) => (run.plan.isSet ? [run.key()] : [run.key(), run.value()]),
  ],
  ['keys values entries', (run) => (run.plan.keyPool === 'words' ? maybe(run, prefix(run)) : [])],
  ['at keyAt valueAt deleteAt swapDeleteAt splitOff truncate', (run) => [index(run)]],
  ['swap move', (run) => [index(run), index(run)]],
  ['slice splice', (run) => [index(run), ...maybe(run, index(run))]],
  ['setAt', (run) => [index(run), run.value()]],
  ['insertAt', (run) => [index(run), run.key(), run.value()]],
  ['getHashed hasHashed deleteHashed addHashed', (run) => [hashed(run)]],
  ['setHashed', (run) => [hashed(run), run.value()]],
  ['forEach', (run) => [run.callback(() => {})]],
  ['retain', (run) => [predicate(run)]],
  ['extractIf', (run) => [run.callback(() => run.random.chance(0.2))]],
  ['update getOrInsertComputed', (run) => [run.key(), producer(run)]],
  [
    'getMany deleteMany correctMany indexOfMany lowerBoundMany upperBoundMany',
    (run) => [keys(run)],
  ],
  ['getManyInto', out],
  ['setMany addMany', columns],
  ['extend withEntries', (run) => [run.plan.isSet ? items(run) : entries(run)]],
  [
    'addAll',
    (run) => (run.plan.isCounter ? [other(run)] : [run.key(), several(run, () => run.value())]),
  ],
  [
    `equals equalsOrdered difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom
     subtractAll unionWith intersectWith plus minus merge`,
    (run) => [other(run)],
  ],
  ['union intersection', (run) => [other(run), ...maybe(run, producer(run))]],
  [
    'mergeWith',
    (run) => [other(run), someOf(run, { filter: predicate(run), merge: producer(run) })],
  ],
  ['sort', () => [order]],
  ['sortKeys', (run) => maybe(run, order)],
  ['reserve', (run) => [run.random.below(200)]],
  ['shrinkToFit', (run) => maybe(run, run.random.below(50))],
  ['resize', (run) => [run.random.below(run.plan.keyCount * 2)]],
  ['range countRange', (run) => [keyRange(run)]],
  ['forEachInRange', (run) => [keyRange(run), run.callback(() => {})]],
  ['findBy', (run) => [locating(run.key())]],
  ['mostCommon', (run) => maybe(run, few(run), run.random.pick([undefined, 'key', order]))],
  ['countPrefix deletePrefix', (run) => [prefix(run)]],
  ['complete', (run) => [prefix(run), ...maybe(run, few(run))]],
  ['suggest', (run) => [run.key(), someOf(run, { limit: few(run), maxDistance: 1 })]],
  ['addText', (run) => [run.random.pick([String, Buffer.from])(text(run)), textOptions(run)]],
  ['addStream', (run) => [[text(run), text(run)], textOptions(run)]],
  ['addFile', (run) => [file(run, text(run)), textOptions(run)]],
  ['save toFrequencyFile', (run) => [file(run)]],
  ['insert', (run) => [labelled('instance', new (run.random.pick(run.keys))())]],

  ['fromColumns', (run) => [...columns(run), run.options]],
  ['fromEntries', (run) => [entries(run), run.options]],
  ['fromSorted', (run) => [run.random.pick([[...run.subject], entries(run)]), run.options]],
  ['groupBy', (run) => [several(run, () => run.value()), run.callback(() => run.key())]],
  ['fromBuffer', (run) => [labelled('snapshot', snapshot(run))]],
  // A file of its own, since a mapped file must not be written over.
  ['load open', (run) => [run.newFile(snapshot(run))]],
  ['fromFrequencies', (run) => [frequencies(run)]],
  ['fromFrequencyFile', (run) => [file(run, frequencies(run))]],
  ['token', () => ['name']],
]

export const ARGUMENTS = new Map(
  RECIPES.flatMap(([names, draw]) => names.split(/\s+/).map((name) => [name, draw])),
)
