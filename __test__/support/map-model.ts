// Replays random operations on a map and on an array model, and compares them after every step.
//
// An operation takes `{ map, model, random, key, value }`, where `key()` and `value()` draw samples,
// and asserts what it gets back. A class adds operations of its own, or replaces some, by name.

import { deepStrictEqual as same, throws } from 'node:assert/strict'
import { ArrayModel } from './array-model'
import { refusedBy, samplesOf } from './kinds'
import { Random } from './random'

const batchOf = ({ random }, make) => random.list(random.pick([3, 40]), make)

/** A predicate that gives the same answers to the map as to the model, which visit in one order. */
function coinFlips({ model, random }, probability) {
  const flips = model.entries.map(() => random.chance(probability))
  let call = 0
  return { forMap: () => flips[call++], forModel: (_, i) => flips[i] }
}

export const ADDING = {
  set({ map, model, key, value }) {
    const entry = [key(), value()]
    same(map.set(...entry) === map, true)
    model.set(...entry)
  },
  getOrInsert({ map, model, key, value }) {
    const [k, v] = [key(), value()]
    same(map.getOrInsert(k, v), model.has(k) ? model.get(k) : v)
    if (!model.has(k)) model.set(k, v)
  },
  getOrInsertComputed({ map, model, key, value }) {
    const [k, v] = [key(), value()]
    let calls = 0
    same(
      map.getOrInsertComputed(k, () => (calls++, v)),
      model.has(k) ? model.get(k) : v,
    )
    same(calls, model.has(k) ? 0 : 1)
    if (!model.has(k)) model.set(k, v)
  },
  update({ map, model, key, value }) {
    const [k, v] = [key(), value()]
    same(
      map.update(k, (old) => (same(old, model.get(k)), v)),
      v,
    )
    model.set(k, v)
  },
  setMany(context) {
    const { map, model, key, value } = context
    const keys = batchOf(context, key)
    const values = keys.map(value)
    map.setMany(keys, values)
    keys.forEach((k, i) => model.set(k, values[i]))
  },
  extend(context) {
    const { map, model, key, value } = context
    const entries = batchOf(context, () => [key(), value()])
    map.extend(entries.values())
    entries.forEach((entry) => model.set(...entry))
  },
}

export const REMOVING = {
  delete({ map, model, key }) {
    const k = key()
    same(map.delete(k), model.delete(k))
  },
  take({ map, model, key }) {
    const k = key()
    same(map.take(k), model.get(k))
    model.delete(k)
  },
  deleteMany(context) {
    const { map, model, key } = context
    const keys = batchOf(context, key)
    same(map.deleteMany(keys), keys.filter((k) => model.delete(k)).length)
  },
  retain(context) {
    const { forMap, forModel } = coinFlips(context, 0.1)
    context.map.retain(() => !forMap())
    context.model.extractIf(forModel)
  },
  extractIf(context) {
    const { forMap, forModel } = coinFlips(context, 0.1)
    same(context.map.extractIf(forMap), context.model.extractIf(forModel))
  },
  clear({ map, model, random }) {
    if (!random.chance(0.05)) return
    const entries = model.extractIf(() => true)
    if (random.chance(0.5)) same(map.drain(), entries)
    else map.clear()
  },
}

export const NEUTRAL = {
  get({ map, model, key }) {
    const k = key()
    same([map.get(k), map.has(k)], [model.get(k), model.has(k)])
  },
  getMany(context) {
    const { map, model, key, random } = context
    const refused = refusedBy(model.keyKind).map(([item]) => item)
    const keys = batchOf(context, () =>
      refused.length && random.chance(0.05) ? random.pick(refused) : key(),
    )
    same(
      map.getMany(keys),
      keys.map((k) => (refused.includes(k) ? undefined : model.get(k))),
    )
  },
  refuseKey({ map, model, random, key, value }) {
    if (model.keyKind === 'any') return
    const [bad, ErrorClass] = random.pick(refusedBy(model.keyKind))
    same([map.get(bad), map.has(bad), map.delete(bad)], [undefined, false, false])
    const expected = { name: ErrorClass.name, code: /^ERR_FERROMAP_/ }
    throws(() => map.set(bad, value()), expected)
    throws(() => map.setMany([key(), bad], [value(), value()]), expected)
  },
  refuseValue({ map, model, random, key, value }) {
    if (model.valueKind === 'any') return
    const [bad, ErrorClass] = random.pick(refusedBy(model.valueKind))
    const expected = { name: ErrorClass.name, code: /^ERR_FERROMAP_/ }
    throws(() => map.set(key(), bad), expected)
    throws(
      () =>
        map.extend([
          [key(), value()],
          [key(), bad],
        ]),
      expected,
    )
  },
  copy({ map, model }) {
    const { keys, values } = map.toColumns()
    same(
      Array.from(keys, (k, i) => [k, values[i]]),
      model.entries,
    )
    const clone = map.clone()
    same([clone.constructor, clone.toJSON()], [map.constructor, model.entries])
    same([map.equals(clone), clone.equals(new Map(model.entries))], [true, true])
    if (model.size > 0) same(clone.delete(model.entries[0][0]) && map.equals(clone), false)
  },
  resize({ map, model, random }) {
    const additional = random.below(200)
    if (random.chance(0.3)) map.reserve(additional)
    else map.shrinkToFit(random.pick([undefined, additional]))
    same(map.capacity >= model.size, true)
  },
}

/** Opens an iterator, or advances an open one: they stay open across the other operations. */
function stepIterators({ map, model, random }, open) {
  if (open.length < 4) {
    const [method, project] = random.pick([
      ['entries', (entry) => entry],
      ['keys', (entry) => entry[0]],
      ['values', (entry) => entry[1]],
    ])
    open.push({ iterator: map[method](), next: model.iterate(), project, ends: 0 })
  }
  const chosen = random.pick(open)
  for (let steps = random.pick([1, 1, 20]); steps > 0; steps--) {
    const entry = chosen.next()
    same(chosen.iterator.next(), { value: entry && chosen.project(entry), done: !entry })
    if (!entry && ++chosen.ends > 2) return open.splice(open.indexOf(chosen), 1)
  }
}

/**
 * `create({ keys, values })` makes an empty map. `adding`, `removing` and `neutral` are merged into
 * the common operations, where `null` takes one out. `keyPool` replaces the samples of keys, and
 * `iterators: false` is for a class whose moves the model's iterators do not follow.
 */
export function replay(create, settings = {}) {
  const { keys = 'any', values = 'any', seed = 1, steps = 600, poolSize = 250 } = settings
  const random = new Random(seed)
  const keyPool = settings.keyPool ?? samplesOf(keys, poolSize, seed)
  const valuePool = samplesOf(values, 40, seed)
  const context = {
    map: create({ keys, values }),
    model: settings.model ?? new ArrayModel({ keys, values, compare: settings.compare }),
    random,
    key: () => random.pick(keyPool),
    value: () => random.pick(valuePool),
  }
  const group = (common, own) => Object.entries({ ...common, ...own }).filter(([, run]) => run)
  const adding = group(ADDING, settings.adding)
  const removing = group(REMOVING, settings.removing)
  const neutral = group(NEUTRAL, settings.neutral)
  const open = []

  for (let step = 0; step < steps; step++) {
    // The map swells and drains by turns, so it grows, compacts and shrinks.
    const swells = Math.floor((4 * step) / steps) % 2 === 0
    const changes = random.chance(swells ? 0.85 : 0.15) ? adding : removing
    const [name, operation] = random.pick(random.chance(0.4) ? neutral : changes)
    try {
      operation(context)
      if (settings.iterators !== false) stepIterators(context, open)
      same(context.map.size, context.model.size)
      same([...context.map], context.model.entries)
    } catch (error) {
      error.message = `seed ${seed}, step ${step}, ${name}: ${error.message}`
      throw error
    }
  }
}
