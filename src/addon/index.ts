// The one module that loads the addon.

import type * as Bindings from './bindings'

export const addon: typeof Bindings = require('./ferromap.linux-x64-gnu.node')
