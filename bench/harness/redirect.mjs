// A module hook that makes `import('ferromap')` load the build under test.

import { pathToFileURL } from 'node:url'
import { CHOSEN_BUILD } from '../support/build.mjs'

export const resolve = (specifier, context, nextResolve) =>
  nextResolve(specifier === 'ferromap' ? pathToFileURL(CHOSEN_BUILD).href : specifier, context)
