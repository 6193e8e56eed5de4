// Runs the vitest suite under Wine, on Node for Windows.

import {
  cpSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
} from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { SETUP, requireHost, requireProgram, requireTarget } from './lib/cross.mjs'
import { installTools } from './lib/dependencies.mjs'
import { TARGETS, binaryName } from './lib/platforms.mjs'
import { fetchWindowsNode } from './lib/runtimes.mjs'
import { attempt, binOf, fail, output, readArguments, root, run } from './lib/shell.mjs'

const USAGE = `Usage: npm run test:wine -- [filter...]

A filter selects test files by path.`

const PLATFORM = 'win32-x64-msvc'
const TARGET = TARGETS.get(PLATFORM)
const MINGW = 'x86_64-w64-mingw32-gcc'
const FOLDER = join(root, 'target/wine')
const CHECKOUT = join(FOLDER, 'checkout')
const PREFIX = join(FOLDER, 'prefix')
const NODE_VERSION = 24
/** Wine 8.0 lacks a library that Rust's programs import. */
const OLDEST_WINE = 10

function requireWine() {
  const version = output(requireProgram('wine'), ['--version'])
  if (parseInt(version.replace('wine-', '')) >= OLDEST_WINE) return
  fail(`This needs Wine ${OLDEST_WINE} or later, and found ${version}. ${SETUP}`)
}

/** Links with the libraries of mingw-w64, which stand in for those that only Microsoft may supply. */
function compileAddon() {
  const find = (name) => output(MINGW, [`-print-file-name=${name}`])
  const libraries = join(FOLDER, 'libraries')
  mkdirSync(libraries, { recursive: true })
  for (const name of ['kernel32', 'ntdll', 'userenv', 'ws2_32', 'dbghelp']) {
    cpSync(find(`lib${name}.a`), join(libraries, `${name}.lib`), { dereference: true })
  }
  const linkArgs = [
    ...['dllcrt2.o', 'libmingw32.a', 'libmingwex.a', 'libucrt.a', 'libgcc.a'].map(find),
    `/libpath:${libraries}`,
    '/nodefaultlib',
    '-lldmingw',
    '/entry:DllMainCRTStartup',
    '/alternatename:__chkstk=___chkstk_ms',
    '/alternatename:__image_base__=__ImageBase',
    // These two must exist, but nothing reads them.
    '/alternatename:_fltused=_tls_index',
    '/alternatename:??_7type_info@@6B@=_tls_index',
  ]
  const args = ['rustc', '--release', '--locked', '--package=ferromap-node', `--target=${TARGET}`]
  const flags = ['-Clinker=rust-lld', ...linkArgs.map((arg) => `-Clink-arg=${arg}`)]
  run('cargo', [...args, '--target-dir', FOLDER, '--', ...flags])
  return join(FOLDER, TARGET, 'release/ferromap_node.dll')
}

const isPortable = (path) => !path.endsWith('.node')

/** vitest runs under Wine too, so it needs a checkout whose node_modules is for Windows. */
function copyCheckout(addon) {
  for (const name of existsSync(CHECKOUT) ? readdirSync(CHECKOUT) : []) {
    if (name !== 'node_modules') rmSync(join(CHECKOUT, name), { recursive: true })
  }
  const files = output('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  for (const file of [...files.split('\0'), 'dist']) {
    if (!file || !existsSync(join(root, file))) continue
    cpSync(join(root, file), join(CHECKOUT, file), { recursive: true, filter: isPortable })
  }
  cpSync(addon, join(CHECKOUT, 'dist', binaryName(PLATFORM)))
  installTools(CHECKOUT, ['--os=win32', '--cpu=x64'])
}

function runSuite(filters) {
  // Wine makes no links, so the tests' temporary projects find the libraries at the top of C:.
  const libraries = join(PREFIX, 'drive_c/node_modules')
  mkdirSync(dirname(libraries), { recursive: true })
  if (!existsSync(libraries)) symlinkSync('../../checkout/node_modules', libraries)
  const env = {
    ...process.env,
    WINEPREFIX: PREFIX,
    WINEDEBUG: '-all',
    // Or Wine offers to download .NET and a browser engine.
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
  }
  // Node under Wine can write to a file, but not to a pipe.
  const log = join(FOLDER, 'output.log')
  console.log(`The output goes to ${log}, and is shown at the end.`)
  const file = openSync(log, 'w')
  const vitest = [relative(root, binOf('vitest')), 'run', '--project=unit', ...filters]
  const options = { cwd: CHECKOUT, env, stdio: ['ignore', file, file] }
  const passed = attempt('wine', [fetchWindowsNode(NODE_VERSION), ...vitest], options)
  console.log(readFileSync(log, 'utf8'))
  return passed
}

const filters = readArguments({ allowPositionals: true }, USAGE).positionals
requireHost()
requireWine()
requireProgram(MINGW)
requireTarget(TARGET)

copyCheckout(compileAddon())
if (!runSuite(filters)) process.exitCode = 1
