import { SharedMap, type SharedMapOptions, type SharedMapStats } from 'ferromap'

interface Session {
  user: number
}

export const plain: SharedMap<string, unknown> = SharedMap.open('map')
export const count: number = plain.increment('hits')

export const counts: SharedMap<string, number> = SharedMap.open('map', { values: 'u32' })
export const wide: bigint = SharedMap.open('map', { keys: 'tuple', values: 'i64' }).increment(
  [1],
  2n,
)
export const bytes: Uint8Array | undefined = SharedMap.open('map', { values: 'bytes' }).get('a')

const sessions = SharedMap.open<string, Session>('map', { whenFull: 'evict', ttl: 1000 })
export const user: number | undefined = sessions.set('a', { user: 7 }, { ttl: 5 }).get('a')?.user
export const entries: [string, Session][] = [...sessions]
export const stats: SharedMapStats = sessions.stats()

export const annotated: SharedMap<string, Session> = SharedMap.open('map', { values: 'json' })
// @ts-expect-error An annotation cannot contradict a kind.
export const contrary: SharedMap<string, Session> = SharedMap.open('map', { values: 'u32' })
// @ts-expect-error Nor can it choose one.
export const numbered: SharedMap<number, Session> = SharedMap.open('map', { keys: 'string' })

const options: SharedMapOptions<'u32', 'string'> = { keys: 'u32', values: 'string' }
export const names: SharedMap<number, string> = SharedMap.open('map', options)

// @ts-expect-error A key of another kind.
counts.get(1)
// @ts-expect-error A value of another type.
sessions.set('a', { user: '7' })
// @ts-expect-error A kind that does not fit the type.
SharedMap.open<string, Session>('map', { values: 'u32' })
// @ts-expect-error Every kind is declared.
SharedMap.open('map', { keys: 'any' })
// @ts-expect-error A map is opened.
export const made = new SharedMap()
