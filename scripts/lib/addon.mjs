// Builds the addon for one platform into dist/.

import { mkdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { TARGETS, binaryName, hostPlatform } from './platforms.mjs'
import { binOf, fail, isInstalled, root, run } from './shell.mjs'
import { isStale, whenStale } from './stale.mjs'

const BINDINGS = 'src/addon/bindings.d.ts'

const step = (platform) => ({
  name: `addon-${platform}`,
  inputs: ['crates', 'Cargo.toml', 'Cargo.lock', '.cargo'],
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

/** Builds the addon if it is stale. `flags` go to `napi build`, and `env` to its environment. */
export function buildAddon(platform, { flags = [], env } = {}) {
  return whenStale(step(platform), () => {
    // Built aside and then moved, since writing over a binary crashes the processes that use it.
    const aside = join(root, 'target/addon', platform)
    const args = ['build', '--release', '--package', 'ferromap-node', '--output-dir', aside]
    // A platform without a prebuilt package is left to Rust's default target.
    if (TARGETS.has(platform)) args.push('--target', TARGETS.get(platform))
    run(process.execPath, [binOf('@napi-rs/cli', 'napi'), ...args, ...flags], {
      env: { ...process.env, ...env },
    })
    mkdirSync(join(root, 'dist'), { recursive: true })
    renameSync(join(aside, 'ferromap.node'), join(root, 'dist', binaryName(platform)))
    renameSync(join(aside, 'index.d.ts'), join(root, BINDINGS))
  })
}
