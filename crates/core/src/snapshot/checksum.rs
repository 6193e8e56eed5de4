//! CRC-32 as in gzip and PNG. A standard fixes it, so no library's version can change it.

use crc32fast::Hasher;

use super::refusal::damaged;
use crate::{Result, threads};

/// The checksum that ends a snapshot.
pub const TRAILER_BYTES: usize = 4;
/// Fewer bytes than this are not worth a second thread.
const MIN_SPLIT_BYTES: usize = 4 << 20;

/// The checksum of `bytes` after those whose checksum is `before`, which is 0 for none.
pub fn checksum(before: u32, bytes: &[u8]) -> u32 {
    let hash = |before, bytes| {
        let mut hasher = Hasher::new_with_initial(before);
        hasher.update(bytes);
        hasher
    };
    if bytes.len() < MIN_SPLIT_BYTES {
        return hash(before, bytes).finalize();
    }
    let (front, back) = bytes.split_at(bytes.len() / 2);
    let (mut front, back) = threads::join(|| hash(before, front), || hash(0, back));
    front.combine(&back);
    front.finalize()
}

/// Compares the checksum of some bytes with the one that was stored for them.
pub fn verify(computed: u32, stored: [u8; TRAILER_BYTES]) -> Result<()> {
    let stored = u32::from_le_bytes(stored);
    if computed == stored {
        return Ok(());
    }
    Err(damaged(format_args!("expected the checksum {stored:08x}, got {computed:08x}")))
}
