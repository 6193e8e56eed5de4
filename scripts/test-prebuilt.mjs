// Runs the vitest suite on what dist/ holds, such as a binary from another machine. Needs no Rust.

import { installTools } from './lib/dependencies.mjs'
import { binOf, run } from './lib/shell.mjs'

installTools()
run(process.execPath, [binOf('vitest'), 'run', '--project=unit', ...process.argv.slice(2)])
