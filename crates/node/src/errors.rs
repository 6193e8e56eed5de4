//! Turns errors of the core into JavaScript errors of the right class and code.

use ferromap_core::{Error, ErrorClass};
use napi::{Env, JsError, JsRangeError, JsTypeError};

pub trait OrThrow<T> {
    /// The error this gives can be thrown by an export or reject a task's promise.
    fn or_throw(self, env: &Env) -> napi::Result<T>;
}

impl<T> OrThrow<T> for ferromap_core::Result<T> {
    fn or_throw(self, env: &Env) -> napi::Result<T> {
        self.map_err(|Error { class, code, message }| {
            let prefix = if class == ErrorClass::System { "" } else { "ERR_FERROMAP_" };
            let error = napi::Error::new(format!("{prefix}{code}"), message);
            napi::Error::from(match class {
                ErrorClass::Error | ErrorClass::System => JsError::from(error).into_unknown(*env),
                ErrorClass::TypeError => JsTypeError::from(error).into_unknown(*env),
                ErrorClass::RangeError => JsRangeError::from(error).into_unknown(*env),
            })
        })
    }
}
