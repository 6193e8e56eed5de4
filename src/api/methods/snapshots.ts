// How a mutable collection is saved and loaded.

import { checkFunction, readOptions } from '../../base/checks'
import type { FilePath } from '../../base/node-types'
import { checkPath } from '../../base/paths'
import type { SavableEngine } from '../../engine/slots/saved'
import {
  type Reading,
  restoreFromBytes,
  restoreFromFile,
  savedToBytes,
  savedToFile,
} from '../../engine/snapshot/mutable'
import { type SnapshotOptions, readVerify } from '../../engine/snapshot/options'
import { SAVABLE } from './symbols'

export interface Savable {
  /** As a snapshot records it. That of a subclass is its base's. */
  readonly className: string
  readonly engine: SavableEngine<unknown, unknown>
  /** The options that are functions, which a load is given again. */
  readonly callbackNames?: readonly string[]
}

export abstract class SaveMethods {
  /** @internal */
  abstract get [SAVABLE](): Savable

  /**
   * Writes the contents as they are now to a file, for `load`. A failure or a crash leaves the old
   * file whole, and of two saves to one path the later wins.
   *
   * It copies the contents before it returns, in O(n), and writes them off the event loop.
   *
   * @throws `ERR_FERROMAP_UNSAVABLE`, which names the key, if a key or a value cannot be saved.
   */
  async save(path: FilePath): Promise<void> {
    const file = checkPath(path)
    const { className, engine } = this[SAVABLE]
    await savedToFile(className, engine.capture(), file)
  }

  /** The bytes that `save` would write, for `fromBuffer`. O(n). */
  toBuffer(): Uint8Array {
    const { className, engine } = this[SAVABLE]
    return savedToBytes(className, engine.capture())
  }
}

function readingFor(collection: SaveMethods, options: SnapshotOptions | undefined): Reading {
  const { className, callbackNames = [] } = collection[SAVABLE]
  const given = options as (SnapshotOptions & Record<string, unknown>) | undefined
  const { verify, ...callbacks } = readOptions(given, ['verify', ...callbackNames])
  for (const name of Object.keys(callbacks)) checkFunction(`the option ${name}`, callbacks[name])
  return {
    className,
    verifies: readVerify({ verify }),
    restore: (saved) => collection[SAVABLE].engine.restore(saved, callbacks),
  }
}

// As `clone` does, these replace whatever the constructor of a subclass has put in `collection`.

export async function fillFromFile<C extends SaveMethods>(
  collection: C,
  path: FilePath,
  options: SnapshotOptions | undefined,
): Promise<C> {
  await restoreFromFile(checkPath(path), readingFor(collection, options))
  return collection
}

export function fillFromBytes<C extends SaveMethods>(
  collection: C,
  bytes: unknown,
  options: SnapshotOptions | undefined,
): C {
  restoreFromBytes(bytes, readingFor(collection, options))
  return collection
}
