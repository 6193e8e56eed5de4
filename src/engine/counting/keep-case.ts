// Looks a capitalised or upper-case word up in lower case, and answers in its own case.

import { checkOptionType } from '../../base/checks'

export interface CorrectOptions {
  /**
   * Whether a capitalised or upper-case word that is not known is looked up in lower case, and
   * answered in its own case. Off by default.
   */
  keepCase?: boolean | undefined
}

/** What to look up for a word, and how to spell each answer. */
export interface Query {
  word: string
  recase(answer: string): string
}

const CAPITALISED = /^[^\p{L}]*[\p{Lu}\p{Lt}][^\p{Lu}\p{Lt}]*$/u
const CAPITAL = /\p{Lu}/u

const same = (word: string): string => word
const upperCase = (word: string): string => word.toUpperCase()

/** The upper case of a ligature is several letters, of which only the first stays a capital. */
const capitalise = (word: string): string =>
  word.replace(/\p{L}/u, (letter) => {
    const [first, ...rest] = letter.toUpperCase()
    return first + rest.join('').toLowerCase()
  })

/** Anything else in this place is ignored, such as the index that `Array.prototype.map` passes. */
export function readKeepCase(options: unknown): boolean {
  if (typeof options !== 'object' || options === null) return false
  const { keepCase } = options as CorrectOptions
  checkOptionType('keepCase', keepCase, 'boolean')
  return keepCase === true
}

export const literalQuery = (word: string): Query => ({ word, recase: same })

export function caseKeepingQuery(word: string, isKnown: (word: string) => boolean): Query {
  const isUpper = CAPITAL.test(word) && word === word.toUpperCase()
  const recase = CAPITALISED.test(word) ? capitalise : isUpper ? upperCase : undefined
  if (recase === undefined || isKnown(word)) return literalQuery(word)
  const lower = word.toLowerCase()
  // Casing is not reversible for every letter: the lower case of İ is two code points.
  return { word: lower, recase: (answer) => (answer === lower ? word : recase(answer)) }
}
