//! Bindings of the snapshot container.
