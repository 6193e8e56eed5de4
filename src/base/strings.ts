// Reads of a string for the hot paths. V8 has a dozen representations of strings, and a property
// read that has met five of them falls back to a slow look-up for good. These avoid that.

const { call } = Function.prototype

export const unitAt: (text: string, index: number) => number = call.bind(
  String.prototype.charCodeAt,
)

/** The optimiser turns this into a check of the type, and then knows where the length is. */
const asString: (text: string) => string = call.bind(String.prototype.concat)

export const unitCount = (text: string): number => asString(text).length
