// The released commits, and the wrong results of each that have since been corrected.
//
// A correction's `excuses` is given the first difference of a run:
//   className, options   of the collection
//   method               the call that differs
//   released, today      the lines that it logged on each build: callbacks, result, contents

const logged = (lines, pattern) => lines.some((line) => pattern.test(line))
const without = (lines, pattern) => lines.filter((line) => !pattern.test(line)).join('\n')

export const RELEASES = [
  {
    version: '0.1.0',
    commit: '1d67d0c',
    corrections: [
      {
        name: "a cache's retain and extractIf judge an entry that their callback has refreshed",
        excuses: ({ className, method, released }) =>
          className === 'LruCache' &&
          (method === 'retain' || method === 'extractIf') &&
          logged(released, /^ +(get\(|set\(|adds keys)/),
      },
      {
        name: "an OrderedMultiMap's retain and extractIf judge a pair that their callback has set",
        excuses: ({ className, method, released }) =>
          className === 'OrderedMultiMap' &&
          (method === 'retain' || method === 'extractIf') &&
          logged(released, /^ +set\(/),
      },
      {
        name: 'a cache drops expired entries before it evicts a live one',
        excuses: ({ className, options, released, today }) =>
          className === 'LruCache' &&
          options.ttl !== undefined &&
          (logged(released, /onEvict.*"evict"/) || logged(released, /^size \d{4}/)) &&
          logged(today, /onEvict.*"expire"/),
      },
      {
        name: "a cache of 'json' or 'bytes' values reports no replacement of a value by its equal",
        excuses: ({ className, options, released, today }) =>
          className === 'LruCache' &&
          ['json', 'bytes'].includes(options.values) &&
          released.length > today.length &&
          without(released, /"replace"/) === without(today, /"replace"/),
      },
      {
        name: 'a value that a clone would leave empty, such as a URL, is refused and not saved as {}',
        excuses: ({ method, today }) =>
          ['save', 'toBuffer', 'share'].includes(method) &&
          logged(today, /state that a clone would lose/),
      },
      // No seeded call meets these two. lists.test.ts holds what must stay as it was.
      {
        name: 'a list with ranks, tags, another separator or a bad first row is read right, or refused',
        excuses: () => false,
      },
      {
        name: 'ISO-2022-JP is detected, and a few accented letters are read as windows-1252',
        excuses: () => false,
      },
      {
        name: 'a PgmMap may be compared with itself after a write',
        excuses: ({ className, released, today }) =>
          className === 'PgmMap' &&
          logged(released, /^equals\(this\)/) &&
          logged(released, /CONCURRENT_CHANGE/) &&
          logged(today, /^=> true/),
      },
    ],
  },
]
