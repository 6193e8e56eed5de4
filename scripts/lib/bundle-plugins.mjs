// What the bundler needs to be told, so that the facade loads quickly and V8 optimises it well.

import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { root } from './shell.mjs'

const INDEX = join(root, 'index.ts')

const DEFERRED = /^export \* from '\.\/src\/api\/families\/([\w-]+)'$/gm

/** The folders of src/ whose code is read only when one of their exports is. */
export const deferredFamilies = () =>
  Array.from(readFileSync(INDEX, 'utf8').matchAll(DEFERRED), ([, family]) => family)

const EXPORT_LAZILY = `
function exportLazily(names, load) {
	for (const name of names) {
		const set = (value) => Reflect.defineProperty(exports, name, { value, writable: true });
		const get = () => {
			const value = load()[name];
			set(value);
			return value;
		};
		Object.defineProperty(exports, name, { get, set });
	}
}
`

/** Turns the exports of the deferred families into getters, since parsing is most of a load. */
export const deferFamilies = {
  name: 'defer-families',
  transform: {
    filter: { id: /index\.ts$/ },
    handler(_, id) {
      if (resolve(id) !== INDEX) return null
      // The addon still loads at once, so that a broken install fails at `require`.
      return `import './src/native'\n${readFileSync(INDEX, 'utf8').replace(DEFERRED, '')}`
    },
  },
  generateBundle(_, bundle) {
    const index = bundle['index.js']
    index.code += EXPORT_LAZILY
    for (const family of deferredFamilies()) {
      const file = `parts/${family}.js`
      const names = bundle[file].exports
      // `import` finds the names of a CommonJS module by looking for such assignments.
      for (const name of names) index.code += `exports.${name} = void 0;\n`
      index.code += `exportLazily(${JSON.stringify(names)}, () => require("./${file}"));\n`
    }
  },
}

// The bundler turns `class A {}` into `var A = class {}`, and an enum into a `let`.
const LOOSENED = /^(?:var(?= [\w$]+ = class\b)|let(?= [\w$]+ = \/\* @__PURE__ \*\/ function\())/gm

const REQUIRED_PART = /^const (require_[\w$]+) = require\("\.[^"]+"\);$/gm

const EXPORTED_GETTER =
  /^Object\.defineProperty\(exports, "([\w$]+)", \{\s+enumerable: true,\s+get: function\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);$/gm

/** Spares V8 the compiling of a getter for each export that never changes. */
const assignExports = (code, variables) =>
  code.replace(EXPORTED_GETTER, (getter, name, value) =>
    variables.has(value) ? getter : `exports.${name} = ${value};`,
  )

/** Reads each import from another file once, and not at every use. `variables` stay live. */
function hoistImports(code, variables) {
  for (const [statement, part] of code.matchAll(REQUIRED_PART)) {
    const constants = new Set()
    const use = new RegExp(`\\b${part.replaceAll('$', '\\$')}\\.([\\w$]+)`, 'g')
    code = code.replace(use, (access, name) => {
      if (variables.has(name)) return access
      constants.add(`\nconst ${part}$${name} = ${access};`)
      return `${part}$${name}`
    })
    code = code.replace(statement, () => statement + [...constants].join(''))
  }
  return code
}

/** V8 folds a module's `const` into optimised code, but loads and checks all else at every use. */
export const keepConstants = {
  name: 'keep-constants',
  generateBundle(_, bundle) {
    const parts = Object.values(bundle).filter(({ fileName }) => fileName.startsWith('parts/'))
    for (const part of parts) part.code = part.code.replace(LOOSENED, 'const')
    const variables = new Set(parts.flatMap(({ code }) => code.match(/(?<=^let )[\w$]+/gm) ?? []))
    for (const part of parts)
      part.code = hoistImports(assignExports(part.code, variables), variables)
  },
}
