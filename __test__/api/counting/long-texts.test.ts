// A long text is added in many short steps, and yet all at once, to a counter that stays in use.

import { deepStrictEqual as same, ok, rejects } from 'node:assert/strict'
import { setImmediate as turn } from 'node:timers/promises'
import { Counter, SpellDict, TrieCounter } from 'ferromap'
import { describe, test } from 'vitest'
import { coded } from '../../support/errors'
import { Random, range } from '../../support/random'
import { byKey, sumOf } from './support'

const wordAt = (i) => `w${i.toString(36)}`
/** The last token is in no counter before, so it shows whether the text has been added. */
const TOKENS = [...range(20_000).map((i) => wordAt(2 * i)), 'last']
const TEXT = TOKENS.join(' ')

const COUNTERS = Object.entries({
  Counter: (words) => new Counter(words),
  "Counter of 'string'": (words) => new Counter(words, { keys: 'string' }),
  TrieCounter: (words) => new TrieCounter(words),
  SpellDict: (words) => new SpellDict(words, { maxDistance: 1 }),
})

/** Calls `act` in each turn of the event loop from the end of the input until the call settles. */
async function addWhile(counter, act, options?) {
  let isSettled = false
  const adding = counter.addStream([TEXT], options).finally(() => (isSettled = true))
  adding.catch(() => {})
  let turns = 0
  for (await turn(); !isSettled; await turn()) act(turns++)
  await adding
  return turns
}

const add = (model, key, n = 1) => model.set(key, (model.get(key) ?? 0) + n)

function compare(counter, model) {
  const sorted = (entries) => JSON.stringify([...entries].sort(byKey))
  ok(sorted(counter) === sorted(model))
  same([counter.size, counter.total], [model.size, sumOf(model)])
  ok(counter.getMany([...model.keys()]).join() === [...model.values()].join())
}

describe.each(COUNTERS)('%s', (_, create) => {
  const start = (size) => {
    const words = range(size).map(wordAt)
    return [create(words), new Map(words.map((word) => [word, 1]))]
  }

  test.each([1, 20_000, 90_000])(
    'of %i keys keeps every write that comes meanwhile',
    async (size) => {
      const random = new Random(size)
      const [counter, model] = start(size)
      const turns = await addWhile(counter, (count) => {
        same([counter.has('last'), counter.size], [false, model.size])
        if (count > 2000) return
        const key = wordAt(random.below(random.pick([50, size + 50, 2 * size + 50_000])))
        same(counter.get(key), model.get(key) ?? 0)
        if (random.below(3) === 0) same(counter.delete(key), model.delete(key))
        else if (random.below(9) === 0) same(counter.deleteMany([key]), Number(model.delete(key)))
        else same(counter.add(key, 2), add(model, key, 2).get(key))
      })
      ok(turns > 1)
      for (const token of TOKENS) add(model, token)
      compare(counter, model)
      if (counter instanceof SpellDict) same(counter.correct('lasst'), 'last')
    },
  )

  test('loses a key that is deleted while another comes and goes', async () => {
    const [counter, model] = start(20_000)
    await addWhile(counter, (count) => {
      counter.add('passing')
      same(counter.delete(wordAt(count)), model.delete(wordAt(count)))
      counter.delete('passing')
    })
    for (const token of TOKENS) add(model, token)
    compare(counter, model)
  })

  test.each(['clear', 'shrinkToFit'])('follows a %s in every turn', async (method) => {
    const [counter, model] = start(100)
    await addWhile(counter, (count) => {
      counter[method]()
      if (method === 'clear') model.clear()
      counter.addAll([`k${count % 50}`])
      add(model, `k${count % 50}`)
    })
    for (const token of TOKENS) add(model, token)
    compare(counter, model)
  })

  test('takes several texts at once, and none from a call that fails', async () => {
    const [counter, model] = start(100)
    const controller = new AbortController()
    const { signal } = controller
    const first = counter.addStream([TEXT])
    const others = [counter.addStream([TEXT], { signal }), counter.addStream([TEXT])]
    await first
    controller.abort()
    const added = (await Promise.allSettled(others)).filter(({ status }) => status === 'fulfilled')
    for (const token of TOKENS) add(model, token, 1 + added.length)
    compare(counter, model)

    counter.set('last', Number.MAX_SAFE_INTEGER)
    await rejects(counter.addStream([TEXT]), coded('RangeError', 'LIMIT'))
    counter.set('last', 1)
    compare(counter, model.set('last', 1))
  })

  test('adds up the tokens that normalising makes equal', async () => {
    const [counter, model] = start(100)
    await counter.addStream([TEXT, ' ', TEXT.replaceAll('w', 'Ｗ')], {
      normalize: 'NFKC',
      lowercase: true,
    })
    for (const token of TOKENS) add(model, token, 2)
    compare(counter, model)
  })

  test('ends when it is aborted or disposed in its last steps', async () => {
    const [counter, model] = start(20_000)
    const controller = new AbortController()
    const abort = (count) => count === 2 && controller.abort()
    await rejects(addWhile(counter, abort, { signal: controller.signal }), { name: 'AbortError' })
    compare(counter, model)
    await rejects(
      addWhile(counter, (count) => count === 2 && counter.dispose()),
      coded('Error', 'DISPOSED'),
    )
  })
})

test.each(['any', 'string'])(
  'a Counter of %s keeps its order, and its iterators their place',
  async (keys) => {
    const counter = new Counter(range(20_000).map(wordAt), { keys })
    counter.deleteMany(['w1', 'w2'])
    counter.set('w4', -1)
    const model = counter.toMap()
    const iterators = [counter.keys(), model.keys()]
    const step = () => same(iterators[0].next(), iterators[1].next())
    range(19_990).forEach(step)
    await addWhile(counter, (count) => {
      if (count > 40) return
      const key = count % 2 ? `k${count}` : wordAt(30_000 + count)
      counter.add(key)
      add(model, key)
      if (count % 2) step()
    })
    for (const token of TOKENS) add(model, token)
    model.delete('w4')
    ok([...iterators[0]].join() === [...iterators[1]].join())
    ok(JSON.stringify(counter) === JSON.stringify([...model]))
    compare(counter, model)
  },
)
