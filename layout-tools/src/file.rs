//! Reading text as people save it, and writing a file whole or not at all.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, bail};

pub(crate) const ELF_MAGIC: &[u8] = b"\x7fELF";

/// The largest ELF file, and the largest file of any other kind, in MiB.
const MAX_ELF: u64 = 4096;
const MAX_TEXT: u64 = 256;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// Reads a whole input. A pipe or a device states no size, so it is read up to the limit.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let failed = |cause| Error::io("read", path, &cause);
    let (file, mut bytes) = (fs::File::open(path).map_err(failed)?, Vec::new());
    (&file).take(ELF_MAGIC.len() as u64).read_to_end(&mut bytes).map_err(failed)?;
    let (most, kind) = if bytes == ELF_MAGIC { (MAX_ELF, "an ELF file") } else { (MAX_TEXT, "any input but ELF") };
    let stated = file.metadata().map_err(failed)?.len();
    if stated <= most << 20 {
        file.take(most << 20).read_to_end(&mut bytes).map_err(failed)?;
    }
    if stated.max(bytes.len() as u64) > most << 20 {
        bail!("{} is larger than {most} MiB, the limit for {kind}", path.display());
    }
    Ok(bytes)
}

/// Decodes UTF-8, or the UTF-16 that PowerShell's `>` writes, and drops a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    let (units, unit): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xFF, 0xFE, rest @ ..] => (rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => (rest, u16::from_be_bytes),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => return Ok(text.trim_start_matches('\u{FEFF}').to_owned()),
            Err(cause) => bail!("byte {} is not UTF-8; save the file as UTF-8", cause.valid_up_to()),
        },
    };
    let (pairs, odd) = units.as_chunks();
    match String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()) {
        Ok(text) if odd.is_empty() => Ok(text),
        _ => bail!("the file is marked as UTF-16, but is not; save it as UTF-8"),
    }
}

/// Replaces the file in one step, so that a failure leaves the old one as it was.
///
/// The file keeps its permissions, and a symbolic link is followed.
///
/// # Errors
///
/// If the file or its folder cannot be written.
pub fn write_atomically(path: impl AsRef<Path>, text: &str) -> Result<()> {
    let path = path.as_ref();
    replace(path, text).map_err(|cause| Error::io("write", path, &cause))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        // A pipe or a device is written to. Renaming would put a plain file in its place.
        Some(old) if !old.is_file() => return fs::write(path, text),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        _ => {}
    }
    let path = behind_links(path)?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    // Unlike the default for a temporary file, this gives the permissions of any new file.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// The file that a path leads to, which need not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
