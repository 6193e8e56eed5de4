// Reads of a string for the hot paths. V8 has a dozen representations of strings, and a property
// read that has met five of them falls back to a slow look-up for good. These read no property.

export const unitAt: (this: string, index: number) => number = String.prototype.charCodeAt

/** The template tells the optimiser that this is a string, whatever its representation. */
export const unitCount = (text: string): number => `${text}`.length
