import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { TrieCounter } from 'ferromap'
import { test } from 'vitest'
import { coded } from '../../support/errors'
import { Random, range } from '../../support/random'
import { byCount, byKey, sumOf } from './support'

test.each([1, 2, 3])('a TrieCounter agrees with a sorted array (seed %i)', (seed) => {
  const random = new Random(seed)
  const parts = [
    'a',
    'b',
    'ab',
    'é',
    '\uffff',
    '😀',
    '\ud83d',
    '\0',
    'long stem '.repeat(seed ** 2),
  ]
  const key = () => random.list(5, () => random.pick(parts)).join('')
  const trie = new TrieCounter()
  const model = new Map()
  const add = (k, n) => model.set(k, (model.get(k) ?? 0) + n).get(k)
  const under = (prefix) => [...model].filter(([k]) => k.startsWith(prefix)).sort(byKey)

  for (let step = 0; step < 500; step++) {
    const [k, n, choice] = [key(), 1 + random.below(4), random.below(40)]
    if (choice === 0)
      same(trie.deletePrefix(k), under(k).map(([gone]) => model.delete(gone)).length)
    else if (choice < 3) trie.extend(random.list(40, key).map((item) => (add(item, n), [item, n])))
    else if (choice < 15) same(trie.delete(k), model.delete(k))
    else if (choice < 20) same(trie.set(k, n).get(k), model.set(k, n).get(k))
    else same(trie.add(k, n), add(k, n))

    const probe = key()
    const prefix = probe.slice(0, random.below(4))
    const matches = under(prefix)
    same([trie.size, trie.total], [model.size, sumOf(model)])
    same([[...trie.entries(prefix)], trie.countPrefix(prefix)], [matches, sumOf(matches)])
    same(trie.complete(prefix, n * n), matches.sort(byCount).slice(0, n * n))
    same(
      trie.longestPrefixOf(probe),
      [...model.keys()]
        .filter((item) => probe.startsWith(item))
        .sort()
        .at(-1),
    )
  }
  same(trie.mostCommon(), under('').sort(byCount))
})

test('keys added one by one, in any order, count as in a batch, in bounded memory', () => {
  const random = new Random(4)
  const keys = range(60_000).map(() => Math.floor(1e9 ** random.next()).toString(36))
  const batch = new TrieCounter(keys)
  for (const order of [keys, keys.toSorted()]) {
    const trie = new TrieCounter()
    for (const key of order) trie.add(key)
    ok(trie.equals(batch) && trie.memoryUsage() < 3 * batch.memoryUsage())
    same(trie.mostCommon(50), batch.mostCommon(50))
  }
})

test('completes and counts by prefix', () => {
  const trie = TrieCounter.fromEntries(Object.entries({ car: 5, cart: 9, care: 2, cat: 7 }))
  same(trie.complete('car', 2), [
    ['cart', 9],
    ['car', 5],
  ])
  same([trie.complete('car', 0), trie.complete('x', 3), trie.complete('car').length], [[], [], 3])
  same(trie.countPrefix('car'), 16)
  trie.delete('cart')
  same(trie.countPrefix('car'), 7)
  same(
    [trie.longestPrefixOf(`cares${'.'.repeat(999)}`), trie.longestPrefixOf('ca')],
    ['care', undefined],
  )
  for (const method of ['countPrefix', 'complete', 'longestPrefixOf', 'deletePrefix', 'entries']) {
    throws(() => trie[method](7), coded('TypeError', 'INVALID_TYPE'))
  }
})

test('takes a key of a million characters, and a trie thousands deep', () => {
  const long = 'x'.repeat(1e6)
  const trie = new TrieCounter([long, `${long}y`, ...range(3000).map((n) => long.slice(0, n))])
  same([trie.countPrefix(long), trie.longestPrefixOf(`${long}z`)?.length], [2, 1e6])
  same(
    [trie.clone().toJSON().length, trie.add(long), trie.complete('x', 1)[0][0].length],
    [3002, 2, 1e6],
  )
  trie.clear()
  same([trie.size, trie.add(long), trie.delete(long)], [0, 1, true])
})

test('an alphabet refuses other keys, in every kind of write', () => {
  const trie = new TrieCounter(['&|', '😀'], { alphabet: '&|😀' }).clone()
  const refusal = coded('RangeError', 'OUT_OF_RANGE', /U\+0078 in "&x"/)
  throws(() => trie.add('&x'), refusal)
  throws(() => trie.addAll(['&', '&x']), refusal)
  throws(() => trie.addText('& &x', { split: 'whitespace' }), refusal)
  throws(() => trie.set('\ud83d', 1), RangeError)
  same([trie.get('x'), trie.delete('x'), trie.size, trie.alphabet], [0, false, 2, '&|😀'])
})

test('keys are strings, and counts are whole and not negative', () => {
  const trie = new TrieCounter(['a'])
  for (const write of [
    () => trie.add('a', 0.5),
    () => trie.add('a', -2),
    () => trie.set('a', -1),
    () => trie.extend([['a', -1]]),
  ]) {
    throws(write, coded('RangeError', 'OUT_OF_RANGE'))
  }
  for (const write of [() => trie.add(1), () => trie.set(null, 0), () => trie.addAll(['b', 1])]) {
    throws(write, coded('TypeError', 'INVALID_TYPE'))
  }
  same([...trie], [['a', 1]])
})

test('deleted keys give their memory back unasked', () => {
  const trie = new TrieCounter()
  const keyOf = (n) => (Math.imul(n, 0x9e3779b1) >>> 0).toString(36)
  for (let n = 0; n < 40_000; n++) {
    trie.add(keyOf(n))
    trie.delete(keyOf(n - 500))
  }
  ok(trie.memoryUsage() < 6 * trie.clone().shrinkToFit().memoryUsage())
})
