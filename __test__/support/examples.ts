// The ```js and ```ts blocks of the documentation and the `@example`s of the declarations, as programs
// that assert their `// => literal` comments.

import ts from 'typescript'

export interface Example {
  /** The line of the opening fence, from 1. */
  line: number
  code: string
  isTypeScript?: boolean
}

export function examplesOf(markdown: string): Example[] {
  const blocks = markdown.matchAll(/^( *)```(js|javascript|ts|typescript)\r?\n([^]*?)^\1```/gm)
  return Array.from(blocks, (block) => ({
    line: markdown.slice(0, block.index).split('\n').length,
    code: block[3],
    isTypeScript: block[2].startsWith('t'),
  }))
}

/** Each `@example` of a declaration file. It may use the package's `exports` without importing them. */
export function docCommentExamplesOf(declarations: string, exports: string[]): Example[] {
  const tags = declarations.matchAll(/\* @example\b.*\n([^]*?)(?=^ *\*(?: @|\/))/gm)
  return Array.from(tags, (tag) => {
    const code = tag[1].replace(/^ *\* ?(```.*)?/gm, '')
    const imports = /from 'ferromap'/.test(code) ? '' : `import { ${exports} } from 'ferromap';`
    return { line: declarations.slice(0, tag.index).split('\n').length, code: imports + code }
  })
}

const CLAIM = /\/\/ =>(.*)/g

/** A statement's expression, or the one name that it declares. */
function subjectOf(node: ts.Node) {
  if (ts.isExpressionStatement(node)) return node.expression
  if (!ts.isVariableStatement(node)) return undefined
  const [{ name }, ...others] = node.declarationList.declarations
  return others.length === 0 && ts.isIdentifier(name) ? name : undefined
}

/** An ES module whose line numbers are those of the page, unless it had types to remove. */
export function programOf({ line, code, isTypeScript }: Example): string {
  const file = ts.createSourceFile('example.mts', code, ts.ScriptTarget.Latest, true)
  const edits: { at: number; text: string }[] = []
  const unchecked = new Map(Array.from(code.matchAll(CLAIM), (claim) => [claim.index, claim[1]]))

  function visit(node: ts.Node) {
    ts.forEachChild(node, visit)
    const subject = subjectOf(node)
    if (!subject) return
    // Not the statement's end, which takes in a semicolon that opens the next line.
    const { end } = ts.isVariableStatement(node) ? node.declarationList : subject
    const next = end + code.slice(end).search(/[^\s;]|$/)
    if (!unchecked.has(next)) return
    // The line break ends any remark that follows the literal in a comment of its own.
    const expected = `eval(${JSON.stringify(`(${unchecked.get(next)}\n)`)})`
    unchecked.delete(next)
    if (ts.isVariableStatement(node)) {
      edits.push({ at: end, text: `;__assertEqual(${subject.getText()}, ${expected});` })
    } else {
      edits.push({ at: subject.getStart(), text: '__assertEqual((' })
      edits.push({ at: end, text: `), ${expected})` })
    }
  }
  visit(file)

  for (const at of unchecked.keys()) {
    const number = line + code.slice(0, at).split('\n').length
    throw new Error(`the "// =>" on line ${number} does not follow a statement with one value`)
  }
  const asserting = edits
    .sort((a, b) => b.at - a.at)
    .reduce((text, edit) => text.slice(0, edit.at) + edit.text + text.slice(edit.at), code)
  const head = "import { deepStrictEqual as __assertEqual } from 'node:assert';"
  const program = head + '\n'.repeat(line) + asserting
  return isTypeScript ? transpile(program, ts.ModuleKind.ESNext) : program
}

/** The same program with `require` in place of `import`. */
export function asCommonJs(program: string): string {
  return `(async () => {\n${transpile(program, ts.ModuleKind.CommonJS)}})()\n`
}

function transpile(program: string, module: ts.ModuleKind): string {
  const compilerOptions = { module, target: ts.ScriptTarget.ESNext, esModuleInterop: true }
  return ts.transpileModule(program, { compilerOptions }).outputText
}
