//! The hash table and the insertion order.
