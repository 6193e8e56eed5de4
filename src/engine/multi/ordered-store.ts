// The pairs of an OrderedMultiMap: a value column, with a list through it for each key, whose
// number is the key's group, and one more through all of it.

import { blankArray } from '../slots/columns/any'
import type { Batch } from '../slots/columns/batch'
import { type Checked, type Column, pick } from '../slots/columns/column'
import { NOTHING } from '../slots/columns/unit'
import type { KeyTable } from '../slots/keys/key-table'
import { ADDED, Links, ONLY_LIST } from '../order/links'
import { ListStore } from '../order/list-store'
import { type Direction, FORWARD, Walk } from '../order/walk'
import { GroupStore, type MultiStore, type PairCursor } from './multi-store'
import { Owners } from './owners'

export class OrderedStore<K, V> extends ListStore<number, V> implements MultiStore<K, V> {
  declare keys: Owners
  readonly groups: GroupStore<K>
  order: Links = new Links(1)

  constructor(keys: KeyTable<K>, values: Column<V>) {
    super(new Owners(), values, 0)
    this.groups = new GroupStore(keys, this)
  }

  // Reads

  ownerOf(slot: number): number {
    return this.keys.column.cells[slot] as number
  }

  pairIn(slot: number): [K, V] {
    return [this.groups.keys.column.get(this.ownerOf(slot)), this.values.get(slot)]
  }

  countIn(group: number): number {
    return this.links.count(group)
  }

  firstIn(group: number): number {
    return this.links.first(group)
  }

  after(slot: number): number {
    return this.links.next(slot)
  }

  valuesOf(group: number): V[] {
    const { links, values } = this
    const items = blankArray<V>(links.count(group)) as V[]
    for (let i = 0, slot = links.first(group); slot >= 0; slot = links.next(slot)) {
      items[i++] = values.get(slot)
    }
    return items
  }

  cursor(direction: Direction = FORWARD): PairCursor {
    return new OrderedCursor(this, direction)
  }

  liveSlots(): Int32Array {
    return this.order.collect(ONLY_LIST, this.size)
  }

  liveOwners(): Int32Array {
    return this.keys.column.copyOut(this.liveSlots()) as Int32Array
  }

  groupedSlots(): Int32Array {
    return this.links.collect(this.groups.liveSlots(), this.size)
  }

  // Writes

  add(key: K, value: Checked<V>): void {
    const found = this.groups.keys.find(key)
    const group = found < 0 ? this.groups.append(key, NOTHING) : found
    try {
      this.append(group, value)
    } catch (error) {
      if (found < 0) this.groups.discard(group)
      throw error
    }
  }

  append(group: number, value: Checked<V>): number {
    const slot = this.vacantSlot()
    this.values.set(slot, value)
    this.link(group, slot)
    return slot
  }

  private link(group: number, vacantSlot: number): void {
    this.keys.add(group, vacantSlot)
    this.occupy(vacantSlot)
    this.links.pushBack(group, vacantSlot, ADDED)
    this.order.pushBack(0, vacantSlot, ADDED)
  }

  replace(group: number, value: Checked<V>): void {
    this.values.set(this.firstIn(group), value)
    this.keepFirst(group)
  }

  /** Leaves the key only its first pair, and makes that the last of all. */
  private keepFirst(group: number): void {
    while (this.countIn(group) > 1) this.discardPair(group, this.links.last(group))
    this.order.moveToBack(0, this.firstIn(group))
  }

  // Removal

  remove(slot: number): void {
    this.discardPair(this.ownerOf(slot), slot)
    this.tidy()
  }

  discardPair(group: number, slot: number): void {
    this.values.release(slot)
    this.links.release(group, slot)
    this.order.release(0, slot)
    this.size--
    if (this.countIn(group) === 0) this.groups.discard(group)
  }

  discardGroup(group: number): void {
    while (this.countIn(group) > 0) this.discardPair(group, this.links.last(group))
  }

  discardPairs(slots: Int32Array): void {
    for (const slot of slots) this.discardPair(this.ownerOf(slot), slot)
  }

  protected noteRemoved(slots: Int32Array): void {
    this.discardPairs(slots)
    this.tidy()
  }

  override tidy(): void {
    super.tidy()
    this.groups.tidy()
  }

  // Batches

  /** Makes sure that adding a pair for each value cannot fail. */
  private prepare(values: Batch<V>): void {
    this.usable().makeRoom(values.count)
    this.values.reserveFor(values.column)
  }

  addBatch(keys: Batch<K>, values: Batch<V>): void {
    this.prepare(values)
    this.appendAll(this.groups.ownersOf(keys, values.count), values.column)
  }

  replaceBatch(keys: Batch<K>, values: Batch<V>): void {
    this.prepare(values)
    const slots = this.groups.addKeys(keys)
    slots.forEach((group, i) => {
      if (this.countIn(group) > 0) this.keepFirst(group)
      else this.link(group, this.vacantSlot())
      slots[i] = this.firstIn(group)
    })
    this.values.scatter(values.column, slots)
  }

  private appendAll(owners: Int32Array, values: Column<V>): void {
    const { end } = this
    const count = owners.length
    this.keys.column.cells.set(owners as never, end)
    this.noteAppended(count)
    // The owners are stored, so their list can say where the values go.
    for (let i = 0; i < count; i++) owners[i] = end + i
    this.values.scatter(values, owners)
    this.end += count
    this.size += count
  }

  protected noteAppended(count: number): void {
    const { end } = this
    this.links.pushAll(end, count, this.keys.column.cells.subarray(end) as Int32Array)
    this.order.pushAll(end, count)
  }

  cloneFrom(source: this): void {
    const [owners, column] = [source.liveOwners(), pick(source.values, source.liveSlots())]
    this.values = column
    this.clear()
    this.prepare({ column, count: owners.length })
    this.appendAll(this.groups.copyOwners(source.groups, owners), column)
  }

  // Capacity

  resizeGroups(groups: number): void {
    this.links.resizeLists(groups)
  }

  prepareGroupOrder(order: Int32Array, groups: number): () => void {
    return this.links.prepareListOrder(order, groups, this.keys.column.cells)
  }

  protected override resize(slots: number): void {
    this.order.resize(slots)
    super.resize(slots)
  }

  protected override reorder(slots: Int32Array, capacity: number): void {
    const order = this.order.renumbered(slots, capacity)
    super.reorder(slots, capacity)
    this.order = order
  }

  override shrinkToFit(min?: number): void {
    super.shrinkToFit(min)
    this.groups.shrinkToFit()
  }

  protected override noteCleared(): void {
    super.noteCleared()
    this.order = this.order.emptied(1)
    if (this.isDisposed) this.groups.dispose()
    else this.groups.clear()
  }

  protected override orderBytes(): number {
    return super.orderBytes() + this.order.memoryUsage() + this.groups.memoryUsage()
  }

  override dispose(): void {
    const { order } = this
    super.dispose()
    order.dispose()
  }
}

class OrderedCursor implements PairCursor {
  group = -1
  major = 0
  readonly minor = 0
  private readonly store: OrderedStore<unknown, unknown>
  private readonly walk: Walk
  private isEnded = false

  constructor(store: OrderedStore<unknown, unknown>, direction: Direction) {
    this.store = store
    this.walk = new Walk(direction)
  }

  next(): number {
    const { store } = this
    const slot = this.isEnded ? -1 : this.walk.next(store.usable().order, 0)
    this.isEnded = slot < 0
    if (this.isEnded) return -1
    this.group = store.ownerOf(slot)
    this.major = store.order.stamp(slot)
    return slot
  }
}
