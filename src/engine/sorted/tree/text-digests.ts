// Keeps the digests of strings, bytes and tuples useful as keys come and go. A digest has only a few
// bytes, so it leaves out the prefix that all keys share, or else that of the key's zone.

import { type Ranked, type TextComparer, Zones } from '../compare/zones'
import type { CountedTree } from './counted-tree'

// Zones are fitted again once there has been a tie, and a new key, for every so many entries.
const ENTRIES_PER_TIE = 32
const ENTRIES_PER_NEW_KEY = 4

export class TextDigests {
  /** How many units every key starts with. */
  private prefixLength = 0
  // How many keys are new since zones were last considered, and how many of those tied.
  private newKeys = 0
  private ties = 0

  constructor(
    private readonly entries: Ranked,
    private readonly tree: CountedTree,
    private readonly comparer: TextComparer,
  ) {}

  /** Digests every key anew. There must be one at least. */
  refit(): void {
    this.useZones(Zones.fit(this.entries, this.comparer))
  }

  private useZones(zones: Zones | undefined): void {
    this.comparer.zones = zones
    this.digestAll(this.commonPrefix(Infinity))
  }

  /** Fitting zones can run out of memory, and so comes before a write and not after one. */
  beforeWrite(): void {
    const { size } = this.entries
    if (this.ties * ENTRIES_PER_TIE <= size || this.newKeys * ENTRIES_PER_NEW_KEY < size) return
    const zones = Zones.fit(this.entries, this.comparer)
    if (zones || this.comparer.zones) this.useZones(zones)
    this.newKeys = this.ties = 0
  }

  /** `isOutermost` if the new key is the least or the greatest, and so may shorten the prefix. */
  afterInsert(isOutermost: boolean, isTie: boolean): void {
    this.newKeys++
    if (isTie) this.ties++
    if (this.entries.size === 1) return this.refit()
    if (!isOutermost || this.comparer.zones) return
    // After the first key the prefix only shortens, so all these passes cost less than the keys did.
    const length = this.commonPrefix(this.prefixLength)
    if (length < this.prefixLength) this.digestAll(length)
  }

  private commonPrefix(limit: number): number {
    return this.comparer.commonPrefix(this.tree.firstGap(), this.tree.lastGap() - 1, limit)
  }

  private digestAll(prefixLength: number): void {
    const { tree, comparer } = this
    const { zones } = comparer
    this.prefixLength = prefixLength
    comparer.skipPrefix(prefixLength, tree.firstGap())
    let rank = 0
    tree.replaceDigests((cell) => {
      if (zones === undefined) return comparer.digestAfter(cell, prefixLength)
      const zone = zones.ofRank(rank++)
      return zones.digest(zone, comparer.digestAfter(cell, zones.skips[zone]))
    })
  }

  memoryUsage(): number {
    return this.comparer.zones?.fences.memoryUsage() ?? 0
  }
}
