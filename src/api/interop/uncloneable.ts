/**
 * `structuredClone` cannot see a collection's entries, and would deliver it empty. It refuses
 * functions, so each collection holds this one where it does look, and its error quotes the source.
 */
export function uncloneable(): string {
  return 'A ferromap collection: send toJSON(), toColumns() or a snapshot in its place. It'
}
