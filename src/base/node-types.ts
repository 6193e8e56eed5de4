// Types of Node's globals, for declarations that must also compile without Node's own types.

type Instance<Name extends string> = typeof globalThis extends {
  [Key in Name]: { prototype: infer T }
}
  ? T
  : never

/** A path, or a `file:` URL. */
export type FilePath = string | Instance<'URL'>

/** An `AbortSignal`. */
export type Signal = Instance<'AbortSignal'>
