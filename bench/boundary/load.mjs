// Builds the wrapper of this folder, if it is stale, and loads it.

import { execFileSync } from 'node:child_process'

export function loadWrapper() {
  const args = ['build', '--release', '--quiet', '--message-format=json-render-diagnostics']
  const messages = execFileSync('cargo', args, { cwd: import.meta.dirname, encoding: 'utf8' })
  const { filenames } = messages
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .findLast(({ target }) => target?.kind.includes('cdylib'))
  const module = { exports: {} }
  process.dlopen(module, filenames[0])
  return module.exports
}
