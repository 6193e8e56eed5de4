// Writes the tarballs of a release: the root without a binary, and one for each platform built.

import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { binaryName, platformsIn } from './lib/platforms.mjs'
import { PLATFORM_MANIFESTS, flawOfBinary, rootManifest, tarballName } from './lib/release.mjs'
import { fail, output, readArguments, root, writeJson } from './lib/shell.mjs'

const USAGE = `Usage: npm run pack:local -- [options]

  --binaries FOLDER  where the binaries are (dist)
  --out FOLDER       where the tarballs go (packed)`

const options = {
  binaries: { type: 'string', default: 'dist' },
  out: { type: 'string', default: 'packed' },
}
const { values: flags } = readArguments({ options }, USAGE)
const [binaries, out] = [flags.binaries, flags.out].map((folder) => resolve(root, folder))

// npm checks provenance against this field, so it names the repository that the workflow runs in.
const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository } = process.env
const origin = repository && { repository: { type: 'git', url: `git+${server}/${repository}.git` } }

/** `files` has the source of each file, by its path in the package. */
function pack(manifest, files) {
  const stage = mkdtempSync(join(tmpdir(), 'ferromap-pack-'))
  try {
    for (const [path, source] of Object.entries({ LICENSE: 'LICENSE', ...files })) {
      cpSync(resolve(root, source), join(stage, path), { recursive: true })
    }
    writeJson(join(stage, 'package.json'), { ...manifest, ...origin })
    output('npm', ['pack', '--pack-destination', out], { cwd: stage })
    console.log(join(flags.out, tarballName(manifest)))
  } finally {
    rmSync(stage, { recursive: true })
  }
}

const platforms = platformsIn(binaries)
const main = rootManifest(platforms)
if (platforms.length === 0) fail(`${binaries} holds no binary of a prebuilt platform.`)
for (const [platform, { version }] of PLATFORM_MANIFESTS) {
  if (version !== main.version) fail(`npm/${platform} is at ${version}, not ${main.version}.`)
}
for (const platform of platforms) {
  const flaw = flawOfBinary(join(binaries, binaryName(platform)))
  if (flaw) fail(flaw)
}

mkdirSync(out, { recursive: true })
for (const file of readdirSync(out)) if (/^ferromap-.*\.tgz$/.test(file)) rmSync(join(out, file))

pack(main, Object.fromEntries([...main.files, 'README.md'].map((path) => [path, path])))
for (const platform of platforms) {
  const binary = binaryName(platform)
  pack(PLATFORM_MANIFESTS.get(platform), {
    [binary]: join(binaries, binary),
    'README.md': `npm/${platform}/README.md`,
  })
}
