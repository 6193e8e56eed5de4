export type {
  Columns,
  KeyKind,
  MapOptions,
  SetOptions,
  Tuple,
  ValueKind,
} from './src/engine/slots/kinds'
export type { SnapshotOptions } from './src/engine/snapshot/options'
export * from './src/api/families/indexed'
export * from './src/api/families/linked'
export * from './src/api/families/multi'
export * from './src/api/families/counting'
export * from './src/api/families/int'
export * from './src/api/families/vec'
export * from './src/api/families/resources'
export * from './src/api/families/sorted'
