//! A file under its set-up lock, before it is mapped.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Duration;

use bytemuck::cast_slice;

use super::refusal::Refusal;
use super::{SETUP, Sharing, system};
use crate::shared::backoff::Backoff;
use crate::shared::header::{
    CLOSED, CREATING, DESTROYED, Header, HeaderWords, IN_USE, MAGIC, MIN_FILE_BYTES, STATE,
    VERSION, version_of,
};

/// Creating, checking and closing a file wait for the disk, so others allow them more than `timeout`.
const SETUP_ALLOWANCE: Duration = Duration::from_secs(2);
const SETUP_BYTES_PER_SECOND: f64 = (64 << 20) as f64;
const MAX_ROUNDS: usize = 10_000;

/// A file whose set-up byte is locked, and which `path` still names.
pub struct Locked<'a> {
    pub path: &'a Path,
    pub file: File,
    /// This call made the file.
    is_new: bool,
}

/// What a file holds, as far as its two ends tell.
pub struct Found {
    pub len: u64,
    /// Filled with zeros, if the file is shorter.
    pub header: HeaderWords,
}

impl<'a> Locked<'a> {
    /// Creates a missing file if `mode` is given.
    pub fn open(path: &'a Path, mode: Option<u32>, timeout: Duration) -> Result<Self, Refusal> {
        let mut backoff = Backoff::default();
        // A round is lost only to another process that creates or destroys the file at that moment.
        for _ in 0..MAX_ROUNDS {
            let opened = match (system::open(path, None), mode) {
                (Err(error), Some(_)) if error.kind() == io::ErrorKind::NotFound => {
                    system::open(path, mode).map(|file| (file, true))
                }
                (opened, _) => opened.map(|file| (file, false)),
            };
            let (file, is_new) = match opened {
                Err(_) if path.is_symlink() => return Err(Refusal::SymbolicLink),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => continue,
                opened => opened?,
            };
            let metadata = file.metadata()?;
            if !metadata.is_file() {
                return Err(if metadata.is_symlink() {
                    Refusal::SymbolicLink
                } else {
                    Refusal::NoFile
                });
            }
            if let Some(owner) = system::untrusted_owner(path, &metadata)? {
                return Err(Refusal::UntrustedOwner(owner));
            }
            while !system::try_lock(&file, SETUP, Sharing::Exclusive)? {
                let seconds = file.metadata()?.len() as f64 / SETUP_BYTES_PER_SECOND;
                let allowance = SETUP_ALLOWANCE + Duration::from_secs_f64(seconds.min(600.0));
                if !backoff.pause(timeout.saturating_add(allowance)) {
                    return Err(Refusal::Timeout);
                }
            }
            // Otherwise it was destroyed while this call waited.
            if system::is_named(&file, path)? {
                return Ok(Self { path, file, is_new });
            }
        }
        Err(io::Error::other("its path names another file at every look").into())
    }

    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        (&self.file).seek(SeekFrom::Start(offset))?;
        (&self.file).read_exact(bytes)
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        (&self.file).seek(SeekFrom::Start(offset))?;
        (&self.file).write_all(bytes)
    }

    fn write_state(&self, state: u64) -> io::Result<()> {
        self.write_at(8 * STATE as u64, &state.to_le_bytes())
    }

    /// Refuses a file that is neither empty nor, however damaged, a map.
    pub fn examine(&self) -> Result<Found, Refusal> {
        let (len, mut header) = (self.file.metadata()?.len(), HeaderWords::default());
        let start = bytemuck::bytes_of_mut(&mut header);
        let known = start.len().min(len as usize);
        self.read_at(0, &mut start[..known])?;
        if !MAGIC.starts_with(&start[..known.min(MAGIC.len())]) {
            let mut end = [0; MAGIC.len()];
            if len > known as u64 {
                self.read_at(len - MAGIC.len() as u64, &mut end)?;
            }
            if end != MAGIC {
                return Err(Refusal::Foreign(start[..known].to_vec()));
            }
        }
        Ok(Found { len, header })
    }

    /// Tells every handle first, so that none goes on alone if the caller is killed in between.
    pub fn destroy(&self, found: &Found) -> io::Result<()> {
        self.write_at(0, &MAGIC)?;
        self.write_state(DESTROYED)?;
        system::remove(self.path).inspect_err(|_| _ = self.write_state(found.header[STATE]))
    }

    /// Gives the file its header and all its room. Until its state changes, the next to open it
    /// starts again, so a creator that is killed blocks no one.
    pub fn lay_out(&self, header: &Header) -> Result<(), Refusal> {
        self.try_lay_out(header).map_err(|error| {
            _ = self.file.set_len(0);
            if self.is_new {
                _ = system::remove(self.path);
            }
            Refusal::NoRoom(error, header.settings.max_bytes)
        })
    }

    fn try_lay_out(&self, header: &Header) -> io::Result<()> {
        let len = header.settings.max_bytes;
        self.file.set_len(0)?;
        self.write_at(0, cast_slice(&header.encode()))?;
        // Without this, a machine crash could leave a file of zeros, which `open` would refuse.
        self.file.sync_data()?;
        system::reserve(&self.file, len).or_else(|error| match error.kind() {
            io::ErrorKind::Unsupported => {
                let mut zeros = io::repeat(0).take(len - size_of::<HeaderWords>() as u64);
                let mut writer = io::BufWriter::with_capacity(1 << 20, &self.file);
                io::copy(&mut zeros, &mut writer).and_then(|_| writer.flush())
            }
            _ => Err(error),
        })?;
        self.write_at(len - MAGIC.len() as u64, &MAGIC)?;
        self.file.sync_data()
    }
}

impl Found {
    /// Whether the file is empty, or its creator was killed.
    pub fn is_unfinished(&self) -> bool {
        self.len == 0 || self.header[STATE] == CREATING && version_of(&self.header) == VERSION
    }

    /// The header of a whole, finished map of this version.
    pub fn decode(&self) -> Result<Header, Refusal> {
        let (words, got) = (&self.header, self.len);
        if got < size_of::<HeaderWords>() as u64 {
            return Err(Refusal::WrongLength { expected: MIN_FILE_BYTES, got });
        }
        if words[0].to_le_bytes() == MAGIC && version_of(words) > VERSION {
            return Err(Refusal::Newer(version_of(words)));
        }
        let header = Header::decode(words).filter(|_| [IN_USE, CLOSED].contains(&words[STATE]));
        let header = header.ok_or(Refusal::DamagedHeader)?;
        let expected = header.settings.max_bytes;
        if got == expected { Ok(header) } else { Err(Refusal::WrongLength { expected, got }) }
    }
}
