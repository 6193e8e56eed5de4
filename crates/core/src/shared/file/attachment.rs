//! One attachment to a file: its mapping, and the byte lock that shows that it is alive.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::SystemTime;

use super::mapping::Mapping;
use super::refusal::Refusal;
use super::setup::Locked;
use super::{SETUP, Sharing, system};
use crate::shared::header::{CLOSED, HeaderWords, IN_USE, LAST_ID, STATE};
use crate::shared::lock::ABANDONED;
use crate::shared::map::Attachment;

const ALL_IDS: Range<u64> = SETUP.end..SETUP.start + (1 << 32);

fn byte_of(id: u32) -> Range<u64> {
    SETUP.start + u64::from(id)..SETUP.end + u64::from(id)
}

/// Whether no one else is attached. The caller holds the set-up byte, and no id.
pub fn is_unused(file: &File) -> io::Result<bool> {
    let is_unused = system::try_lock(file, ALL_IDS, Sharing::Exclusive)?;
    if is_unused {
        system::unlock(file, ALL_IDS)?;
    }
    Ok(is_unused)
}

pub struct MappedFile {
    mapping: Mapping,
    file: File,
    id: u32,
    path: PathBuf,
    /// A file whose opening failed must not be marked as closed.
    is_ready: bool,
}

impl MappedFile {
    /// It keeps the set-up lock until `finish_setup`.
    pub(super) fn new(Locked { path, file, .. }: Locked) -> Result<Self, Refusal> {
        let mapping = Mapping::new(&file)?;
        let mut id = 0;
        // No id is reused until the count wraps, so a new attachment is not taken for a dead one.
        while [0, ABANDONED].contains(&id)
            || !system::try_lock(&file, byte_of(id), Sharing::Exclusive)?
        {
            id = (mapping.words()[LAST_ID].fetch_add(1, Relaxed) as u32).wrapping_add(1);
        }
        Ok(Self { mapping, file, id, path: path.to_owned(), is_ready: false })
    }

    pub(super) fn finish_setup(&mut self, is_first: bool) -> io::Result<()> {
        if is_first {
            self.state().store(IN_USE, SeqCst);
            // The new state must reach the disk before any other change does.
            self.mapping.flush(size_of::<HeaderWords>())?;
        }
        system::unlock(&self.file, SETUP)?;
        self.is_ready = true;
        Ok(())
    }

    fn state(&self) -> &AtomicU64 {
        &self.words()[STATE]
    }

    /// The last to leave marks the file as closed, so that the next opener need not check it.
    fn close(&self) -> io::Result<()> {
        system::unlock(&self.file, byte_of(self.id))?;
        if system::try_lock(&self.file, SETUP, Sharing::Exclusive)? {
            // A file that someone has cut short must not be touched.
            let is_whole = self.file.metadata()?.len() == self.mapping.len() as u64;
            if is_whole && is_unused(&self.file)? && self.state().load(SeqCst) == IN_USE {
                self.mapping.flush(self.mapping.len())?;
                self.state().store(CLOSED, SeqCst);
            }
            system::unlock(&self.file, SETUP)?;
        }
        Ok(())
    }
}

impl Drop for MappedFile {
    fn drop(&mut self) {
        if self.is_ready {
            _ = self.close();
        }
    }
}

impl Attachment for MappedFile {
    #[inline(always)]
    fn words(&self) -> &[AtomicU64] {
        self.mapping.words()
    }

    #[inline(always)]
    fn id(&self) -> u32 {
        self.id
    }

    fn is_alive(&self, id: u32) -> bool {
        // A shared lock, so that two concurrent tests do not take each other for the holder.
        let is_free = system::try_lock(&self.file, byte_of(id), Sharing::Shared).unwrap_or(false);
        if is_free {
            _ = system::unlock(&self.file, byte_of(id));
        }
        !is_free
    }

    fn now(&self) -> u64 {
        let since = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        since.as_secs() * 1000 + u64::from(since.subsec_millis())
    }

    fn name(&self) -> String {
        format!("'{}'", self.path.display())
    }
}
