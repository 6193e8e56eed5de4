// What a collection needs to live in the built-in table of its Map or Set. It is here, and not in
// the engine, so that a small one never loads the engine.

/**
 * The first key in the built-in table of every collection that is a Map or a Set.
 *
 * `structuredClone` reads that table directly, and would deliver a collection whose entries are
 * elsewhere as an empty one. It refuses symbols, and its error quotes this one.
 */
export const PLACEHOLDER: unique symbol = Symbol(
  'A ferromap collection: send toJSON(), toColumns() or a snapshot in its place',
)

/**
 * Reading the size at every write showed in profiles. So a collection counts down its writes, and
 * only then reviews whether to leave the built-in table.
 */
export const WRITES_UNTIL_FIRST_REVIEW = 1000

/** The method that is called on a collection when its last open iterator has ended. */
export const FORGET_WALKS: unique symbol = Symbol('forget walks')
