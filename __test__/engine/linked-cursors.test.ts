// An iterator over a linked list that has lost its entry and the next finds its place by an index.

import { ok, deepStrictEqual as same } from 'node:assert/strict'
import { LinkedMap, LruCache, MultiMap, OrderedMultiMap } from 'ferromap'
import { test } from 'vitest'
import { storeOf } from '../support/internals'
import { Random, range } from '../support/random'

/** How many stamps `work` reads. Every step along a list or an index reads one. */
function stampsReadBy(work) {
  const prototype = Object.getPrototypeOf(storeOf(new LinkedMap()).order.links)
  const { stamp } = prototype
  let count = 0
  prototype.stamp = function (slot) {
    count++
    return stamp.call(this, slot)
  }
  try {
    work()
  } finally {
    prototype.stamp = stamp
  }
  return count
}

const SIZE = 8000

test.each(
  [LinkedMap, LruCache, MultiMap, OrderedMultiMap].flatMap((Class) =>
    [2, 40].flatMap((count) => [false, true].map((adds) => ({ Class, count, adds }))),
  ),
)(
  '$count iterators far apart in a $Class.name, that delete, take linear work (adding: $adds)',
  ({ Class, count, adds }) => {
    // The first and the last key stay, so that no iterator is at an end.
    const map = Class.fromColumns(range(SIZE + 2, -1), range(SIZE + 2))
    const stretch = SIZE / count
    const iterators = range(count).map((i) => {
      const iterator = map.entries()
      for (let passed = 0; passed <= i * stretch; passed++) iterator.next()
      return iterator
    })
    const reads = stampsReadBy(() => {
      for (let offset = 0; offset < stretch; offset += 2) {
        iterators.forEach((iterator, i) => {
          const [key] = iterator.next().value
          same(key, i * stretch + offset)
          map.deleteMany([key, key + 1])
          if (adds) map.set(`new ${key}`, 0)
        })
      }
    })
    same(map.size, adds ? 2 + SIZE / 2 : 2)
    ok(reads > SIZE && reads < 30 * SIZE, `${reads / SIZE} reads for each entry`)
  },
)

test('searches do not step over the same stale items again', () => {
  const map = LinkedMap.fromColumns(range(SIZE), range(SIZE)).reserve(8 * SIZE)
  const { order } = storeOf(map)
  const stamps = Array.from(order.liveSlots(), (slot) => order.links.stamp(slot))
  order.floor(stamps[1])
  map.deleteMany(range(SIZE - 2, 1))
  const reads = stampsReadBy(() => {
    for (const stamp of stamps.slice(1, -1).reverse()) same(order.floor(stamp), 0)
  })
  ok(reads < 10 * SIZE, `${reads / SIZE} reads for each search`)
})

test.each([3, 30, 300])('the index agrees with a scan of a list of up to %i', (keyCount) => {
  const random = new Random(keyCount)
  const map = new LinkedMap()
  const { order } = storeOf(map)
  const METHODS = ['setFirst', 'setLast', 'set', 'moveToFront', 'moveToBack', 'delete', 'delete']
  for (let step = 0; step < 3000; step++) {
    // A long run of one method fills the room at one end of the index.
    const method = random.pick(METHODS)
    for (let left = random.pick([1, 1, 1, 50]); left > 0; left--) {
      map[method](random.below(keyCount), step)
    }
    if (random.chance(0.01)) map[random.pick(['shrinkToFit', 'clear'])]()

    const { links } = order
    const slots = Array.from(order.liveSlots())
    const stamp = (links.stamp(random.pick(slots)) || 0) + random.pick([-40, -1, 0, 0, 1, 40])
    same(order.floor(stamp), slots.findLast((slot) => links.stamp(slot) <= stamp) ?? -1)
  }
})
