// A progress bar for `onProgress`. It shows only on a terminal, and only once the wait is long.

const WIDTH = 30
const CLEAR_LINE = '\r\x1b[K'

export function progressBar(output, patience = 250) {
  const start = performance.now()
  let shown

  function update({ bytes, totalBytes }) {
    if (!output.isTTY || !totalBytes || performance.now() - start < patience) return
    const share = Math.min(bytes / totalBytes, 1)
    const percent = Math.floor(100 * share)
    if (percent === shown) return
    shown = percent
    const bar = '#'.repeat(Math.floor(WIDTH * share)).padEnd(WIDTH)
    output.write(`${CLEAR_LINE}Counting [${bar}] ${percent}%`)
  }

  function clear() {
    if (shown !== undefined) output.write(CLEAR_LINE)
  }

  return { update, clear }
}
