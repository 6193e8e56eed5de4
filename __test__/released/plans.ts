// What a run is made of: its kinds, its options, its size and the methods that it may call.

import { KEY_KINDS, VALUE_KINDS } from '../support/kinds'
import { Random } from '../support/random'
import { POOL_SIZE, UNDECLARED_POOLS } from './pools'

const READS_AND_ADDS = ['get', 'has', 'set', 'add', 'size', 'forEach', 'keys', 'values', 'entries']

// A collection may change its structure as it grows, or when a method is first used. So some runs
// keep to a few methods until they are large, and only then use them all.
const SHAPES = [
  { keyCount: 6, steps: 150 },
  { keyCount: 14, steps: 150 },
  { keyCount: 40, steps: 200 },
  { keyCount: 40, steps: 200, atFirst: [...READS_AND_ADDS, 'delete', 'clear'] },
  { keyCount: 400, steps: 120, burst: 40 },
  { keyCount: 400, steps: 120, burst: 40, atFirst: [...READS_AND_ADDS, 'delete'] },
]

const LARGE_SHAPES = [
  { keyCount: POOL_SIZE, steps: 70, burst: 700, atFirst: READS_AND_ADDS },
  { keyCount: POOL_SIZE, steps: 70, burst: 700, atFirst: [...READS_AND_ADDS, 'delete'] },
]

const KEY_POOLS = [...UNDECLARED_POOLS, ...KEY_KINDS.filter((kind) => kind !== 'any')]
const FIXED_KEY_POOLS = {
  IntMap: 'integers',
  Resources: 'classes',
  TrieCounter: 'words',
  SpellDict: 'words',
}

const byText = (a, b) => (String(a) < String(b) ? 1 : String(a) > String(b) ? -1 : 0)

function ownOptions(className, random, { keyCount }, keyPool) {
  const sometimes = (options) => (random.chance(0.35) ? options : {})
  switch (className) {
    case 'LruCache':
      return {
        max: Math.ceil(keyCount * random.pick([0.3, 0.7, 2])),
        ...sometimes({ maxWeight: keyCount * 2, weigh: (_, key) => 1 + (String(key).length % 3) }),
        ...sometimes({ ttl: keyCount > 40 ? 1000 : 100 }),
      }
    case 'IntMap':
      return sometimes({ min: random.pick([-50, 0, 3000]), max: 10_007 })
    case 'VecMap':
    case 'VecSet':
      return keyPool === 'integers' && keyCount < 50
        ? sometimes({ equals: (a, b) => a % 9 === b % 9 })
        : {}
    case 'SortedMap':
    case 'FrozenMap':
    case 'EytzingerMap':
      return UNDECLARED_POOLS.includes(keyPool) ? sometimes({ compare: byText }) : {}
    case 'PgmMap':
      return sometimes({ epsilon: random.pick([1, 4, 64]), epsilonRecursive: 2 })
    case 'TrieCounter':
      return sometimes({ alphabet: 'abcdeé' })
    case 'SpellDict':
      return sometimes({ maxDistance: random.pick([1, 2]) })
    default:
      return {}
  }
}

/** Seeds below this give each shape with each pool of keys, and each pool once at a large size. */
export const SEEDS_PER_ROUND = KEY_POOLS.length * (SHAPES.length + 1)

/** The same plan for the same class and seed. */
export function planOf(className, seed) {
  const random = new Random(seed + 1)
  const row = Math.floor(seed / KEY_POOLS.length) % (SHAPES.length + 1)
  const round = Math.floor(seed / SEEDS_PER_ROUND)
  const shape = SHAPES[row] ?? LARGE_SHAPES[(seed + round) % LARGE_SHAPES.length]
  const keyPool = FIXED_KEY_POOLS[className] ?? KEY_POOLS[seed % KEY_POOLS.length]
  const isSet = className.endsWith('Set')
  const isCounter = /Counter|SpellDict/.test(className)

  const options = ownOptions(className, random, shape, keyPool)
  if (KEY_KINDS.includes(keyPool) && keyPool !== 'any') options.keys = keyPool
  const mayDeclareValues = !isSet && !isCounter && className !== 'Resources'
  if (mayDeclareValues && random.chance(options.keys ? 0.8 : 0.25)) {
    options.values = random.pick(VALUE_KINDS)
  }
  if (random.chance(0.1)) options.capacity = random.pick([0, 5, 100])

  return {
    ...shape,
    className,
    seed,
    isSet,
    isCounter,
    options,
    keyPool,
    valuePool: isCounter ? 'counts' : (options.values ?? random.pick(['any', 'integers'])),
    isSubclass: random.chance(0.1),
    // Reading everything may tidy a collection, so half of the runs go without.
    showsContents: shape.keyCount <= 40 && random.chance(0.5),
  }
}
