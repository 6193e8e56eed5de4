// A process that counts requests for tour.mjs: in a SharedMap if it is given a path, and otherwise
// by asking its parent, which keeps a Map.

import { SharedMap } from 'ferromap'

const IN_FLIGHT = 50

const { requests, path } = JSON.parse(process.argv[2])
const clientOf = (request) => `192.0.2.${request % 200}`

function countInFile(counts) {
  for (let i = 0; i < requests; i++) counts.increment(clientOf(i))
  process.send({ step: 'done' })
}

function countInParent() {
  let [sent, answered] = [0, 0]
  const ask = () => sent < requests && process.send({ client: clientOf(sent++) })
  process.on('message', () => (++answered < requests ? ask() : process.send({ step: 'done' })))
  for (let i = 0; i < IN_FLIGHT; i++) ask()
}

const counts = path && SharedMap.open(path)
process.once('message', () => (counts ? countInFile(counts) : countInParent()))
process.send({ step: 'ready' })
