// Keys under several long prefixes, whose first bytes do not tell them apart.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { PgmMap, SortedMap } from 'ferromap'
import { describe, test } from 'vitest'
import { storeOf } from '../../support/internals'
import { range } from '../../support/random'
import { CLASSES, Model, checkBatches, checkContents, checkKey, numbered } from './model'

const HOSTS = ['a.example', 'a.example.org', 'ā.example', 'b.example/ÿÿÿÿÿÿÿÿ', 'c']
const ids = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed: 8, numRuns: 1500 })
const urlsUnder = (hosts) =>
  ids.map((id, i) => `https://${hosts[i % hosts.length]}/customers/items/${id.toString(36)}`)

const urls = urlsUnder(HOSTS)
/** Keys that stop short in a prefix, or leave it, at each of its units. */
const strays = urls
  .slice(0, HOSTS.length)
  .flatMap((url) => range(url.length).map((i) => url.slice(0, i) + ['', '\0', '\uffff'][i % 3]))

const KINDS = [
  ['any', (url) => url],
  ['string', (url) => url],
  ['bytes', (url) => new TextEncoder().encode(url)],
  ['tuple', (url) => url.split('/items/')],
]

/** The share of the keys that have a digest of their own, and so are found with one comparison. */
function distinctShare(map) {
  const store = storeOf(map, 'engine').tree()
  const digests = range(map.size).map((rank) => store.tree.leaves.digests[store.cellAt(rank)])
  return new Set(digests).size / map.size
}

describe.each(KINDS)('%s keys', (keys, keyOf) => {
  const [present, absent] = [urls.map(keyOf), strays.map(keyOf)]

  test.each(CLASSES.map((Class) => [Class.name, Class]))('%s finds each', (_, Class) => {
    const [map, model] = [new Class(numbered(present), { keys }), new Model(numbered(present))]
    for (const key of [...present.slice(0, 400), ...absent]) checkKey(map, model, key)
    checkBatches(map, model, [...present, ...absent])
    if (map.set) assert.ok(distinctShare(map) > 0.8)
  })

  test.each([SortedMap, PgmMap].map((Class) => [Class.name, Class]))(
    '%s follows its keys to other prefixes',
    (_, Class) => {
      const [map, model] = [new Class(null, { keys }), new Model([])]
      const write = (method, list) => {
        list.forEach((key, step) => {
          for (const each of [map, model]) each[method](key, step)
          for (const probe of [key, absent[step % absent.length]]) {
            assert.deepEqual(map.floor(probe), model.entries[model.upperBound(probe) - 1])
          }
        })
        for (const [key, value] of model.entries) assert.equal(map.get(key), value)
        checkContents(map, model)
      }
      write('set', present)
      assert.ok(distinctShare(map) > 0.8)
      write('set', absent)
      const later = urlsUnder(['0.example', 'b.example', 'z.example']).map(keyOf)
      write('set', later)
      assert.ok(distinctShare(map) > 0.75)
      write('delete', [...present, ...absent, ...later])
      write('set', urlsUnder(['one.example']).slice(0, 300).map(keyOf))
      assert.equal(distinctShare(map), 1)
    },
  )
})

test('a SortedMap whose keys have come to share one prefix drops its zones', () => {
  const map = new SortedMap(numbered(urls.slice(0, 400)))
  const later = urlsUnder(['z.example'])
  const { comparer } = storeOf(map, 'engine').store
  assert.ok(comparer.zones)
  map.set(later[0], 0).deleteMany(urls)
  for (const [i, key] of later.entries()) map.set(key, i)
  assert.equal(comparer.zones, undefined)
  assert.ok(later.every((key, i) => map.get(key) === i))
  assert.equal(distinctShare(map), 1)
})
