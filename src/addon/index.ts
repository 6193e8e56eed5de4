// The one module that loads the addon.

import { version } from '../../package.json'
import type * as Bindings from './bindings'
import { loadAddon } from './load'

/** The layouts that this facade reads in place. crates/node/src/lib.rs has the binary's number. */
const LAYOUT_VERSION = 1

export const addon = loadAddon({ VERSION: version, LAYOUT_VERSION }) as typeof Bindings
