//! Bindings of the link columns.
