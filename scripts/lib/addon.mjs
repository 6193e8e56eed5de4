// Builds the addon for one platform.

import { mkdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { TARGETS, binaryName, hostPlatform, platformsIn } from './platforms.mjs'
import { binOf, fail, isInstalled, root, run } from './shell.mjs'
import { isStale, whenStale } from './stale.mjs'

const DIST = join(root, 'dist')
const BINDINGS = 'src/native/bindings.d.ts'

const step = (platform) => ({
  name: `addon-${platform}`,
  inputs: ['crates/core', 'crates/node', 'Cargo.toml', 'Cargo.lock', '.cargo'],
  outputs: [`dist/${binaryName(platform)}`, ...(platform === hostPlatform() ? [BINDINGS] : [])],
})

export const isAddonStale = (platform) => isStale(step(platform))

export function requireRust() {
  if (isInstalled('cargo')) return
  fail(
    'Building ferromap needs Rust, and `cargo` does not run here.\n' +
      'Install it from https://rustup.rs, open a new terminal and run this command again.',
  )
}

/** Compiles into `folder`. `env` is added to Cargo's environment. */
export function compileAddon(platform, folder, env) {
  // Built aside and then moved, since writing over a binary crashes the processes that use it.
  const aside = join(root, 'target/addon', platform)
  const args = ['build', '--release', '--package', 'ferromap-node', '--output-dir', aside]
  // A platform without a prebuilt package is left to Rust's default target.
  if (TARGETS.has(platform)) args.push('--target', TARGETS.get(platform))
  run(process.execPath, [binOf('@napi-rs/cli', 'napi'), ...args], {
    env: { ...process.env, ...env },
  })
  mkdirSync(folder, { recursive: true })
  renameSync(join(aside, 'ferromap.node'), join(folder, binaryName(platform)))
  renameSync(join(aside, 'index.d.ts'), join(root, BINDINGS))
}

/** Compiles into dist/, unless the binary there is up to date. */
export const buildAddon = (platform, env) =>
  whenStale(step(platform), () => compileAddon(platform, DIST, env))

/**
 * Clears dist/ of binaries built from older source, so that none is packed. The one `justBuilt`
 * stays: it looks stale if an input changed meanwhile, as when Cargo updates Cargo.lock.
 */
export function removeStaleAddons(justBuilt) {
  for (const platform of platformsIn(DIST)) {
    if (platform !== justBuilt && isAddonStale(platform)) rmSync(join(DIST, binaryName(platform)))
  }
}
