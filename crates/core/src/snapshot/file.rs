//! A snapshot in a file, and its bytes in memory: mapped, or read.

use std::fs::{self, File};
use std::io::Read;
use std::ops::Deref;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use memmap2::{Mmap, MmapMut};

use super::checksum::{TRAILER_BYTES, checksum, verify};
use super::codes::Class;
use super::head::{HEAD_BYTES, Head};
use super::lexicon::{LoadedLexicon, read_lexicon};
use super::refusal::unreadable;
use super::stream::Body;
use crate::Result;
use crate::memory::advise_huge_pages;

/// A smaller file is read sooner than it is mapped, and is not worth sharing.
const MIN_IMAGE_BYTES: u64 = 64 << 10;
/// Linux allows a process 65,530 mappings by default, and V8 dies when it can get none.
const MAX_IMAGES: usize = 16_384;

static IMAGES: AtomicUsize = AtomicUsize::new(0);

/// An open file whose head has been read and checked.
pub struct Source {
    file: File,
    head: Head,
}

/// The head and the sections of a snapshot, aligned to a page and read-only.
pub struct Image {
    bytes: Mmap,
    head: Head,
}

impl Source {
    /// `None` if `path` is no regular file that can be read. The caller's own attempt tells why.
    pub fn open(path: &Path, class: Class) -> Result<Option<Self>> {
        let Some((file, start, total)) = read_start(path) else { return Ok(None) };
        Ok(Some(Self { file, head: Head::parse(&start, total, class)? }))
    }

    pub fn read_lexicon(self, verifies: bool) -> Result<LoadedLexicon> {
        read_lexicon(&self.head, self.file, verifies)
    }

    fn suits_an_image(&self) -> bool {
        self.head.total_bytes() >= MIN_IMAGE_BYTES && IMAGES.load(Ordering::Relaxed) < MAX_IMAGES
    }

    /// Maps the file. `None` if it cannot be mapped, or is better read into an ordinary buffer.
    pub fn map(self, verifies: bool) -> Result<Option<Image>> {
        if !self.suits_an_image() {
            return Ok(None);
        }
        // SAFETY: the mapping is read-only, and its readers check every offset that they take from
        // it. `save` replaces a file by renaming, which leaves a mapping alone. Nothing can guard
        // against another program that rewrites the file in place: the docs forbid that.
        let Ok(bytes) = (unsafe { Mmap::map(&self.file) }) else { return self.read(verifies) };
        // The file may have changed since its head was read.
        let start = &bytes[..bytes.len().min(HEAD_BYTES)];
        let head = Head::parse(start, bytes.len() as u64, self.head.class)?;
        if verifies {
            let (body, trailer) = bytes.split_last_chunk().expect("the head promised a trailer");
            verify(checksum(0, body), *trailer)?;
        }
        Ok(Some(Image::new(bytes, head)))
    }

    /// Copies the file. `None` if it is better read into an ordinary buffer.
    pub fn read(self, verifies: bool) -> Result<Option<Image>> {
        if !self.suits_an_image() {
            return Ok(None);
        }
        let total = self.head.total_bytes() as usize;
        let mut bytes = MmapMut::map_anon(total).map_err(|_| crate::Error::out_of_memory())?;
        advise_huge_pages(&bytes);
        bytes[..HEAD_BYTES].copy_from_slice(&self.head.encode());
        let mut body = Body::new(&self.head, self.file, verifies);
        body.fill(&mut bytes[HEAD_BYTES..total - TRAILER_BYTES])?;
        body.finish()?;
        Ok(Some(Image::new(bytes.make_read_only().map_err(unreadable)?, self.head)))
    }
}

fn read_start(path: &Path) -> Option<(File, Vec<u8>, u64)> {
    // Asked first, because opening a pipe can block.
    fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    let file = File::open(path).ok()?;
    let total = file.metadata().ok()?.len();
    let mut start = Vec::with_capacity(HEAD_BYTES);
    (&file).take(HEAD_BYTES as u64).read_to_end(&mut start).ok()?;
    Some((file, start, total))
}

impl Image {
    fn new(bytes: Mmap, head: Head) -> Self {
        IMAGES.fetch_add(1, Ordering::Relaxed);
        Self { bytes, head }
    }

    pub fn head(&self) -> &Head {
        &self.head
    }
}

impl Deref for Image {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Drop for Image {
    fn drop(&mut self) {
        IMAGES.fetch_sub(1, Ordering::Relaxed);
    }
}
