import { statSync } from 'node:fs'
import { EytzingerMap, FrozenMap } from 'ferromap'
import { expect, test } from 'vitest'
import { scratchProject, withCode } from '../api/snapshot/support'
import { range } from '../support/random'

const MIB = 2 ** 20

/** Each value tells its key, at both ends. */
function blobOf(key, bytes) {
  const blob = new Uint8Array(bytes)
  blob[0] = blob[bytes - 1] = key
  return blob
}

function expectBlobs(map, keyOf, count, bytes) {
  expect(map.size).toBe(count)
  for (const key of [0, count >> 1, count - 1]) {
    expect(Buffer.compare(map.get(keyOf(key)), blobOf(key, bytes))).toBe(0)
  }
  map.dispose()
}

test('a snapshot of over 2 GiB in one section is read in every way', async () => {
  const path = scratchProject().path('large.fmap')
  const [count, bytes] = [140, 16 * MIB]
  const blobs = range(count).map((key) => blobOf(key, bytes))
  const map = EytzingerMap.fromColumns(range(count), blobs, { values: 'bytes' })
  await map.save(path)
  map.dispose()
  expect(statSync(path).size).toBeGreaterThan(2 ** 31)

  const check = (copy) => expectBlobs(copy, Number, count, bytes)
  check(await EytzingerMap.load(path))
  const opened = EytzingerMap.open(path)
  const buffer = opened.toBuffer()
  check(opened)
  check(EytzingerMap.fromBuffer(buffer))
  buffer[2 ** 31 + 5] ^= 1
  expect(() => EytzingerMap.fromBuffer(buffer)).toThrow(
    expect.objectContaining(withCode('DAMAGED')),
  )
})

test('a snapshot of over 4 GiB, which no Uint8Array of Node 20 can span, is opened and shared', async () => {
  const path = scratchProject().path('huge.fmap')
  const [count, bytes] = [130, 16 * MIB]
  const keyOf = (key) => blobOf(key, bytes)
  const blobs = range(count).map(keyOf)
  const map = FrozenMap.fromColumns(blobs, blobs, { keys: 'bytes', values: 'bytes' })
  await map.save(path)
  map.dispose()
  gc()
  expect(statSync(path).size).toBeGreaterThan(2 ** 32)

  const opened = FrozenMap.open(path)
  const shared = opened.share()
  expectBlobs(opened, keyOf, count, bytes)
  expectBlobs(FrozenMap.fromBuffer(shared), keyOf, count, bytes)
})

test('a synchronous loop can open a file more often than a process may map one', async () => {
  const path = scratchProject().path('map.fmap')
  await new FrozenMap(range(9000).map((key) => [key, key])).save(path)
  let sum = 0
  for (let round = 0; round < 70_000; round++) sum += FrozenMap.open(path).get(1)
  expect(sum).toBe(70_000)
})
