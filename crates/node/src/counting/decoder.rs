//! Decodes chunks for a caller that cuts the text into words itself.

use ferromap_core::counting::text::Decoder;
use napi::bindgen_prelude::Utf16String;
use napi::{Env, JsString, Result};
use napi_derive::napi;

use super::pages;
use super::settings::Report;
use crate::OrThrow;
use crate::views::View;

#[napi]
pub struct NativeDecoder {
    decoder: Decoder,
    text: Vec<u8>,
}

#[napi]
impl NativeDecoder {
    #[napi(constructor, catch_unwind)]
    pub fn new(env: &Env, encoding: Option<String>) -> Result<Self> {
        Ok(Self { decoder: Decoder::new(encoding.as_deref()).or_throw(env)?, text: Vec::new() })
    }

    #[napi(catch_unwind)]
    pub fn read_bytes(&mut self, env: &Env, bytes: View<u8>) -> Result<()> {
        self.decoder.push_bytes(&bytes, &mut self.text).or_throw(env)
    }

    #[napi(catch_unwind)]
    pub fn read_string(&mut self, env: &Env, text: Utf16String) -> Result<()> {
        self.decoder.push_units(&text, &mut self.text).or_throw(env)
    }

    /// The report has no tokens. Text may be left to take.
    #[napi(catch_unwind)]
    pub fn finish(&mut self, env: &Env) -> Result<Report> {
        Ok(Report::new(self.decoder.finish(&mut self.text).or_throw(env)?, 0, 0, None))
    }

    /// What was decoded since the last call.
    #[napi(catch_unwind)]
    pub fn take_text<'env>(&mut self, env: &'env Env) -> Result<JsString<'env>> {
        let text = std::mem::take(&mut self.text);
        str::from_utf8(&text)
            .map_or_else(|_| pages::to_string(env, &text), |it| env.create_string(it))
    }
}
