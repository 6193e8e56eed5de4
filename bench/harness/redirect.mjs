// Makes `import('ferromap')` load the build under test.

import Module from 'node:module'
import { pathToFileURL } from 'node:url'
import { CHOSEN_BUILD } from '../support/build.mjs'

export const resolve = (specifier, context, nextResolve) =>
  nextResolve(specifier === 'ferromap' ? pathToFileURL(CHOSEN_BUILD).href : specifier, context)

/** Node 20 has only `register`, which later versions deprecate. */
export const redirectImports = () =>
  Module.registerHooks ? Module.registerHooks({ resolve }) : Module.register(import.meta.url)
