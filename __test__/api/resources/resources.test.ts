import { deepStrictEqual as same, ok, throws } from 'node:assert/strict'
import { Resources } from 'ferromap'
import { test } from 'vitest'
import { replay } from '../../support/map-model'
import { Random, range } from '../../support/random'

class Pool {
  size = 1
}
class BigPool extends Pool {}
const PORT = Resources.token('port')
const BORROWED = { name: 'Error', code: 'ERR_FERROMAP_BORROWED' }

test('Resources agrees with an array', () => {
  replay(() => new Resources(), {
    keyPool: range(60).map((i) => (i % 2 ? Resources.token(`${i}`) : class extends Pool {})),
    adding: { setMany: null },
    removing: { deleteMany: null },
    neutral: { getMany: null },
  })
})

test('an instance is kept under its own class', () => {
  const [pool, big] = [new Pool(), new BigPool()]
  const resources = new Resources().insert(big)
  same([resources.has(Pool), resources.get(BigPool) === big], [false, true])
  ok(resources.insert(new Pool()).insert(pool).get(Pool) === pool)
  ok(resources.set(Pool, big).take(Pool) === big)
})

test('a key is a class or a token, and tokens of one name differ', () => {
  const resources = new Resources([[PORT, 80]])
  for (const bad of [1, 'a', null, undefined, {}, Object.create(null)]) {
    throws(() => resources.insert(bad), { code: 'ERR_FERROMAP_INVALID_TYPE' })
    throws(() => resources.set(bad, 1), { code: 'ERR_FERROMAP_INVALID_TYPE' })
    same([resources.get(bad), resources.delete(bad)], [undefined, false])
  }
  throws(() => resources.insert(Pool), TypeError)
  same([resources.get(Resources.token('port')), [...resources]], [undefined, [[PORT, 80]]])
})

test('there are many readers or one writer', () => {
  const random = new Random(1)
  const resources = new Resources([[PORT, 0]]).insert(new Pool())
  const held = []
  for (let step = 0; step < 2000; step++) {
    const [key, isWriter] = [random.pick([PORT, Pool]), random.chance(0.4)]
    const isFree = !held.some((other) => other.key === key && (isWriter || other.isWriter))
    const guard = isWriter ? resources.tryBorrowMut(key) : resources.tryBorrow(key)
    same(guard !== undefined, isFree)
    if (guard) held.push({ key, isWriter, guard })
    else throws(() => (isWriter ? resources.borrowMut(key) : resources.borrow(key)), BORROWED)
    if (random.chance(0.5)) continue
    const [{ guard: released }] = held.splice(random.below(held.length), 1)
    released.release()
    released[Symbol.dispose]()
    throws(() => released.value, { code: 'ERR_FERROMAP_RELEASED' })
  }
})

test.each(['borrow', 'borrowMut'])(
  'a value lent by %s cannot be replaced or removed',
  async (lend) => {
    const resources = new Resources([[PORT, 80]]).insert(new Pool())
    const before = resources.toJSON()
    const guard = resources[lend](Pool)
    await Promise.resolve()
    const other = new Resources([[PORT, 81]]).insert(new Pool())
    for (const [method, ...args] of [
      ['insert', new Pool()],
      ['set', Pool, 1],
      ['update', Pool, () => 1],
      ['merge', other],
      ['extend', other],
      ['delete', Pool],
      ['take', Pool],
      ['retain', () => false],
      ['extractIf', () => true],
      ['drain'],
      ['clear'],
      ['dispose'],
    ]) {
      throws(() => resources[method](...args), { ...BORROWED, message: /Pool/ })
      ok(resources.equals(new Map(before)))
    }
    ok(resources.clone().delete(Pool))
    guard.release()
    ok(resources.merge(other).equals(other))
  },
)

test('a callback cannot borrow a value and then replace it', () => {
  const resources = new Resources([[PORT, 80]])
  throws(() => resources.update(PORT, () => resources.borrow(PORT).value + 1), BORROWED)
  same(resources.get(PORT), 80)
})

test('only a writer assigns to its value', () => {
  const resources = new Resources([[PORT, 80]])
  const writer = resources.borrowMut(PORT)
  writer.value += 1
  writer.release()
  throws(() => (writer.value = 0), { code: 'ERR_FERROMAP_RELEASED' })
  throws(() => (resources.borrow(PORT).value = 0), TypeError)
  same(resources.get(PORT), 81)
})

test('an absent resource cannot be borrowed', () => {
  const resources = new Resources()
  throws(() => resources.borrow(PORT), { code: 'ERR_FERROMAP_NOT_FOUND', message: /port/ })
  throws(() => resources.borrowMut(Pool), { code: 'ERR_FERROMAP_NOT_FOUND', message: /Pool/ })
  same([resources.tryBorrow(Pool), resources.tryBorrowMut(Pool)], [undefined, undefined])
})
