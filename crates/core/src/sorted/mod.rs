//! Keys in ascending order, and the indexes that search them.
