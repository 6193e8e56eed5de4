// Finds the sections of a map's snapshot in a buffer or a file, and checks the container.

import { addon } from '../../native'
import type { MapImage } from '../../native/bindings'
import { checkAccess } from '../../base/paths'
import { readWhole, readWholeSync } from './files'
import { Region } from './region'
import type { MapContents } from './write'

const { SNAPSHOT_HEAD_BYTES, SNAPSHOT_TRAILER_BYTES } = addon

/** Contents that may only be read. */
export interface LentContents extends MapContents {
  /** Frees the memory, unless others share it. The sections are empty afterwards. */
  readonly giveBack: () => void
}

function verify(region: Region): void {
  const end = region.length - SNAPSHOT_TRAILER_BYTES
  let checksum = 0
  for (const window of region.windows(end)) checksum = addon.checksum(checksum, window)
  addon.verifyChecksum(checksum, region.view(end, region.length))
}

/** Reads shared memory in place, and a copy of any other. */
export function readRegion(source: Region, className: string, verifies: boolean): LentContents {
  const start = source.view(0, Math.min(source.length, SNAPSHOT_HEAD_BYTES)).slice()
  const { head, starts, ends } = addon.parseMapHead(start, source.length, className)
  const region = source.isLasting ? source : source.copy()
  if (verifies) verify(region)
  const sections = starts.map((at, index) => region.view(at, ends[index]))
  const copy = region === source ? undefined : (region.buffer as ArrayBuffer)
  return { head, sections, giveBack: () => copy && addon.detach(copy) }
}

function readImage({ head, buffers }: MapImage): LentContents {
  return {
    head,
    sections: buffers.map((buffer) => (buffer ? new Uint8Array(buffer) : new Uint8Array(0))),
    giveBack: () => buffers.forEach((buffer) => buffer && addon.detach(buffer)),
  }
}

export function openFile(path: string, className: string, verifies: boolean): LentContents {
  checkAccess(path, 'read')
  const image = addon.openMap(path, className, verifies)
  return image ? readImage(image) : readRegion(Region.of(readWholeSync(path)), className, verifies)
}

export async function loadFile(
  path: string,
  className: string,
  verifies: boolean,
): Promise<LentContents> {
  checkAccess(path, 'read')
  const image = await addon.loadMap(path, className, verifies)
  if (image) return readImage(image)
  return readRegion(Region.of(await readWhole(path)), className, verifies)
}
