// Uses every kind and collection until V8 has seen them all, as a large program would have.
// V8 learns types for each function, so code that is fast with one kind can slow down after this.

/** The entries of a collection in each round. V8 notes a type at first sight, so most can be small. */
const SIZES = [1500, 100, 100]
/** Enough entries for an undeclared map to leave the built-in table. */
const LARGE = 10_000

const KINDS = {
  any: (i) => [i, i + 0.5, `k${i}`, `a long key, number ${i}`, BigInt(i), { i }][i % 6],
  i32: (i) => -i,
  u32: (i) => i * 2e6,
  f64: (i) => i / 3,
  i64: (i) => BigInt(-i),
  u64: (i) => BigInt(i) << 40n,
  string: (i) => (i % 9 === 0 ? `ключ ${i}` : `key ${i}`),
  bytes: (i) => Uint8Array.of(i, i >> 8),
  tuple: (i) => ['key', i],
  json: (i) => ({ i }),
}
const KEY_KINDS = Object.keys(KINDS).filter((kind) => kind !== 'json')
const VALUE_KINDS = Object.keys(KINDS).filter((kind) => kind !== 'tuple')

const sampler = (length) => (make) => Array.from({ length }, (_, i) => make(i))

/** Calls whichever of the common methods `collection` has. */
function exercise(collection, keys, values) {
  const write = collection.add ?? collection.set
  keys.forEach((key, i) => write?.call(collection, key, values[i]))
  for (const key of keys) {
    collection.get?.(key)
    collection.getAll?.(key)
    collection.has(key)
    collection.floor?.(key)
  }
  collection.getMany?.(keys)
  collection.forEach(() => {})
  for (const method of ['keys', 'values', 'entries']) Array.from(collection[method]())
  for (let i = 0; i < keys.length; i += 2) collection.delete?.(keys[i])
  Array.from(collection)
}

function exerciseKinds(ferromap, keyKind, valueKind, size) {
  const samples = sampler(size)
  const options = { keys: keyKind, values: valueKind }
  const [keys, values] = [samples(KINDS[keyKind]), samples(KINDS[valueKind])]
  for (const name of ['IndexMap', 'LinkedMap', 'MultiMap', 'OrderedMultiMap']) {
    exercise(new ferromap[name](undefined, options), keys, values)
  }
  const { IndexSet, LruCache, Counter, IntMap } = ferromap
  exercise(new IndexSet(undefined, { keys: keyKind }), keys, values)
  exercise(new LruCache({ ...options, max: size / 2 }), keys, values)
  exercise(
    new Counter(undefined, { keys: keyKind }),
    keys,
    samples(() => 2),
  )
  exercise(
    new IntMap(undefined, { values: valueKind }),
    samples((i) => i * 7),
    values,
  )

  const sortable = keyKind === 'any' ? samples((i) => i) : keys
  const entries = sortable.map((key, i) => [key, values[i]])
  for (const name of ['SortedMap', 'FrozenMap', 'EytzingerMap', 'PgmMap']) {
    exercise(new ferromap[name](entries, options), sortable, values)
  }
}

export default async function useEverything() {
  const ferromap = await import('ferromap')
  const few = sampler(40)(KINDS.any)
  for (const [round, size] of SIZES.entries()) {
    const [words, counts] = [KINDS.string, () => 2].map(sampler(size))
    KEY_KINDS.forEach((kind, i) =>
      exerciseKinds(ferromap, kind, VALUE_KINDS[(i + round) % VALUE_KINDS.length], size),
    )
    for (const name of ['TrieCounter', 'SpellDict']) {
      exercise(new ferromap[name](), words, counts)
    }
    for (let length = 1; length < few.length; length++) {
      for (const name of ['IndexMap', 'IndexSet', 'VecMap', 'VecSet']) {
        exercise(new ferromap[name](), few.slice(0, length), few)
      }
    }
  }
  for (const keys of [KINDS.any, KINDS.i32, KINDS.string].map(sampler(LARGE))) {
    for (const name of ['IndexMap', 'IndexSet']) exercise(new ferromap[name](), keys, keys)
  }
}
