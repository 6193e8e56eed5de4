// Builds one platform's binary, as it is published, into binaries/.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { compileAddon, requireRust } from './lib/addon.mjs'
import { installTools } from './lib/dependencies.mjs'
import { TARGETS, binaryName } from './lib/platforms.mjs'
import { fail, readArguments, root } from './lib/shell.mjs'

const USAGE = `Usage: node scripts/build-release.mjs PLATFORM

Platforms: ${[...TARGETS.keys()].join(', ')}`

const OLDEST_GLIBC_MINOR = 17

// napi-rs fetches a toolchain with glibc 2.17 from npm, and links musl with cargo-zigbuild.
const FLAGS_BY_ABI = { gnu: ['--use-napi-cross'], musl: ['--cross-compile'] }

const [platform] = readArguments({ allowPositionals: true }, USAGE).positionals
if (!TARGETS.has(platform)) fail(USAGE)
const abi = platform.split('-')[2]
const folder = join(root, 'binaries')

requireRust()
installTools()
compileAddon(platform, folder, {
  flags: FLAGS_BY_ABI[abi],
  // Another linker would invalidate everything in the usual folder.
  env: { CARGO_TARGET_DIR: join(root, 'target/portable') },
})

const binary = readFileSync(join(folder, binaryName(platform)), 'latin1')
for (const [version, minor] of binary.matchAll(/\bGLIBC_2\.(\d+)/g)) {
  if (minor > OLDEST_GLIBC_MINOR) fail(`The binary needs ${version}, past 2.${OLDEST_GLIBC_MINOR}.`)
}
if (abi === 'msvc' && /vcruntime\d+\.dll/i.test(binary)) {
  fail('The binary needs the Visual C++ runtime. Does RUSTFLAGS override .cargo/config.toml?')
}
console.log(`Built binaries/${binaryName(platform)}, ${binary.length} bytes`)
