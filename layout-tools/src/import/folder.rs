//! Writes the files of a crate, all of them or none.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use tempfile::TempDir;

use crate::error::{Error, Result, bail};

/// The file that marks a folder as ours, and lists what we wrote there.
const LIST: &str = ".overlay-files";
const HEADING: &str = "# `overlay import --crate` wrote these files, and replaces them when it runs again.";

pub(super) fn write(folder: &Path, files: &BTreeMap<String, String>) -> Result<()> {
    if let Some(name) = files.keys().find(|name| !is_inside(name)) {
        bail!("{name:?} is no path inside a crate");
    }
    let folder = &without_detours(folder);
    let old = written_before(folder)?;
    if let Some(name) = files.keys().find(|name| !old.contains(*name) && folder.join(name).symlink_metadata().is_ok()) {
        bail!("{} is in the way, and `overlay import` did not write it; move it", folder.join(name).display());
    }
    let list = files.keys().fold(format!("{HEADING}\n"), |list, name| list + name + "\n");
    let new = [(LIST, &list)].into_iter().chain(files.iter().map(|(name, text)| (name.as_str(), text)));
    let changed = new.filter(|(name, text)| !fs::read(folder.join(name)).is_ok_and(|old| old == text.as_bytes()));
    let stale = old.iter().filter(|name| !files.contains_key(*name)).map(|name| (name.as_str(), None));
    let changes: Vec<_> = changed.map(|(name, text)| (name, Some(text.as_str()))).chain(stale).collect();

    let mut journal = Journal::default();
    journal.apply(folder, &changes).inspect_err(|_| journal.undo())
}

/// The path less each `missing/..`, behind which a folder seems not to exist until `missing` is made.
fn without_detours(folder: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for part in folder.components() {
        if part == Component::ParentDir && direct.file_name().is_some() && direct.symlink_metadata().is_err() {
            direct.pop();
        } else {
            direct.push(part);
        }
    }
    if direct.as_os_str().is_empty() { ".".into() } else { direct }
}

fn is_inside(name: &str) -> bool {
    !name.is_empty() && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

/// The files that an earlier call wrote. Without one, the folder must be empty or missing.
fn written_before(folder: &Path) -> Result<BTreeSet<String>> {
    let is_empty = match fs::read_dir(folder) {
        Ok(mut entries) => entries.next().is_none(),
        Err(cause) if cause.kind() == ErrorKind::NotFound => true,
        Err(cause) => return Err(Error::io("write into", folder, &cause)),
    };
    let list = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let mut lines = list.lines().filter(|line| !line.is_empty());
    if !is_empty && lines.next() != Some(HEADING) {
        bail!("{} is not empty, and has no {LIST} that `overlay import` wrote; name a new folder", folder.display());
    } else if let Some(name) = lines.clone().find(|name| !is_inside(name)) {
        bail!("{} lists {name:?}, which is no path inside the crate; remove that line", folder.join(LIST).display());
    }
    Ok(lines.map(str::to_owned).collect())
}

/// What has been done so far, so that it can be taken back.
#[derive(Default)]
struct Journal {
    created: Vec<PathBuf>,
    moved: Vec<(PathBuf, PathBuf)>,
    /// Holds each new file until all are written, and then each old one.
    stage: Option<TempDir>,
}

impl Journal {
    /// Each change is a file's new text, or `None` to remove it.
    fn apply(&mut self, folder: &Path, changes: &[(&str, Option<&str>)]) -> Result<()> {
        let staged = self.create(folder).and_then(|()| tempfile::Builder::new().prefix(".overlay-").tempdir_in(folder));
        let stage =
            self.stage.insert(staged.map_err(|cause| Error::io("write into", folder, &cause))?).path().to_owned();
        let failed = |name: &str, cause| Error::io("write", &folder.join(name), &cause);
        for (index, (name, text)) in changes.iter().enumerate() {
            let written = text.map_or(Ok(()), |text| fs::write(stage.join(format!("{index}.new")), text));
            written.map_err(|cause| failed(name, cause))?;
        }
        for (index, (name, text)) in changes.iter().enumerate() {
            let new = text.map(|_| stage.join(format!("{index}.new")));
            self.exchange(&folder.join(name), new, &stage.join(format!("{index}.old")))
                .map_err(|cause| failed(name, cause))?;
        }
        Ok(())
    }

    /// Moves what is at `path` to `old`, and `new` to `path`.
    fn exchange(&mut self, path: &Path, new: Option<PathBuf>, old: &Path) -> io::Result<()> {
        match path.symlink_metadata() {
            Ok(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
            Ok(found) if found.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
            Ok(_) => self.rename(path, old)?,
            Err(_) => {}
        }
        let Some(new) = new else { return Ok(()) };
        path.parent().map_or(Ok(()), |parent| self.create(parent))?;
        self.rename(&new, path)
    }

    fn create(&mut self, folder: &Path) -> io::Result<()> {
        let missing = folder.ancestors().take_while(|path| !path.as_os_str().is_empty() && !path.exists());
        for path in Vec::from_iter(missing).into_iter().rev().filter(|path| !path.exists()) {
            fs::create_dir(path)?;
            self.created.push(path.to_owned());
        }
        Ok(())
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to).map(|()| self.moved.push((from.to_owned(), to.to_owned())))
    }

    fn undo(&mut self) {
        let failures = self.moved.iter().rev().filter(|(from, to)| fs::rename(to, from).is_err()).count();
        // An old file that could not go back must not be deleted with the stage.
        if let Some(mut stage) = self.stage.take() {
            stage.disable_cleanup(failures != 0);
        }
        self.created.iter().rev().for_each(|folder| _ = fs::remove_dir(folder));
    }
}
