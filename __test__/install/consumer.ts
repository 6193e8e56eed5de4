// What a user's TypeScript might say. It is compiled as an ES module and as CommonJS.

import { IndexMap, IndexSet } from 'ferromap'

const ages = new IndexMap<string, number>([['Ada', 36]])
export const asMap: Map<string, number> = ages
export const position: number = ages.indexOf('Ada')
export const names: Set<string> = new IndexSet(ages.keys())

// @ts-expect-error The types are real ones, and not `any`.
ages.set('Ada', 'thirty-six')
