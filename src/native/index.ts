// The one module that loads the addon.

import { version } from '../../package.json'
import type * as Bindings from './bindings'
import { loadAddon } from './load'
import { adoptExports } from './realm'

/** The layouts that this facade reads in place. crates/node/src/lib.rs has the binary's number. */
const LAYOUT_VERSION = 3

const loaded = loadAddon({ VERSION: version, LAYOUT_VERSION }) as typeof Bindings

// Copied, because V8 holds an addon's exports in a hash table, and would search it at every call.
export const addon = Object.freeze({ ...adoptExports(loaded) })

/** The functions for work on one key. Their numbers cross in the frame: see frame.ts. */
export const bare = Object.freeze({ ...adoptExports(loaded.bareCalls()) })

/** Those of a shared map, with a frame of their own. They are made only for a program that has one. */
export const createSharedCalls = (): Bindings.SharedCalls =>
  Object.freeze({ ...adoptExports(loaded.sharedCalls()) })
