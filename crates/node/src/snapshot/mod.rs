//! Bindings of the snapshots.

pub mod head;
#[allow(unsafe_code)]
pub mod image;
pub mod lexicon;

use std::panic::{AssertUnwindSafe, catch_unwind};

use ferromap_core::snapshot::Class;
use ferromap_core::{Error, ErrorClass};

fn class_named(name: &str) -> Class {
    Class::named(name).expect("the facade names a class")
}

/// For the work of a task: a panic that left its thread would end the process.
fn guarded<T>(work: impl FnOnce() -> ferromap_core::Result<T>) -> ferromap_core::Result<T> {
    let panicked = |_| Err(Error::new(ErrorClass::Error, "INTERNAL", "reading the file failed"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked)
}
