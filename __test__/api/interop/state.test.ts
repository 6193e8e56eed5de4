// What docs/other-libraries.md says of Vue, immer and MobX, on every class.

import { computed, isReactive, reactive, toRaw } from '@vue/reactivity'
import { enableMapSet, isDraft, produce } from 'immer'
import { isObservable, observable, observableRef } from 'mobx'
import { describe, expect, test } from 'vitest'
import { CLASSES, collectionOf } from '../../support/classes'

enableMapSet()

const extending = (Base) => CLASSES.filter(([, Class]) => Class.prototype instanceof Base)
const [MAPS, SETS] = [extending(Map), extending(Set)]
const OTHERS = CLASSES.filter((entry) => !MAPS.includes(entry) && !SETS.includes(entry))

const make = (name) => collectionOf(name, [[1, 0]])
const grow = (collection) => (collection instanceof Set ? collection.add(2) : collection.set(2, 20))

describe.each([...MAPS, ...SETS])('%s', (name) => {
  test('is tracked by Vue through the standard methods', () => {
    const proxy = reactive(make(name))
    const seen = computed(() => [proxy.size, proxy.has(2), [...proxy]])
    expect(seen.value).toEqual([1, false, [...make(name)]])
    grow(proxy)
    expect(seen.value).toEqual([2, true, [...grow(make(name))]])
    expect(JSON.stringify(proxy)).toBe(JSON.stringify(toRaw(proxy)))
  })

  test('is drafted by immer as a built-in, and stays as it was', () => {
    const before = { collection: make(name) }
    const { collection } = produce(before, (draft) => void grow(draft.collection))
    expect([Map, Set]).toContain(collection.constructor)
    expect([...collection]).toEqual([...grow(make(name))])
    expect([...before.collection]).toEqual([...make(name)])
  })
})

test.each(MAPS)('%s is refused by MobX, as any subclass of Map is', (name) => {
  expect(() => observable({ collection: make(name) })).toThrow(/inherit from Map/)
})

test.each(SETS)("%s becomes MobX's own set", (name) => {
  const { collection } = observable({ collection: make(name) })
  expect([isObservable(collection), [...collection]]).toEqual([true, [...make(name)]])
})

test.each(OTHERS)('%s is left as it is by all three', (name) => {
  const collection = make(name)
  expect(isReactive(reactive({ collection }).collection)).toBe(false)
  expect(observable({ collection }).collection).toBe(collection)
  produce({ collection }, (draft) => void expect(isDraft(draft.collection)).toBe(false))
})

test.each(CLASSES)('%s is held by reference under observableRef', (name) => {
  const collection = make(name)
  expect(observable({ collection }, { collection: observableRef }).collection).toBe(collection)
})
