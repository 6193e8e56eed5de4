// Runs a fuzz target under AddressSanitizer, from its seeds and what earlier runs have found.

import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { SEEDS } from '../crates/fuzz/seeds.mjs'
import { fail, isInstalled, readArguments, root, run } from './lib/shell.mjs'

const USAGE = `Usage: npm run fuzz -- TARGET [--seconds 600] [--sanitizer address] [-- LIBFUZZER_OPTION...]

The targets: ${Object.keys(SEEDS).join(', ')}.
With \`--sanitizer none\` a run is faster, and needs no sanitizer for the platform.`

const options = {
  seconds: { type: 'string', default: '600' },
  sanitizer: { type: 'string', default: 'address' },
}
const { values, positionals } = readArguments({ options, allowPositionals: true }, USAGE)
const [target, ...fuzzerOptions] = positionals
if (!Object.hasOwn(SEEDS, target)) fail(USAGE)
if (!isInstalled('cargo-fuzz')) fail('This needs cargo-fuzz: run `cargo install cargo-fuzz`.')

const corpus = join(root, 'crates/fuzz/corpus', target)
mkdirSync(corpus, { recursive: true })
SEEDS[target]().forEach((seed, index) => writeFileSync(join(corpus, `seed-${index}`), seed))

const build = ['--fuzz-dir=crates/fuzz', '--target-dir=target/fuzz', '--features=fuzz']
// The leak check takes a helper thread that is still exiting for a leak.
const fuzzer = [`-max_total_time=${values.seconds}`, '-detect_leaks=0', ...fuzzerOptions]
const env = {
  ...process.env,
  // Stable Rust ships the sanitizer, but takes its flag only with this variable.
  RUSTC_BOOTSTRAP: '1',
  // Reports need the symbols, and LTO would compile the core again for each target.
  CARGO_PROFILE_RELEASE_STRIP: 'none',
  CARGO_PROFILE_RELEASE_LTO: 'off',
}
const sanitizer = `--sanitizer=${values.sanitizer}`
run('cargo', ['fuzz', 'run', ...build, sanitizer, target, '--', ...fuzzer], { env })
