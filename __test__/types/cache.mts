import { type EntryOptions, type FetchOptions, type Loader, LruCache } from 'ferromap'

const users = new LruCache<number, string>({
  ttl: 1000,
  sliding: true,
  staleWhileRevalidate: 500,
  staleIfError: Infinity,
})
const briefly: EntryOptions = { ttl: 5 }
users.set(1, 'a', briefly).set(2, 'b', { ttl: undefined }).set(3, 'c', undefined)
export const found: string[] = [
  users.getOrInsert(1, 'a', briefly),
  users.getOrInsertComputed(1, (id) => id.toFixed(), briefly),
  users.update(1, (name = '') => name + '!', briefly),
]
export const remaining: number | undefined = users.remainingTtl(1)

const load: Loader<number, string> = (id, { signal }) => users.fetch(id + 1, String, { signal })
const options: FetchOptions = { ttl: 5, signal: undefined }
export const loaded: Promise<string>[] = [users.fetch(1, load, options), users.fetch(1, String)]

// The third argument of such a callback is not taken for options.
const names = new LruCache<string, string>()
new Map<string, string>().forEach(names.set, names)
new Map<string, string>().forEach(names.getOrInsert, names)

export class Logged extends LruCache<string, number> {
  override set(key: string, value: number): this {
    return super.set(key.trim(), value)
  }
}
export const wider: LruCache<number, string | null> = users

// @ts-expect-error The lifetime goes in an object.
users.set(1, 'a', 5)
// @ts-expect-error There is no such option.
users.set(1, 'a', { maxAge: 5 })
// @ts-expect-error A loader gives a value of the cache.
export const wrong = users.fetch(1, async () => 5)
