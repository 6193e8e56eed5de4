import { gunzipSync, gzipSync } from 'node:zlib'
import keyvTestSuite, { keyvIteratorTests } from '@keyv/test-suite'
import { createCache } from 'cache-manager'
import { SharedMap } from 'ferromap'
import { KeyvStore } from 'ferromap/keyv'
import { Keyv as Keyv5 } from 'keyv'
import { Keyv as Keyv6 } from 'keyv-6'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import * as vitest from 'vitest'
import { INVALID_OPTION, WRONG_TYPE } from '../support/errors'
import { Random, range } from '../support/random'
import { storesOnOnePath } from './support'

let open
beforeEach(() => {
  open = storesOnOnePath(KeyvStore)
})

async function entriesOf(keyv) {
  const entries = new Map()
  for await (const [key, value] of keyv.iterator()) entries.set(key, value)
  return entries
}

const MAJORS = [
  {
    major: 5,
    Keyv: Keyv5,
    unserialized: { serialize: undefined, deserialize: undefined },
    answerOfDeleteMany: (werePresent) => werePresent.every(Boolean),
    notApplicable: [],
  },
  {
    major: 6,
    Keyv: Keyv6,
    unserialized: { serialization: false },
    answerOfDeleteMany: (werePresent) => werePresent,
    // The published suite is that of Keyv 5. Keyv 6 fails these with its own store too.
    notApplicable: [
      '.deleteMany([keys]) with nonexistent keys resolves to false',
      'value can be BigInt using other serializer/deserializer',
    ],
  },
]

describe.each(MAJORS)(
  'Keyv $major',
  ({ Keyv, unserialized, answerOfDeleteMany, notApplicable }) => {
    const keyvOn = (options, storeOptions) => new Keyv({ store: open(storeOptions), ...options })

    function errorsOf(keyv) {
      const errors = []
      keyv.on('error', (error) => errors.push(error))
      return errors
    }

    describe("Keyv's own suite", () => {
      const it = (name, run) => notApplicable.includes(name) || test(name, run)
      keyvTestSuite({ ...vitest, it }, Keyv, () => open())
      keyvIteratorTests({ ...vitest, it }, Keyv, () => open())
    })

    test('namespaces on one path behave as separate Maps, even if one starts with another', async () => {
      const random = new Random(1)
      const names = ['keyv', 'a', 'ab', 'b:', 'b::', '1', ...(Keyv === Keyv6 ? [undefined] : [])]
      const users = names.map((namespace) => ({
        // Keyv 5's own prefix, which it cannot take off again if the namespace has a colon.
        keyv: keyvOn({ namespace, useKeyPrefix: !namespace?.includes(':') }),
        model: new Map(),
      }))
      const someKey = () => random.pick(['x', 'bx', ':x', '::x', 'c:x', 'é', '\ud800'])
      const someValue = () => random.pick([0, false, 'text', '\0', '日本', { list: [1] }])
      for (let step = 0; step < 150; step++) {
        const { keyv, model } = random.pick(users)
        const [key, value] = [someKey(), someValue()]
        const keys = [key, ...random.list(2, someKey)]
        await random.pick([
          async () => {
            expect(await keyv.set(key, value)).toBe(true)
            model.set(key, value)
          },
          async () => {
            const entries = keys.map((key) => ({ key, value: someValue() }))
            expect(await keyv.setMany(entries)).toEqual(keys.map(() => true))
            for (const { key, value } of entries) model.set(key, value)
          },
          async () => expect(await keyv.delete(key)).toBe(model.delete(key)),
          async () => {
            const expected = answerOfDeleteMany(keys.map((key) => model.delete(key)))
            expect(await keyv.deleteMany(keys)).toEqual(expected)
          },
          async () => {
            if (random.chance(0.3)) await keyv.clear().then(() => model.clear())
          },
        ])()
        expect(await keyv.getMany(keys)).toEqual(keys.map((key) => model.get(key)))
        expect(await keyv.hasMany(keys)).toEqual(keys.map((key) => model.has(key)))
        for (const user of users) expect(await entriesOf(user.keyv)).toEqual(user.model)
      }
    })

    test("a lifetime becomes the entry's own, so that its room comes back", async () => {
      const store = open({ ttl: 40_000_000 })
      const keyv = new Keyv({ store })
      async function lifetimeAfter(write) {
        await keyv.clear()
        await write()
        const [key] = store.map.keys()
        return Math.round(store.map.remainingTtl(key) / 1e6) * 1e6
      }
      // The second is as large as a timestamp, and must not be taken for one.
      for (const ttl of [5_000_000, 1.5e12]) {
        expect(await lifetimeAfter(() => keyv.set('a', 1, ttl))).toBe(ttl)
        expect(await lifetimeAfter(() => keyv.setMany([{ key: 'a', value: 1, ttl }]))).toBe(ttl)
      }
      for (const none of [undefined, 0]) {
        expect(await lifetimeAfter(() => keyv.set('a', 1, none))).toBe(40_000_000)
      }
      await keyv.set('a', 1, 1.5)
      await vi.waitFor(() => expect([...store.map]).toEqual([]), { interval: 2, timeout: 60_000 })
    })

    test('without serialization, values are cloned', async () => {
      const value = { at: new Date(5), ids: new Set([2n ** 70n]), bytes: Buffer.from([0, 255]) }
      await keyvOn(unserialized).set('a', value)
      expect(await keyvOn(unserialized).get('a')).toStrictEqual(value)
      expect(await keyvOn(unserialized).getMany(['a', 'b'])).toStrictEqual([value, undefined])
    })

    test('compression lets in a value that is too long without it', async () => {
      const compression = {
        compress: async (text) => gzipSync(text).toString('base64'),
        decompress: async (text) => gunzipSync(Buffer.from(text, 'base64')).toString(),
      }
      const [keyv, long] = [keyvOn({ compression }), 'x'.repeat(2 ** 18)]
      expect(await keyv.set('a', long)).toBe(true)
      expect(await keyv.get('a')).toBe(long)
    })

    test('a value that is too long is an error event, and the old one stays', async () => {
      const keyv = keyvOn()
      const errors = errorsOf(keyv)
      await keyv.set('a', 'old')
      expect(await keyv.set('a', 'x'.repeat(2 ** 18))).toBe(false)
      expect(errors).toMatchObject([{ code: 'ERR_FERROMAP_LIMIT' }])
      expect(await keyv.get('a')).toBe('old')
    })

    test.each([
      [undefined, []],
      ['throw', ['ERR_FERROMAP_FULL']],
    ])('when full, with whenFull %s', async (whenFull, codes) => {
      const keyv = keyvOn({}, { maxBytes: 2 ** 14, whenFull })
      const errors = errorsOf(keyv)
      for (const i of range(300)) await keyv.set(`key ${i}`, 'x'.repeat(100))
      expect([...new Set(errors.map(({ code }) => code))]).toEqual(codes)
      expect(await keyv.has('key 299')).toBe(whenFull === undefined)
    })

    test('disconnect detaches one store, and the entries stay', async () => {
      const [keyv, other] = [keyvOn(), keyvOn()]
      const errors = errorsOf(keyv)
      await keyv.set('a', 1)
      await keyv.disconnect()
      await keyv.disconnect()
      expect(await keyv.set('a', 2)).toBe(false)
      expect(errors).toMatchObject([{ code: 'ERR_FERROMAP_DISPOSED' }])
      expect(await other.get('a')).toBe(1)
    })
  },
)

test('two cache-managers on one path load a value once', async () => {
  const [one, other] = range(2).map(() => createCache({ stores: [new Keyv5({ store: open() })] }))
  const load = vi.fn(async () => ({ name: 'Ada' }))
  expect(await one.wrap('user', load, 600_000)).toEqual({ name: 'Ada' })
  expect(await other.wrap('user', load, 600_000)).toEqual({ name: 'Ada' })
  expect(load).toHaveBeenCalledTimes(1)
  expect(await other.ttl('user')).toBeGreaterThan(Date.now())

  await one.mset(['a', 'b', 'c'].map((key) => ({ key, value: key })))
  await other.mdel(['a'])
  await other.del('b')
  expect(await one.mget(['a', 'b', 'c'])).toEqual([undefined, undefined, 'c'])
  await other.clear()
  expect(await one.get('user')).toBeUndefined()
})

test('the store gives back whatever it was given, and refuses what cannot be cloned', async () => {
  const store = open()
  for (const value of ['', '\0', '\0é\ud800', null, 0, new Map([[1, Buffer.from('a')]])]) {
    await store.set('a', value)
    expect(await store.get('a')).toStrictEqual(value)
  }
  await expect(store.set('a', () => {})).rejects.toThrow('could not be cloned')
  await expect(store.set('a', 1, '5')).rejects.toMatchObject({ code: WRONG_TYPE.code })
  expect(await store.get('a')).toBeInstanceOf(Map)
  await store.set('a', 1, -1)
  expect(await store.has('a')).toBe(false)
})

test('entries in the documented layout are read', async () => {
  const store = Object.assign(open(), { namespace: 'users' })
  store.map.set('5:users:text', 'Ada').set('5:users:cloned', '\0\xff\x0fI\x0e')
  expect(await store.getMany(['text', 'cloned'])).toEqual(['Ada', 7])
})

test('bad options are refused, and so is a map of other kinds', () => {
  expect(() => open({ values: 'json' })).toThrow(
    expect.objectContaining({ code: INVALID_OPTION.code }),
  )
  expect(() => open({ namespace: 'a' })).toThrow(
    "one of maxBytes, whenFull, ttl, timeout, mode, got 'namespace'",
  )
  expect(() => new KeyvStore(open.path, null)).toThrow('the options must be an object, got null')
  expect(() => new KeyvStore({ path: open.path })).toThrow(/path/)
  SharedMap.open(open.path, { maxBytes: 2 ** 18, whenFull: 'evict' }).dispose()
  expect(open).toThrow(/'json'/)
})
