// The frame: a buffer that passes the numbers of a bare call, 5 to 10 ns quicker than arguments do.
// Fill it just before a call and read it just after, with none of the user's code between.
// crates/node/src/bare has the other side.

import { addon, bare } from '.'

export const registers: Int32Array = new Int32Array(bare.frame)
export const SLOT: number = addon.Register.Slot
export const TAG: number = addon.Register.Tag
export const SEED: number = addon.Register.Seed
export const BOUNDARY: number = addon.Register.Boundary
export const START: number = addon.Register.Start
export const LENGTH: number = addon.Register.Length
export const WIDE: number = addon.Register.Wide

export const doubles: Float64Array = new Float64Array(bare.frame)
export const HANDLE: number = addon.FRAME_HANDLE
export const NUMBER: number = addon.FRAME_NUMBER

export const frameRecord: Buffer = Buffer.from(bare.frame, addon.FRAME_RECORD)

/** The longest string that a bare call turns into a record. */
export const MAX_BARE_UNITS: number = addon.MAX_BARE_TEXT_UNITS
