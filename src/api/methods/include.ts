// The one way in which public classes share methods.
//
// A group of methods is an abstract class with no state, which reaches the collection through the
// symbols in `symbols.ts`. A class names its groups twice: to `include`, and in a merged interface.

/** Copies the methods of each group to `Class`, but for those that it has already. */
export function include(Class: { prototype: object }, ...groups: { prototype: object }[]): void {
  for (const { prototype } of groups) {
    for (const name of Reflect.ownKeys(prototype)) {
      if (Object.hasOwn(Class.prototype, name)) continue
      Object.defineProperty(
        Class.prototype,
        name,
        Object.getOwnPropertyDescriptor(prototype, name)!,
      )
    }
  }
}
