import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { MultiMap, OrderedMultiMap } from 'ferromap'
import { describe, test } from 'vitest'
import { range } from '../../support/random'

/** `'a1 b2'` as pairs. */
const pairsOf = (text) => text.split(' ').map(([key, digit]) => [key, Number(digit)])

describe.each([MultiMap, OrderedMultiMap])('$name', (Class) => {
  test('a loop that overwrites each key ends', () => {
    const map = new Class(pairsOf('a1 b2 a3 c4'))
    const seen = []
    for (const [key, value] of map) {
      ok(seen.push(key) <= 3)
      map.set(key, value + 1)
    }
    same([...map], pairsOf('a2 b3 c5'))
  })

  test('equals minds the order of values, but not of keys', () => {
    const map = new Class(pairsOf('a1 b2 a3'))
    const equals = (text) => map.equals(new OrderedMultiMap(pairsOf(text)))
    const others = ['b2 a1 a3', 'a3 b2 a1', 'a1 b2 b2', 'a1 a3', 'a1 c2 a3']
    same(others.map(equals), [true, false, false, false, false])
  })

  test('groupBy and fromColumns keep every item', () => {
    const map = Class.groupBy('abcde', (_, i) => i % 2, { keys: 'u32' })
    same([map.getAll(0).join(''), map.getAll(1).join('')], ['ace', 'bd'])
    const typed = Class.fromColumns(Uint32Array.of(1, 2, 1), [5, 6, 7], { values: 'u32' })
    same([typed.constructor, typed.getAll(1)], [Class, [5, 7]])
    same(typed.getManyInto([2, 3, 1], new Int32Array(3), -1), Int32Array.of(6, -1, 5))
  })

  test('a clone checks what is added as its source does', () => {
    for (const options of [{ keys: 'u32' }, { values: 'u32' }]) {
      const clone = new Class([[1, 2]], options).clone()
      throws(() => clone.add('one', 'two'), TypeError)
      same(clone.add(1, 3).add(1, 4).getAll(1), [2, 3, 4])
    }
  })

  test('getAll gives a copy, and an empty addAll adds no key', () => {
    const map = new Class(pairsOf('a1')).addAll('b', [])
    map.getAll('a').push(2)
    map.getAll('b').push(2)
    same([map.getAll('a'), map.getAll('b'), map.keyCount], [[1], [], 1])
  })

  test('a batch that repeats its keys, and a map that empties, give memory back', () => {
    const items = range(50_000)
    const few = Class.fromColumns(
      items.map((i) => i % 5),
      items,
    )
    ok(few.memoryUsage() < 50 * items.length)
    const many = Class.fromColumns(items, items)
    for (const key of items.slice(3)) many.delete(key)
    same([[...many], many.memoryUsage() < 50_000], [range(3).map((i) => [i, i]), true])
  })
})

test('set puts the pair of an OrderedMultiMap last, and leaves the keys in order', () => {
  const map = new OrderedMultiMap(pairsOf('a1 b2 a3 c4')).set('a', 5)
  same([[...map], [...map.keys()].join('')], [pairsOf('b2 c4 a5'), 'abc'])
  same(map.equalsOrdered(new OrderedMultiMap(pairsOf('a5 b2 c4'))), false)
})

test('a MultiMap whose keys are queues reuses its memory, with an iterator left open', () => {
  const map = new MultiMap(range(1000).map((i) => [i % 10, i]))
  const iterator = map.entries()
  iterator.next()
  for (let i = 1000; i < 100_000; i++) ok(map.add(i % 10, i).deleteEntry(i % 10, i - 1000))
  ok(map.memoryUsage() < 200 * map.size)
  same(iterator.next().value, [0, 99_000])
})

test('a key that has lost its first value does not grow into the values of the next', () => {
  const map = new MultiMap().addAll('a', [1, 2]).addAll('b', [8, 9]).shrinkToFit()
  map.deleteEntry('a', 1)
  same([map.add('a', 3).getAll('a'), map.getAll('b')].flat(), [2, 3, 8, 9])
})
