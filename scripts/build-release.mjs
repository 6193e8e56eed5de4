// Builds one platform's binary, as it is published, into binaries/.

import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { compileAddon, requireRust } from './lib/addon.mjs'
import { installTools } from './lib/dependencies.mjs'
import { TARGETS, binaryName } from './lib/platforms.mjs'
import { fail, isInstalled, readArguments, root, run } from './lib/shell.mjs'

const USAGE = `Usage: node scripts/build-release.mjs PLATFORM

Platforms: ${[...TARGETS.keys()].join(', ')}`

const OLDEST_GLIBC_MINOR = 17

const [platform] = readArguments({ allowPositionals: true }, USAGE).positionals
if (!TARGETS.has(platform)) fail(USAGE)
const [system, , abi] = platform.split('-')
const folder = join(root, 'binaries')

// Zig links against musl, or against an old glibc, whatever the system has.
function compileWithZig() {
  if (!isInstalled('cargo-zigbuild')) fail('This needs Zig: `pip install cargo-zigbuild ziglang`.')
  const target = TARGETS.get(platform)
  // Another linker would invalidate everything in the usual folder.
  const built = join(root, 'target/zig')
  const args = ['zigbuild', '--release', '--locked', '--package', 'ferromap-node']
  const glibc = abi === 'gnu' ? `.2.${OLDEST_GLIBC_MINOR}` : ''
  run('cargo', [...args, '--target', target + glibc, '--target-dir', built])
  cpSync(join(built, target, 'release/libferromap_node.so'), join(folder, binaryName(platform)))
}

requireRust()
if (system === 'linux') {
  compileWithZig()
} else {
  installTools()
  compileAddon(platform, folder)
}

const binary = readFileSync(join(folder, binaryName(platform)), 'latin1')
for (const [version, minor] of binary.matchAll(/\bGLIBC_2\.(\d+)/g)) {
  if (minor > OLDEST_GLIBC_MINOR) fail(`The binary needs ${version}, past 2.${OLDEST_GLIBC_MINOR}.`)
}
if (abi === 'msvc' && /vcruntime\d+\.dll/i.test(binary)) {
  fail('The binary needs the Visual C++ runtime. Does RUSTFLAGS override .cargo/config.toml?')
}
console.log(`Built binaries/${binaryName(platform)}, ${binary.length} bytes`)
