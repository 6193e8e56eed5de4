//! The obvious addon: a Rust map behind a napi-rs class, with one call for each key.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use napi_derive::napi;

#[napi]
#[derive(Default)]
pub struct IntegerMap(IndexMap<i32, u32, RandomState>);

#[napi]
impl IntegerMap {
    #[napi(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[napi]
    pub fn get(&self, key: i32) -> Option<u32> {
        self.0.get(&key).copied()
    }

    #[napi]
    pub fn set(&mut self, key: i32, value: u32) {
        self.0.insert(key, value);
    }
}

#[napi]
#[derive(Default)]
pub struct StringMap(IndexMap<String, u32, RandomState>);

#[napi]
impl StringMap {
    #[napi(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[napi]
    pub fn get(&self, key: String) -> Option<u32> {
        self.0.get(&key).copied()
    }

    #[napi]
    pub fn set(&mut self, key: String, value: u32) {
        self.0.insert(key, value);
    }
}
