import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { COMPILERS, compile } from './support/compile'
import { root } from './support/project'

const settings = COMPILERS.flatMap((compiler) => ['es2022', 'esnext'].map((lib) => [compiler, lib]))

test.each(settings)('the types hold under %s with the library %s', (compiler, lib) => {
  expect(compile(join(import.meta.dirname, 'types'), compiler, lib)).toBe('')
})

test('no public type is any', () => {
  const code = readFileSync(join(root, 'index.d.ts'), 'utf8').replace(/\/\*[^]*?\*\//g, '')
  expect(code.match(/.*(?<!['"])\bany\b.*/g)).toBeNull()
})

test('every type that a method or a property names is exported', () => {
  const code = readFileSync(join(root, 'index.d.ts'), 'utf8')
  const { statements } = ts.createSourceFile('index.d.ts', code, ts.ScriptTarget.Latest)
  const hidden = new Set(statements.map(({ name }) => name?.text))
  for (const { exportClause } of statements) {
    for (const { name } of exportClause?.elements ?? []) hidden.delete(name.text)
  }
  const named = new Set()
  function visit(node) {
    if (ts.isTypeReferenceNode(node) && ts.isIdentifier(node.typeName))
      named.add(node.typeName.text)
    ts.forEachChild(node, visit)
  }
  for (const { members = [] } of statements) members.forEach(visit)
  expect(named).toContain('FilePath')
  expect([...named].filter((name) => hidden.has(name))).toEqual([])
})
