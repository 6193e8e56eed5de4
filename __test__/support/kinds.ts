// For each kind, seeded samples with its awkward cases, and values that it must refuse.

import fc from 'fast-check'

const I64 = 2n ** 63n
const text = fc.oneof(
  fc.string({ maxLength: 14 }),
  fc.string({ unit: 'binary', maxLength: 8 }),
  fc.string({ minLength: 40, maxLength: 140, size: 'max' }),
  fc.string({ unit: 'binary', minLength: 20, maxLength: 70, size: 'max' }),
)
const bytes = fc.oneof(fc.uint8Array(), fc.uint8Array({ minLength: 120, maxLength: 135 }))
const double = fc.double({ noNaN: true })
const element = fc.oneof(
  fc.constantFrom(null, true, false),
  fc.nat(9),
  double,
  fc.bigInt(),
  text,
  bytes,
)
const TEXTS = ['', '\0', '\0\0', '\ud800', '\udc00', '\ufffd', 'é', 'ÿ', 'Ā', '__proto__']

const kind = (arbitrary, awkward, refused) => ({ arbitrary, awkward, refused })
const wrongType = (...values) => values.map((value) => [value, TypeError])
const outOfRange = (...values) => values.map((value) => [value, RangeError])

const KINDS = {
  any: kind(
    fc.oneof(
      fc.integer(),
      fc.nat(50),
      double,
      text,
      fc.bigInt(),
      fc.nat().map((id) => ({ id })),
    ),
    [undefined, null, true, NaN, 0, -0, 0n, '0', 2 ** 31, Symbol('key'), () => {}, ...TEXTS],
    [],
  ),
  i32: kind(
    fc.integer(),
    [0, -0, -1, 2 ** 31 - 1, -(2 ** 31)],
    [...wrongType('1', 1n, null, undefined), ...outOfRange(1.5, 2 ** 31, NaN)],
  ),
  u32: kind(
    fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    [0, -0, 2 ** 31, 2 ** 32 - 1],
    [...wrongType('1', 1n, [1]), ...outOfRange(1.5, -1, 2 ** 32, Infinity)],
  ),
  f64: kind(double, [0, -0, NaN, Infinity, -Infinity, Number.MIN_VALUE], wrongType('1', 1n, null)),
  i64: kind(
    fc.bigInt(-I64, I64 - 1n),
    [0n, -1n, -I64, I64 - 1n],
    [...wrongType(1, '1'), ...outOfRange(I64, -I64 - 1n)],
  ),
  u64: kind(
    fc.bigInt(0n, 2n * I64 - 1n),
    [0n, I64, 2n * I64 - 1n],
    [...wrongType(0, '1'), ...outOfRange(-1n, 2n * I64)],
  ),
  string: kind(text, TEXTS, wrongType(1, null, undefined, Object('a'), Symbol('a'))),
  bytes: kind(
    bytes,
    [[], [0], [0, 0], [0xfe], [0xff]].map((items) => Uint8Array.from(items)),
    wrongType('a', [1], new Int8Array(1), new ArrayBuffer(1)),
  ),
  tuple: kind(
    fc.array(element, { maxLength: 4 }),
    [[], [0], [-0], [NaN], [0n], [''], [null], ['x:', 'y'], ['x', ':y'], [new Uint8Array(0)]],
    wrongType('a', 1, [undefined], [[1]], [1, {}], new Uint8Array(1)),
  ),
  json: kind(
    fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value))),
    [null, '', -0, [], {}, '\ud800', { a: [1, { b: 'π' }] }],
    [...wrongType(undefined, 1n, { a: undefined }, [() => {}], new Date(0)), ...outOfRange([NaN])],
  ),
}

const SCALAR_KINDS = ['any', 'i32', 'u32', 'f64', 'i64', 'u64', 'string', 'bytes']
export const KEY_KINDS = [...SCALAR_KINDS, 'tuple']
export const VALUE_KINDS = [...SCALAR_KINDS, 'json']

/** Every key kind and every value kind, in nine pairs, and the undeclared pair. */
export const KIND_PAIRS = [
  ['any', 'any'],
  ...KEY_KINDS.map((keys, i) => [keys, VALUE_KINDS[(i + 4) % VALUE_KINDS.length]]),
]

export const samplesOf = (name, count, seed = 1) => [
  ...KINDS[name].awkward,
  ...fc.sample(KINDS[name].arbitrary, { numRuns: count, seed }),
]

/** Pairs of a value that the kind refuses and the class of the error. */
export const refusedBy = (name) => KINDS[name].refused

/** `key` as a map of that kind gives it back. */
export function storedKey(name, key) {
  if (name === 'tuple') return key.map((item) => storedKey('any', item))
  return key === 0 ? 0 : key
}

export const storedValue = (name, value) =>
  value === 0 && (name === 'i32' || name === 'u32') ? 0 : value

/** Something that a `Map` finds equal exactly when a map of that kind finds the keys equal. */
export function identityOf(name, key) {
  if (name === 'bytes') return key.join()
  if (name !== 'tuple') return key
  return JSON.stringify(key.map((item) => [typeof item, item === null, String(item)]))
}
