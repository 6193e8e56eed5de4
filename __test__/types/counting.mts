import { Counter, IndexMap, IndexSet, SpellDict, TrieCounter, VecSet } from 'ferromap'

export const counters: Counter<string>[] = [
  new Counter(['a']),
  new Counter(new Set(['a'])),
  new Counter(new IndexSet(['a'])).minus(new VecSet(['a'])),
  new Counter(new Map([['a', 1]])).plus(new IndexMap([['a', 1]])),
  new Counter(new TrieCounter(new IndexSet(['a']))),
]

const inferred = new Counter(new Map([[1n, 1]]))
export const key: bigint = inferred.mostCommon()[0][0]

// @ts-expect-error: the values of a map must be counts
new Counter<string>(new Map([['a', 'b']]))

new Counter(null, { keys: 'u32' }).add(1)
new Counter().add(new Date())
// @ts-expect-error: the kind does not fit the keys
new Counter<string>(null, { keys: 'u32' })

const dictionary = SpellDict.fromFrequencies('', {
  columns: { word: 'term', count: 2 },
  onRead: ({ columns, separator }) => SpellDict.fromFrequencies('', { columns, separator }),
})
export const corrected: (string | undefined)[] = [
  ...['teh'].map(dictionary.correct, dictionary),
  ...dictionary.correctMany(['Teh'], { keepCase: true }),
]
// @ts-expect-error: only the composed forms are offered
dictionary.addText('', { split: 'unicode', normalize: 'NFD' })
