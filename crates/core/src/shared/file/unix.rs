//! The system calls of Linux and macOS.
//!
//! The locks are those of an open file description (`F_OFD_SETLK`). They belong to one opening of the
//! file, so they tell threads apart, and closing another descriptor of the same file leaves them alone.

use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, ErrorKind};
use std::mem;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;

use super::Sharing;

/// Opens an existing file or, given a mode, makes a new one. Follows no link, and no pipe blocks it.
pub fn open(path: &Path, mode: Option<u32>) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options
        .read(true)
        .write(true)
        .custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK | libc::O_NOCTTY);
    let Some(mode) = mode else { return options.open(path) };
    let file = options.create_new(true).mode(mode).open(path)?;
    // The usual umask would take from a group the right to write. Some file systems have no modes.
    _ = file.set_permissions(Permissions::from_mode(mode));
    Ok(file)
}

/// The owner of a file that another user may have planted, to read or to forge what is put in it.
pub fn untrusted_owner(path: &Path, file: &Metadata) -> io::Result<Option<u32>> {
    // SAFETY: it takes nothing and cannot fail.
    if [0, unsafe { libc::geteuid() }].contains(&file.uid()) {
        return Ok(None);
    }
    let folder = fs::metadata(path.with_file_name("."))?;
    Ok((folder.mode() & 0o002 != 0).then_some(file.uid()))
}

pub fn is_named(file: &File, path: &Path) -> io::Result<bool> {
    let identity = |metadata: Metadata| (metadata.dev(), metadata.ino());
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        named => Ok(identity(named?) == identity(file.metadata()?)),
    }
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

/// Makes a call that returns -1 on failure, again if a signal interrupts it.
fn call(mut call: impl FnMut() -> libc::c_int) -> io::Result<()> {
    while call() == -1 {
        let error = io::Error::last_os_error();
        if error.kind() != ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(())
}

fn set_lock(file: &File, bytes: Range<u64>, kind: libc::c_short) -> io::Result<()> {
    // SAFETY: it is a struct of integers.
    let mut lock: libc::flock = unsafe { mem::zeroed() };
    (lock.l_type, lock.l_whence) = (kind, libc::SEEK_SET as _);
    (lock.l_start, lock.l_len) = (bytes.start as _, (bytes.end - bytes.start) as _);
    // SAFETY: the descriptor is open, and the command takes a pointer to a `flock`.
    call(|| unsafe { libc::fcntl(file.as_raw_fd(), libc::F_OFD_SETLK, &raw mut lock) })
}

pub fn try_lock(file: &File, bytes: Range<u64>, sharing: Sharing) -> io::Result<bool> {
    let kind = if sharing == Sharing::Shared { libc::F_RDLCK } else { libc::F_WRLCK };
    match set_lock(file, bytes, kind as _) {
        Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => {
            Ok(false)
        }
        outcome => outcome.map(|()| true),
    }
}

pub fn unlock(file: &File, bytes: Range<u64>) -> io::Result<()> {
    set_lock(file, bytes, libc::F_UNLCK as _)
}

/// Gives the file `len` bytes, all backed by blocks: a write to a hole on a full disk is a `SIGBUS`.
pub fn reserve(file: &File, len: u64) -> io::Result<()> {
    let metadata = file.metadata()?;
    let missing = len.saturating_sub(metadata.blocks() * 512);
    if missing > 0 {
        // Asked first, so that a hopeless attempt does not fill the disk under other programs.
        if available_bytes(file).is_some_and(|available| available < missing) {
            return Err(io::Error::from_raw_os_error(libc::ENOSPC));
        }
        allocate(file, len, missing)?;
    }
    if metadata.len() < len { file.set_len(len) } else { Ok(()) }
}

/// `None` if the file system has no size.
#[allow(clippy::useless_conversion, reason = "the fields are narrower on macOS")]
fn available_bytes(file: &File) -> Option<u64> {
    // SAFETY: it is a struct of integers.
    let mut system: libc::statvfs = unsafe { mem::zeroed() };
    // SAFETY: the descriptor is open, and the pointer is to a `statvfs`.
    call(|| unsafe { libc::fstatvfs(file.as_raw_fd(), &mut system) }).ok()?;
    (system.f_blocks > 0).then(|| u64::from(system.f_bfree).saturating_mul(system.f_frsize))
}

#[cfg(not(target_vendor = "apple"))]
fn allocate(file: &File, len: u64, _missing: u64) -> io::Result<()> {
    /// tmpfs undoes a whole call when a signal comes, as a profiler's do, so each call is short.
    const STEP: u64 = 1 << 20;
    (0..len).step_by(STEP as usize).try_for_each(|start| {
        let bytes = STEP.min(len - start);
        // SAFETY: the descriptor is open, and the other arguments are numbers.
        call(|| unsafe { libc::fallocate(file.as_raw_fd(), 0, start as _, bytes as _) })
    })
}

#[cfg(target_vendor = "apple")]
fn allocate(file: &File, _len: u64, missing: u64) -> io::Result<()> {
    let mut request = libc::fstore_t {
        fst_flags: libc::F_ALLOCATEALL,
        fst_posmode: libc::F_PEOFPOSMODE,
        fst_offset: 0,
        fst_length: missing as _,
        fst_bytesalloc: 0,
    };
    // SAFETY: the descriptor is open, and the command takes a pointer to an `fstore_t`.
    match call(|| unsafe { libc::fcntl(file.as_raw_fd(), libc::F_PREALLOCATE, &raw mut request) }) {
        Err(error) if error.raw_os_error() == Some(libc::ENOTSUP) => {
            Err(ErrorKind::Unsupported.into())
        }
        outcome => outcome,
    }
}
