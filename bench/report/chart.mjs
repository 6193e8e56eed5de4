// The chart of the headline rows: a bar for each Node and mode, from 1 to the ratio, on a logarithmic axis.

import { compare, formatNumber } from '../harness/format.mjs'

const WIDTH = 880
const MARGIN = 20
const PLOT_TOP = 84
const BAR_HEIGHT = 13
const VALUE_WIDTH = 52
// An estimate for 13px text, since an SVG file cannot measure its own.
const CHARACTER_WIDTH = 7
const COLOURS = ['#c8500f', '#2f6fb5', '#3f8a4f', '#8a56b0']

// The chart brings its own background, so it is legible whatever the colour of the page.
const STYLE = `
  text { font: 13px system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; fill: #1f2328 }
  .title { font-size: 15px; font-weight: 600 }
  .small { font-size: 11px }
  .faint { fill: #59636e }
  .mixed { opacity: 0.45 }
  .card { fill: #fff; stroke: #d1d9e0 }
  .grid { stroke: #e3e8ec }
  .level { stroke: #59636e }
  @media (prefers-color-scheme: dark) {
    text { fill: #f0f6fc }
    .faint { fill: #9198a1 }
    .card { fill: #0d1117; stroke: #3d444d }
    .grid { stroke: #262c36 }
    .level { stroke: #9198a1 }
  }`

const TITLE = 'Times better than the best peer (logarithmic scale; left of 1× is a loss)'

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')

function tag(name, attributes, text) {
  const shown = (value) => (typeof value === 'number' ? Math.round(value * 10) / 10 : value)
  const list = Object.entries(attributes).map(([key, value]) => ` ${key}="${shown(value)}"`)
  return `<${name}${list.join('')}${text === undefined ? '/>' : `>${escape(text)}</${name}>`}`
}

function ticksBetween(least, most) {
  const steps = most / least > 300 ? [1] : [1, 2, 5]
  const ticks = []
  for (let power = Math.floor(Math.log10(least)); 10 ** power <= most; power++) {
    ticks.push(...steps.map((step) => step * 10 ** power))
  }
  return ticks.filter((tick) => tick >= least && tick <= most)
}

const legendOf = (series) =>
  series.flatMap(({ label, paint }, i) => [
    tag('rect', { x: MARGIN + i * 190, y: 44, width: 12, height: 12, rx: 2, ...paint }),
    tag('text', { x: MARGIN + i * 190 + 18, y: 55 }, label),
  ])

const seriesOf = (runs) =>
  runs.flatMap(({ node }, run) =>
    ['clean', 'mixed'].map((mode) => ({
      label: `Node ${node.slice(1)}${mode === 'mixed' ? ', mixed' : ''}`,
      paint: { fill: COLOURS[run % COLOURS.length], class: mode },
      resultOf: (row) => row.results[run][mode] ?? {},
    })),
  )

/** The SVG, or `undefined` if no row has a ratio. */
export function drawChart(runs, rows) {
  const series = seriesOf(runs)
  const groups = rows
    .map((row) => ({
      label: row.headline,
      bars: series
        .map(({ paint, resultOf }) => ({ paint, ...compare(resultOf(row)) }))
        .filter(({ ratio }) => ratio > 0 && ratio < Infinity),
    }))
    .filter(({ bars }) => bars.length > 0)
  if (groups.length === 0) return undefined

  const ratios = groups.flatMap(({ bars }) => bars.map(({ ratio }) => ratio))
  const [least, most] = [Math.min(1, ...ratios), Math.max(2, ...ratios)]
  const peersOf = (bars) =>
    `against ${[...new Set(bars.flatMap((bar) => bar.peer ?? []))].join(', ')}`
  const longest = Math.max(
    ...groups.flatMap(({ label, bars }) => [label.length, peersOf(bars).length]),
  )
  const labelsEnd = MARGIN + longest * CHARACTER_WIDTH
  const [left, right] = [labelsEnd + 16, WIDTH - MARGIN - VALUE_WIDTH]
  const xOf = (ratio) => left + ((right - left) * Math.log(ratio / least)) / Math.log(most / least)
  const tops = [PLOT_TOP]
  for (const { bars } of groups)
    tops.push(tops.at(-1) + Math.max(2, bars.length) * (BAR_HEIGHT + 1) + 14)
  const bottom = tops.at(-1)

  const axis = ticksBetween(least, most).flatMap((tick) => {
    const x = xOf(tick)
    const label = { x, y: PLOT_TOP - 7, class: 'small faint', 'text-anchor': 'middle' }
    return [
      tag('line', { x1: x, x2: x, y1: PLOT_TOP, y2: bottom, class: tick === 1 ? 'level' : 'grid' }),
      tag('text', label, `${formatNumber(tick)}×`),
    ]
  })

  function drawBar({ ratio, paint }, y) {
    const [x, end] = [xOf(Math.min(1, ratio)), xOf(Math.max(1, ratio))]
    return [
      tag('rect', { x, y, width: end - x, height: BAR_HEIGHT, ...paint }),
      tag('text', { x: end + 5, y: y + 10.5, class: 'small' }, `${formatNumber(ratio)}×`),
    ]
  }

  const plot = groups.flatMap(({ label, bars }, i) => {
    const middle = (tops[i] + tops[i + 1]) / 2
    const topOf = (bar) => middle + (bar - bars.length / 2) * (BAR_HEIGHT + 1)
    const place = { x: labelsEnd, 'text-anchor': 'end' }
    return [
      tag('text', { ...place, y: middle - 2 }, label),
      tag('text', { ...place, y: middle + 12, class: 'small faint' }, peersOf(bars)),
      ...bars.flatMap((bar, at) => drawBar(bar, topOf(at))),
    ]
  })

  const height = bottom + MARGIN
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    tag('title', {}, TITLE),
    tag('style', {}, STYLE),
    tag('rect', { x: 0.5, y: 0.5, width: WIDTH - 1, height: height - 1, rx: 6, class: 'card' }),
    tag('text', { x: MARGIN, y: 31, class: 'title' }, TITLE),
    ...legendOf(
      series.filter(({ paint }) =>
        groups.some(({ bars }) => bars.some((bar) => bar.paint === paint)),
      ),
    ),
    ...axis,
    ...plot,
    '</svg>\n',
  ].join('\n')
}
