//! Bindings of the key-ordered maps.
