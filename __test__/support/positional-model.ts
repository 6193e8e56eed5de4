// The operations by position, for `replay`. An open iterator keeps its position through a move.

import { deepStrictEqual as same, throws } from 'node:assert/strict'

const OUT_OF_RANGE = { name: 'RangeError', code: 'ERR_FERROMAP_OUT_OF_RANGE' }

/** An operation that needs an entry. It also gets `position()`, which draws one in range. */
const onEntries = (operation) => (context) => {
  const { model, random } = context
  if (model.size > 0) operation({ ...context, position: () => random.below(model.size) })
}

const move = ({ entries }, from, to) => entries.splice(to, 0, ...entries.splice(from, 1))

function swap({ entries }, one, other) {
  const entry = entries[one]
  entries[one] = entries[other]
  entries[other] = entry
}

function swapDeleteAt(model, index) {
  swap(model, index, model.size - 1)
  return model.deleteAt(model.size - 1)
}

const between = (model, start, end) => model.extractIf((_, i) => i >= start && i < end)

export const POSITIONAL = {
  adding: {
    insertAt({ map, model, random, key, value }) {
      const [k, v] = [key(), value()]
      const positions = model.size + (model.has(k) ? 0 : 1)
      throws(() => map.insertAt(positions, k, v), OUT_OF_RANGE)
      const index = random.below(positions)
      map.insertAt(index, k, v)
      move(model, model.set(k, v), index)
    },
  },

  removing: {
    shift: ({ map, model }) => same(map.shift(), model.deleteAt(0)),
    pop: ({ map, model }) =>
      same(map.pop(), model.size ? model.deleteAt(model.size - 1) : undefined),
    deleteAt: onEntries(({ map, model, position }) => {
      const index = position()
      same(map.deleteAt(index), model.deleteAt(index))
    }),
    swapDeleteAt: onEntries(({ map, model, position }) => {
      const index = position()
      same(map.swapDeleteAt(index), swapDeleteAt(model, index))
    }),
    swapDelete({ map, model, key }) {
      const k = key()
      same(map.swapDelete(k), model.has(k))
      if (model.has(k)) swapDeleteAt(model, model.indexOf(k))
    },
    splice({ map, model, random }) {
      const [start, count] = [random.below(model.size + 1), random.below(12)]
      same(map.splice(start, count).toJSON(), between(model, start, start + count))
    },
    cutEnd({ map, model, random }) {
      const size = Math.max(model.size - random.below(8), 0)
      const cut = between(model, size, Infinity)
      if (random.chance(0.5)) same([...map.splitOff(size)], cut)
      else map.truncate(size)
    },
  },

  neutral: {
    at({ map, model, random }) {
      for (let reads = random.pick([1, 1, 300]); reads > 0; reads--) {
        const index = random.below(2 * model.size + 4) - model.size - 2
        const entry = model.entries.at(index)
        same([map.at(index), map.keyAt(index), map.valueAt(index)], [entry, entry?.[0], entry?.[1]])
      }
      same([map.first(), map.last()], [model.entries[0], model.entries.at(-1)])
    },
    indexOf({ map, model, random, key }) {
      const keys = random.list(40, key)
      const positions = keys.map((k) => model.indexOf(k))
      same(map.indexOfMany(keys), Int32Array.from(positions))
      same(
        keys.map((k) => map.indexOf(k)),
        positions,
      )
    },
    slice({ map, model, random }) {
      const bounds = random.list(2, () => random.below(3 * model.size) - model.size)
      same(map.slice(...bounds).toJSON(), model.entries.slice(...bounds))
    },
    setAt: onEntries(({ map, model, position, value }) => {
      const [index, v] = [position(), value()]
      map.setAt(index, v)
      model.set(model.entries[index][0], v)
    }),
    swap: onEntries(({ map, model, position }) => {
      const positions = [position(), position()]
      map.swap(...positions)
      swap(model, ...positions)
    }),
    move: onEntries(({ map, model, position }) => {
      const positions = [position(), position()]
      map.move(...positions)
      move(model, ...positions)
    }),
    reorder({ map, model, random }) {
      if (random.chance(0.7)) return
      same(map.equalsOrdered(new Map(model.entries)), true)
      if (random.chance(0.5)) {
        map.reverse()
        same(map.equalsOrdered(new Map(model.entries)), model.size < 2)
        model.entries.reverse()
      } else {
        const weight = ([k]) => (typeof k === 'number' ? Math.abs(k) % 3 || 0 : (k?.length ?? 0))
        const compare = (one, other) => weight(one) - weight(other)
        map.sort(compare)
        model.entries.sort(compare)
      }
    },
    refusePosition({ map, model, random, value }) {
      const index = random.pick([-1, model.size, 0.5, NaN])
      throws(() => map.setAt(index, value()), OUT_OF_RANGE)
      throws(() => map.deleteAt(index), OUT_OF_RANGE)
      throws(() => map.swapDeleteAt(index), OUT_OF_RANGE)
      throws(() => map.swap(0, index), OUT_OF_RANGE)
      throws(() => map.move(0, index), OUT_OF_RANGE)
    },
  },
}
