// The keys and values that runs draw from. Both builds are given the very same ones.

import { samplesOf } from '../support/kinds'
import { Random, range } from '../support/random'
import { labelled } from './show'

export const POOL_SIZE = 9000

const scattered = (i) => (i * 7919) % 10_007
const generated = (make) => () => range(POOL_SIZE).map(make)

const UNDECLARED = {
  integers: generated(scattered),
  numbers: generated((i) => (scattered(i) - 5000) * [1, 0.25, 2 ** 31][i % 3]),
  'short strings': generated((i) => `${'kéĀ'[i % 3]}${scattered(i)}`),
  'long strings': generated((i) => `/a/${'long/'.repeat(2 + (i % 20))}${scattered(i)}`),
  objects: generated((i) => labelled(`object${i}`, { i })),
  // Mostly what a table of numbers and short strings holds, with a stranger now and then.
  mixed: generated((i) => poolOf(i % 7 ? ['integers', 'short strings'][i % 2] : 'any')[i]),
}

export const UNDECLARED_POOLS = [...Object.keys(UNDECLARED), 'any']

const OTHERS = {
  counts: generated((i) => (i % 50 === 49 ? 2 ** 33 : i % 6)),
  classes: generated((i) => labelled(`Class${i}`, class {})),
  words() {
    const random = new Random(1)
    const word = () => random.pick('abcde') + random.list(8, () => random.pick('abcdeé')).join('')
    return range(POOL_SIZE).map(word)
  },
}

function samples(kind) {
  const random = new Random(1)
  const drawn = samplesOf(kind, POOL_SIZE)
  // The awkward samples come first. Spread out, they leave a small run some ordinary ones too.
  const head = drawn.splice(0, 40).map((sample) => [random.next(), sample])
  const all = [...head.sort(([a], [b]) => a - b).map(([, sample]) => sample), ...drawn]
  if (kind !== 'any') return all
  return all.map((item, i) => (Object(item) === item ? labelled(`any${i}`, item) : item))
}

const pools = new Map()

/** `name` is a kind, or one of the pools above. */
export function poolOf(name) {
  if (!pools.has(name)) pools.set(name, (UNDECLARED[name] ?? OTHERS[name] ?? samples)(name))
  return pools.get(name)
}
