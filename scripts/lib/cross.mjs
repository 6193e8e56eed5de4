// What testing another platform from Linux needs, and what to say when it is missing.

import { existsSync } from 'node:fs'
import { hostPlatform } from './platforms.mjs'
import { fail, isInstalled, output } from './shell.mjs'

export const SETUP = 'docs/releasing.md lists the packages to install.'

export function requireHost() {
  if (hostPlatform() !== 'linux-x64-gnu') fail('These tests run on Linux for x64, with glibc.')
}

export function requireProgram(name) {
  if (!isInstalled(name)) fail(`This needs ${name}. ${SETUP}`)
  return name
}

export const hasTarget = (target, rustc = 'rustc') =>
  isInstalled(rustc) && existsSync(output(rustc, ['--print', 'target-libdir', '--target', target]))

export function requireTarget(target) {
  // With that variable, Cargo compiles the standard library from its source.
  if (hasTarget(target) || process.env.CARGO_UNSTABLE_BUILD_STD) return
  fail(`This needs Rust's standard library for ${target}: \`rustup target add ${target}\`.`)
}
