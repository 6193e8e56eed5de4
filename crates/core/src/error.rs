//! The one error type. It names the JavaScript class and the stable code it surfaces as.

use std::collections::TryReserveError;
use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorClass {
    Error,
    TypeError,
    RangeError,
    /// An `Error` whose code is the system's, such as `ENOENT`, as in Node's own errors.
    System,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub class: ErrorClass,
    /// What follows `ERR_FERROMAP_`, unless the class is `System`.
    pub code: &'static str,
    pub message: String,
}

impl Error {
    pub fn new(class: ErrorClass, code: &'static str, message: impl Into<String>) -> Self {
        Self { class, code, message: message.into() }
    }

    /// A size past a documented limit.
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorClass::RangeError, "LIMIT", message)
    }

    pub fn out_of_memory() -> Self {
        Self::new(ErrorClass::RangeError, "OUT_OF_MEMORY", "the system refused to allocate memory")
    }
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::out_of_memory()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
