import { readFileSync } from 'node:fs'
import { join } from 'node:path'

const BUILT_IN = [Object.prototype, Function.prototype, Map, Set, Map.prototype, Set.prototype]

/**
 * The members of a class or a prototype, inherited ones too, each as 'method', 'getter' or 'value'.
 * With a `checkout`, only those that its index.d.ts names or that have a well-known symbol.
 */
export function publicMembers(object, checkout?) {
  const declarations = checkout && readFileSync(join(checkout, 'index.d.ts'), 'utf8')
  const isPublic = (key) =>
    typeof key === 'symbol'
      ? /^(Symbol|nodejs)\./.test(key.description)
      : key !== 'constructor' && new RegExp(`^  (\\w+ )*${key}[(<]`, 'm').test(declarations)

  const members = new Map()
  for (let owner = object; owner; owner = Object.getPrototypeOf(owner)) {
    if (checkout && BUILT_IN.includes(owner)) break
    for (const key of Reflect.ownKeys(owner)) {
      if (members.has(key) || (checkout && !isPublic(key))) continue
      const { get, value } = Object.getOwnPropertyDescriptor(owner, key)
      const isTag = key === Symbol.toStringTag
      members.set(key, typeof value === 'function' ? 'method' : get && !isTag ? 'getter' : 'value')
    }
  }
  return members
}
