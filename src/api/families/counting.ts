export { Counter, type CounterOptions } from '../counter'
export type { Countable, Ties } from '../../engine/counting/counts'
export {
  SpellDict,
  type SpellDictOptions,
  type Suggestion,
  type SuggestOptions,
  type FrequencyOptions,
} from '../spell-dict'
export type { Progress, TextOptions, TextReport } from '../../engine/counting/text'
export { TrieCounter, type TrieCounterOptions } from '../trie-counter'
