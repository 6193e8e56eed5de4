/** The name of the method that `console.log` asks how to print an object. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom')
