// Rewrites how the files of the bundle reach each other, so that the package loads quickly and V8
// optimises it well. docs/releasing.md has the reasons.

/**
 * Goes into dist/index.js. The parts are linked here and not by `require`, whose cache Jest may empty
 * between two loads: a part would then meet a second copy of another.
 */
function createLinker() {
  const parts = new Map()
  const linker = {
    now(name, requirePart) {
      if (!parts.has(name)) parts.set(name, requirePart()({}, linker))
      return parts.get(name)
    },
    // The first read puts the exports in the proxy's place, and V8 then folds them as constants.
    onFirstUse(name, requirePart) {
      const get = (_, key) => Object.setPrototypeOf(part, linker.now(name, requirePart))[key]
      const part = Object.create(new Proxy({}, { get }))
      return part
    },
  }
  return linker
}

const STRICT = '"use strict";\n'

const REQUIRED_PART = /^const ([\w$]+) = (require\("\.\/(?:parts\/)?([^"]+)"\));$/gm

/** No folder relies on the side effects of a part from which it uses nothing. */
const UNUSED_PART = /^require\("\.[^"]+"\);\n/gm

// The bundler turns `class A {}` into `var A = class {}`, and an enum into a `let`.
const LOOSENED = /^(?:var(?= [\w$]+ = class\b)|let(?= [\w$]+ = \/\* @__PURE__ \*\/ function\())/gm

const EXPORTED_GETTER =
  /^Object\.defineProperty\(exports, "([\w$]+)", \{\s+enumerable: true,\s+get: function\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);$/gm

/** Spares V8 the compiling of a getter for each export that never changes. */
const assignExports = (code, variables) =>
  code.replace(EXPORTED_GETTER, (getter, name, value) =>
    variables.has(value) ? getter : `exports.${name} = ${value};`,
  )

/** Links the parts that a file requires. Only the public classes wait for their first use of one. */
function link({ name: importer, code }, variables) {
  for (const [statement, part, requirePart, file] of code.matchAll(REQUIRED_PART)) {
    const isDeferred = importer === 'api' && !file.startsWith('base-')
    const linked = `linker.${isDeferred ? 'onFirstUse' : 'now'}("${file}", () => ${requirePart})`
    // Each import from a part that is loaded is read once, and not at every use.
    const imports = new Set([`const ${part} = ${linked};`])
    const use = new RegExp(`\\b${part.replaceAll('$', '\\$')}\\.([\\w$]+)`, 'g')
    code = code.replace(use, (access, name) => {
      if (isDeferred || variables.has(name)) return access
      imports.add(`const ${part}$${name} = ${access};`)
      return `${part}$${name}`
    })
    code = code.replace(statement, () => [...imports].join('\n'))
  }
  return code
}

export const linkParts = {
  name: 'link-parts',
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle)
    // V8 folds a `const` into optimised code, but loads and checks all else at every use.
    for (const chunk of chunks)
      chunk.code = chunk.code.replace(LOOSENED, 'const').replace(UNUSED_PART, '')
    const variables = new Set(chunks.flatMap(({ code }) => code.match(/(?<=^let )[\w$]+/gm) ?? []))
    for (const chunk of chunks) {
      const body = assignExports(link(chunk, variables), variables).replace(STRICT, '')
      // The parentheses tell V8 that the function runs at once, so that it is parsed only once.
      chunk.code = chunk.isEntry
        ? `${STRICT}const linker = (${createLinker})();\n${body}`
        : `${STRICT}module.exports = (function (exports, linker) {\n${body}\nreturn exports;\n});\n`
    }
  },
}
