// Every class that lives in one process, with a way to make one from the same plain description.

import * as ferromap from 'ferromap'

export const CLASSES = Object.entries(ferromap).filter(
  ([name, value]) => typeof value === 'function' && name !== 'SharedMap',
)

const tokens = []

export const isCounter = (name) => /Counter|SpellDict/.test(name)

/** The key that stands for the number `id` in that class. */
function keyFor(name, id) {
  if (name === 'Resources') return (tokens[id] ??= ferromap.Resources.token(`${id}`))
  return name === 'TrieCounter' || name === 'SpellDict' ? `${id}` : id
}

/** An instance of `Class`, which is or extends the class `name`. A set has one item for each pair. */
export function collectionOf(name, pairs, Class = ferromap[name]) {
  if (name.endsWith('Set')) {
    const items = pairs.map(([id, value]) => (typeof value === 'number' ? id + 1e6 * value : value))
    const needsOrder = name === 'SortedSet' && typeof items[0] === 'object'
    return new Class(
      items,
      needsOrder ? { compare: (a, b) => items.indexOf(a) - items.indexOf(b) } : undefined,
    )
  }
  const entries = pairs.map(([id, value]) => [keyFor(name, id), value])
  if (name === 'LruCache') return new Class(entries, { max: 1e6 })
  if (!isCounter(name)) return new Class(entries)
  return new Class().extend(entries)
}
