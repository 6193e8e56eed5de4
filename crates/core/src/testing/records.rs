//! A column of records that is built in Rust. In the product, the facade builds them all.

use crate::columns::records::{LONG_HEADER, Payload, Records};

pub struct OwnedRecords {
    starts: Vec<u32>,
    arena: Vec<u8>,
}

impl Default for OwnedRecords {
    fn default() -> Self {
        Self { starts: Vec::new(), arena: vec![0] }
    }
}

impl OwnedRecords {
    pub fn push(&mut self, Payload { bytes, wide }: Payload) {
        let header = 2 * bytes.len() as u32 + u32::from(wide);
        self.starts.push(if header == 0 { 0 } else { self.arena.len() as u32 });
        match u8::try_from(header) {
            Ok(0) => {}
            Ok(short) if short < LONG_HEADER => self.arena.push(short),
            _ => {
                self.arena.push(LONG_HEADER);
                self.arena.extend(header.to_le_bytes());
            }
        }
        self.arena.extend_from_slice(bytes);
    }

    pub fn as_records(&self) -> Records<'_> {
        Records { starts: &self.starts, arena: &self.arena }
    }
}
