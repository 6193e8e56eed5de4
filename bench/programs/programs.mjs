// Real programs at work on real sources, through their own APIs. Each hands all its output to `emit`.

import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { installed } from '../support/data.mjs'

const RXJS = installed('rxjs/src')

/** Checks the types of RxJS, and emits its JavaScript and declarations. */
function tsc(require, emit) {
  const ts = require('typescript')
  const program = ts.createProgram([join(RXJS, 'index.ts')], {
    strict: true,
    declaration: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2018,
    module: ts.ModuleKind.CommonJS,
    lib: ['lib.es2018.d.ts'],
    types: [],
  })
  for (const { messageText } of ts.getPreEmitDiagnostics(program)) {
    emit(ts.flattenDiagnosticMessageText(messageText, '\n'))
  }
  program.emit(undefined, (_, text) => emit(text))
}

/** Compiles the operators of RxJS from TypeScript to ES5. */
function babel(require, emit) {
  const { transformSync } = require('@babel/core')
  const presets = [require('@babel/preset-env'), require('@babel/preset-typescript')]
  const options = { presets, configFile: false, babelrc: false, browserslistConfigFile: false }
  const folder = join(RXJS, 'internal/operators')
  for (const name of readdirSync(folder).sort()) {
    const filename = join(folder, name)
    emit(transformSync(readFileSync(filename, 'utf8'), { ...options, filename }).code)
  }
}

/** Bundles the modules of lodash-es for production, without the minifier, which is another program. */
async function webpack(require, emit) {
  const path = mkdtempSync(join(tmpdir(), 'ferromap-bench-'))
  try {
    const stats = await promisify(require('webpack'))({
      mode: 'production',
      context: installed('lodash-es'),
      entry: './lodash.js',
      output: { path, library: { type: 'commonjs2' } },
      optimization: { minimize: false },
    })
    if (stats.hasErrors()) throw new Error(stats.toString('errors-only'))
    emit(readFileSync(join(path, 'main.js')))
  } finally {
    rmSync(path, { recursive: true })
  }
}

export const PROGRAMS = { tsc, babel, webpack }
