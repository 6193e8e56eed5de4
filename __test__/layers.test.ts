// Imports in src/ point down the layers and form no circle. Imports of types count too.

import { readFileSync, readdirSync } from 'node:fs'
import { join, posix } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { root } from './support/project'

/** From the top. */
const LAYERS = ['adapters', 'api', 'engine', 'native', 'base']

const SOURCE = join(root, 'src')
const files = readdirSync(SOURCE, { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'))

function specifiersOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(SOURCE, file), 'utf8'))
  return importedFiles.map(({ fileName }) => fileName)
}

function importsOf(file) {
  return specifiersOf(file)
    .filter((specifier) => specifier.startsWith('.'))
    .map((specifier) => posix.join(posix.dirname(file), specifier))
    .flatMap((path) => [`${path}.ts`, `${path}.d.ts`, posix.join(path, 'index.ts')])
    .filter((path) => files.includes(path))
}

const graph = new Map(files.map((file) => [file, importsOf(file)]))
const depthOf = (file) => LAYERS.indexOf(file.split('/')[0])

/** One circle for each import that closes one. */
function circlesIn(imports) {
  const circles = []
  const finished = new Set()
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '))
    else if (!finished.has(file)) {
      for (const imported of new Set(imports.get(file))) visit(imported, [...path, file])
      finished.add(file)
    }
  }
  for (const file of imports.keys()) visit(file, [])
  return circles
}

test('every file is in a layer', () => {
  expect(files.filter((file) => depthOf(file) < 0)).toEqual([])
})

test('no import points up', () => {
  const edges = files.flatMap((file) => graph.get(file).map((imported) => [file, imported]))
  expect(edges.length).toBeGreaterThan(files.length)
  const upward = edges.filter(([file, imported]) => depthOf(imported) < depthOf(file))
  expect(upward.map((edge) => edge.join(' > '))).toEqual([])
})

test('the adapters import only the public API, Node and each other', () => {
  const specifiers = files.filter((file) => file.startsWith('adapters/')).flatMap(specifiersOf)
  const others = specifiers.filter((specifier) => !/^(node:|\.\/[\w-]+$)/.test(specifier))
  expect(new Set(others)).toEqual(new Set(['ferromap']))
})

test('imports form no circle', () => {
  expect(circlesIn(new Map(Object.entries({ a: ['b'], b: ['a'] })))).toEqual(['a > b > a'])
  expect(circlesIn(graph)).toEqual([])
})
