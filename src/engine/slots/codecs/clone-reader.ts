// Reads version 15 of V8's serialization format, where the running V8 will not. Node 20 writes the
// cause of an error before its stack, which later versions refuse, and cannot itself read an error
// that its own cause refers to.
//
// A value is a letter and its contents. Objects are numbered as they begin, and `^` refers to one.

const VERSION = 15
/** A number, since one letter outside ASCII would slow the loading of the whole bundle. */
const VERSION_MARK = 0xff

/** In the order in which Node numbers them. */
const VIEW_NAMES = [
  'Int8Array',
  'Uint8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'Float32Array',
  'Float64Array',
  'DataView',
  'Buffer',
  'BigInt64Array',
  'BigUint64Array',
  'Float16Array',
]
/** By bit. The gap is a flag of V8's own. */
const REGEXP_FLAGS = 'gimyus dv'
const ERROR_CLASSES: Partial<Record<string, ErrorConstructor>> = {
  E: EvalError,
  R: RangeError,
  F: ReferenceError,
  S: SyntaxError,
  T: TypeError,
  U: URIError,
}
const ERROR_FIELDS: Partial<Record<string, string>> = { m: 'message', s: 'stack', c: 'cause' }
const CONSTANTS: Record<string, unknown> = { _: undefined, 0: null, T: true, F: false }

/** Not by assignment, which `__proto__` would take for something else. */
function define(object: object, name: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, name, { value, enumerable, writable: true, configurable: true })
}

class Reader {
  private at = 0
  private readonly objects: unknown[] = []

  constructor(private readonly bytes: Buffer) {}

  clone(): unknown {
    if (this.letter().charCodeAt(0) !== VERSION_MARK || this.varint() !== VERSION) {
      throw new Error('unknown version')
    }
    return this.value()
  }

  private take(length: number): Buffer {
    if (!(this.at + length <= this.bytes.length)) throw new Error('the value is cut short')
    return this.bytes.subarray(this.at, (this.at += length))
  }

  private varint(): number {
    for (let sum = 0, scale = 1; ; scale *= 128) {
      const [byte] = this.take(1)
      sum += (byte & 127) * scale
      if (byte < 128) return sum
    }
  }

  /** Zeros are padding. */
  private letter(): string {
    while (this.bytes[this.at] === 0) this.at++
    return this.take(1).toString('latin1')
  }

  private *lettersUntil(end: string): Generator<string> {
    for (let letter = this.letter(); letter !== end; letter = this.letter()) yield letter
  }

  private numbered<T>(object: T): T {
    this.objects.push(object)
    return object
  }

  private value(letter: string = this.letter()): unknown {
    if (Object.hasOwn(CONSTANTS, letter)) return CONSTANTS[letter]
    switch (letter) {
      case 'I': {
        const zigzag = this.varint()
        return (zigzag >>> 1) ^ -(zigzag & 1)
      }
      case 'U':
        return this.varint()
      case 'N':
        return this.take(8).readDoubleLE()
      case 'Z':
        return this.bigint()
      case '"':
        return this.take(this.varint()).toString('latin1')
      case 'c':
        return this.take(this.varint()).toString('utf16le')
      case 'S':
        return this.take(this.varint()).toString('utf8')
      case '^':
        return this.objects[this.varint()] ?? this.unknown(letter)
      case 'o':
        return this.properties(this.numbered({}), '{')
      case 'A':
      case 'a':
        return this.array(letter === 'A')
      case ';':
        return this.collection(this.numbered(new Map()), ':')
      case "'":
        return this.collection(this.numbered(new Set()), ',')
      case 'r':
        return this.error()
      default:
        return this.numbered(this.leaf(letter))
    }
  }

  /** An object that holds no other. */
  private leaf(letter: string): unknown {
    switch (letter) {
      case 'y':
      case 'x':
        return Object(letter === 'y')
      case 'n':
        return Object(this.value('N'))
      case 'z':
        return Object(this.bigint())
      case 's':
        return Object(this.value())
      case 'D':
        return new Date(this.value('N') as number)
      case 'R': {
        const [source, bits] = [this.value() as string, this.varint()]
        return new RegExp(source, [...REGEXP_FLAGS].filter((_, bit) => bits & (1 << bit)).join(''))
      }
      case 'B':
        return new Uint8Array(this.take(this.varint())).buffer
      case '~': {
        const [length, maxByteLength] = [this.varint(), this.varint()]
        const contents = this.take(length)
        const buffer: ArrayBuffer = Reflect.construct(ArrayBuffer, [length, { maxByteLength }])
        new Uint8Array(buffer).set(contents)
        return buffer
      }
      case '\\': {
        const [name, buffer] = [VIEW_NAMES[this.varint()], this.leaf('B') as ArrayBuffer]
        return name === 'Buffer' ? Buffer.from(buffer) : new (Reflect.get(globalThis, name))(buffer)
      }
      default:
        return this.unknown(letter)
    }
  }

  private unknown(letter: string): never {
    throw new Error(`unexpected ${JSON.stringify(letter)} before byte ${this.at}`)
  }

  private bigint(): bigint {
    const lengthAndSign = this.varint()
    const digits = Buffer.from(this.take(lengthAndSign >>> 1)).reverse()
    const magnitude = BigInt(`0x0${digits.toString('hex')}`)
    return lengthAndSign & 1 ? -magnitude : magnitude
  }

  // Each of these ends in a count of what it held, which is skipped.

  private properties<T extends object>(object: T, end: string): T {
    for (const letter of this.lettersUntil(end)) {
      define(object, String(this.value(letter)), this.value(), true)
    }
    this.varint()
    return object
  }

  private array(isDense: boolean): unknown[] {
    const array = this.numbered<unknown[]>([])
    const length = this.varint()
    for (let index = 0; isDense && index < length; index++) {
      const letter = this.letter()
      if (letter !== '-') array[index] = this.value(letter)
    }
    array.length = length
    this.properties(array, isDense ? '$' : '@')
    this.varint()
    return array
  }

  private collection(collection: Map<unknown, unknown> | Set<unknown>, end: string): unknown {
    for (const letter of this.lettersUntil(end)) {
      if (collection instanceof Map) collection.set(this.value(letter), this.value())
      else collection.add(this.value(letter))
    }
    this.varint()
    return collection
  }

  private error(): Error {
    const error = this.numbered(new Error())
    error.stack = undefined
    for (const letter of this.lettersUntil('.')) {
      const Class = ERROR_CLASSES[letter]
      if (Class) Object.setPrototypeOf(error, Class.prototype)
      else define(error, ERROR_FIELDS[letter] ?? this.unknown(letter), this.value(), false)
    }
    return error
  }
}

/** Throws unless `bytes` start with a whole value. Every step takes a byte, so it ends. */
export const readClone = (bytes: Uint8Array): unknown =>
  new Reader(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).clone()
