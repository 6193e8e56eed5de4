// Runs the Rust tests and the vitest suite under QEMU, on arm64 or on an x64 CPU without AVX2, or
// under Valgrind.

import { join } from 'node:path'
import { buildAddon } from './lib/addon.mjs'
import { SETUP, hasTarget, requireHost, requireProgram } from './lib/cross.mjs'
import { runSuiteThrough } from './lib/launcher.mjs'
import { TARGETS } from './lib/platforms.mjs'
import { fetchNode } from './lib/runtimes.mjs'
import { attempt, fail, readArguments, root } from './lib/shell.mjs'

const USAGE = `Usage: npm run test:arm64    -- [filter...] [--only rust|js]
       npm run test:no-avx2  -- [filter...] [--only rust|js]
       npm run test:valgrind -- [filter...] [--only rust|js]

A filter selects Rust tests by name and vitest files by path.`

const ARM64 = 'linux-arm64-gnu'

/** The usual compiler if it has the target's standard library, or else Debian's. */
function compilerFor(target) {
  const compiler = ['rustc', '/usr/bin/rustc'].find((rustc) => hasTarget(target, rustc))
  return compiler ?? fail(`No rustc has ${target}. ${SETUP}`)
}

const MACHINES = {
  arm64() {
    const target = TARGETS.get(ARM64)
    const env = {
      RUSTC: compilerFor(target),
      CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER: requireProgram('aarch64-linux-gnu-gcc'),
      // Two compilers in one folder would each rebuild what the other left.
      CARGO_TARGET_DIR: join(root, 'target/arm64'),
    }
    return {
      // A server core with NEON. The default core has pointer authentication, slow to emulate.
      emulator: [requireProgram('qemu-aarch64'), '-cpu', 'neoverse-n1'],
      cargoArgs: ['--target', target],
      env,
      async prepareNode() {
        await buildAddon(ARM64, env)
        return fetchNode(parseInt(process.versions.node), 'arm64')
      },
    }
  },
  'no-avx2': () => ({
    // SSE4.2 and no AVX of any kind: an instruction past that ends the process.
    emulator: [requireProgram('qemu-x86_64'), '-cpu', 'Nehalem'],
    cargoArgs: [],
    prepareNode: () => process.execPath,
  }),
  valgrind: () => ({
    // Vitest ignores how a worker exits once its tests have passed, so an error must end it at once.
    emulator: [
      requireProgram('valgrind'),
      '--quiet',
      '--fair-sched=yes',
      '--error-exitcode=1',
      '--exit-on-first-error=yes',
    ],
    // V8's collector scans the whole stack, words that were never written included.
    flagsForNode: ['--undef-value-errors=no'],
    cargoArgs: [],
    prepareNode: () => process.execPath,
  }),
}

const {
  values: { only },
  positionals: [name, ...filters],
} = readArguments({ options: { only: { type: 'string' } }, allowPositionals: true }, USAGE)
if (!Object.hasOwn(MACHINES, name) || ![undefined, 'rust', 'js'].includes(only)) fail(USAGE)
requireHost()

const { emulator, flagsForNode = [], cargoArgs, env, prepareNode } = MACHINES[name]()

const parts = {
  rust() {
    const runner = `target.'cfg(all())'.runner = ${JSON.stringify(emulator)}`
    const args = ['test', '--package', 'ferromap-core', '--quiet', '--config', runner, ...cargoArgs]
    return attempt('cargo', [...args, '--', ...filters], { env: { ...process.env, ...env } })
  },
  async js() {
    const patience = ['--testTimeout=1800000', '--hookTimeout=1800000']
    const args = ['run', '--project=unit', '--maxWorkers=100%', ...patience]
    const command = [...emulator, ...flagsForNode, await prepareNode()]
    return runSuiteThrough(name, command, [...args, ...filters])
  },
}

for (const part of only ? [only] : Object.keys(parts)) {
  const passed = await parts[part]()
  console.log(`${name}, ${part}: ${passed ? 'passed' : 'FAILED'}`)
  if (!passed) process.exitCode = 1
}
