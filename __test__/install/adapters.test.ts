// The adapters' declarations, against those of the libraries that they serve.

import { expect, onTestFinished, test } from 'vitest'
import { binOf } from '../../scripts/lib/shell.mjs'
import { Project } from '../support/project'

const PROGRAM = `
  import { rateLimit } from 'express-rate-limit'
  import { RateLimitStore } from 'ferromap/express-rate-limit'
  import { KeyvStore } from 'ferromap/keyv'
  import { Keyv as Keyv5 } from 'keyv'
  import { Keyv as Keyv6 } from 'keyv-6'

  const store = new KeyvStore('cache.map')
  export const caches = [new Keyv5({ store }), new Keyv5(store), new Keyv6({ store }), new Keyv6(store)]
  export const limiter = rateLimit({ store: new RateLimitStore('limits.map') })
  // @ts-expect-error The limiter's types are real ones, and not \`any\`.
  rateLimit({ store })`

test.each([
  ['nodenext', 'nodenext'],
  ['node10', 'commonjs'],
])('the stores fit Keyv and the limiter, under moduleResolution %s', (resolution, module) => {
  const project = new Project().link().linkDependencies(['express-rate-limit', 'keyv', 'keyv-6'])
  onTestFinished(() => project.remove())
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--target', 'es2022']
  flags.push('--module', module, '--moduleResolution', resolution)
  expect(project.node(binOf('typescript', 'tsc'), ...flags, project.write('app.ts', PROGRAM))).toBe(
    '',
  )
})
