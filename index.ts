export type {
  Columns,
  KeyKind,
  MapOptions,
  SetOptions,
  Tuple,
  ValueKind,
} from './src/columns/kinds'
export type { SnapshotOptions } from './src/snapshot/options'
export * from './src/indexed'
export * from './src/linked'
export * from './src/multi'
export * from './src/counting'
export * from './src/int'
export * from './src/vec'
export * from './src/resources'
export * from './src/sorted'
