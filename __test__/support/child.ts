import { spawnSync } from 'node:child_process'

// On Linux `maxRSS` starts from that of the parent, which earlier tests have grown.
const PRELUDE = `globalThis.peakMebibytes = () =>
  (process.platform === 'linux'
    ? require('fs').readFileSync('/proc/self/status', 'utf8').match(/VmHWM:\\s*(\\d+)/)[1]
    : process.resourceUsage().maxRSS) / 1024;`

/**
 * Runs `main(ferromap, argument)` in a new process, and returns what it returns, both by way of JSON.
 * `main` is sent as text, so it can use no variable from outside but the global `peakMebibytes()`.
 * `addressSpace` is a cap, in MiB.
 */
export function inChild(main, { flags = [], addressSpace, argument } = {}) {
  const program = `${PRELUDE}Promise.resolve((${main})(require('ferromap'), ${JSON.stringify(argument)}))
    .then((result) => process.stdout.write(JSON.stringify(result)))`
  const node = [process.execPath, '--expose-gc', ...flags, '--eval', program]
  const capped = ['sh', '-c', `ulimit -v ${addressSpace * 1024} && exec "$@"`, 'sh', ...node]
  const [command, ...args] = addressSpace ? capped : node
  const child = spawnSync(command, args, { cwd: import.meta.dirname, encoding: 'utf8' })
  if (child.status !== 0)
    throw new Error(`ended with ${child.signal ?? child.status}: ${child.stderr}`)
  return JSON.parse(child.stdout)
}
