//! Lock files: a model as JSON, and the test that holds layouts to it.

mod framing;
mod object;
mod printer;
mod schema;
mod values;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use layout_core::Layout;
use schema::{FORMAT, Lock, LockedTarget, LockedType, VERSION};
use serde::Deserialize;
use values::Word;

use crate::error::{Error, Result, bail};
use crate::model::{Definition, Expr, Field, Kind, Type};
use crate::text::{put, unspaced};
use crate::{DiffOptions, Model, Style, diff, file};

impl Model {
    /// The text of a lock file for this model.
    #[must_use]
    pub fn to_lock(&self) -> String {
        let depends = self.types().values().any(|definition| definition.target_dependent);
        printer::print(&Lock {
            format: FORMAT.into(),
            version: self.lock_version(),
            language: Word(self.language),
            target: self.target.as_ref().filter(|_| depends).map(LockedTarget::new),
            types: self.types().iter().map(|(name, definition)| LockedType::new(name, definition)).collect(),
        })
    }

    /// The oldest format that can say everything, so that a file changes only when its types do.
    fn lock_version(&self) -> u64 {
        let is_newer = |own: &Definition| {
            !own.given.is_empty()
                || !own.mirrors.is_empty()
                || own.fields.iter().any(|field| self.needs_version_2(own, field))
        };
        if self.types().values().any(is_newer) { 2 } else { 1 }
    }

    fn needs_version_2(&self, parent: &Definition, field: &Field) -> bool {
        let is_new = |expr: &Expr| matches!(expr, Expr::Given(_) | Expr::Element(_) | Expr::Remaining | Expr::Position);
        let element = if let Type::List(element) = &field.ty { element } else { &field.ty };
        let leaf = self.peel(element).0;
        !field.framing.is_none()
            || field.burst
            || field.fifo
            || field.extent.prefix().is_some()
            || *leaf == Type::Text
            || field.expressions().any(|expr| expr.any(&is_new))
            || (field.is_variable() && field.width != self.bits_of(leaf))
            || (parent.kind == Kind::Word && self.named(leaf).is_some_and(|named| named.kind == Kind::Tagged))
    }

    /// Reads the text of a lock file.
    ///
    /// # Errors
    ///
    /// If it is not a lock file, is of a newer format, or describes an impossible type.
    pub fn from_lock(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{FEFF}');
        check_version(text)?;
        let lock: Lock = serde_json::from_str(text).map_err(damaged)?;
        let mut types = BTreeMap::new();
        for locked in lock.types {
            let (name, definition) = locked.unlock()?;
            if types.insert(name.clone(), definition).is_some() {
                bail!("the type `{name}` is defined twice");
            }
        }
        Self::new(lock.language.0, lock.target.map(LockedTarget::unlock), types)
    }
}

fn damaged(cause: serde_json::Error) -> Error {
    // serde_json's message does not say what its limit is.
    if cause.to_string().starts_with("recursion limit exceeded") {
        return Error::new(format!(
            "not a valid lock file: its JSON nests more than 127 deep at line {}",
            cause.line()
        ));
    }
    Error::new(format!("not a valid lock file: {cause}"))
}

/// The version is read first, since a newer file may differ in everything else.
fn check_version(text: &str) -> Result<()> {
    #[derive(Deserialize)]
    struct Heading {
        format: Option<String>,
        version: Option<serde_json::Value>,
    }
    if text.trim().is_empty() {
        bail!("the file is empty");
    } else if let Some(line) = text.lines().position(|line| line.starts_with("<<<<<<<")) {
        bail!("line {} starts a merge conflict; take either side, then write the file again", line + 1);
    }
    let heading: Heading = serde_json::from_str(text).map_err(damaged)?;
    match heading.version.and_then(|version| version.as_u64()) {
        _ if heading.format.as_deref() != Some(FORMAT) => bail!("not a lock file: it lacks `\"format\": \"{FORMAT}\"`"),
        Some(1..=VERSION) => Ok(()),
        Some(version) if version > VERSION => {
            bail!("the lock file has format version {version}, but this layout-tools reads up to {VERSION}; update it")
        }
        _ => bail!("not a valid lock file: `version` must be a whole number from 1"),
    }
}

/// Fails a test if the layouts are not those in the lock file.
///
/// With `OVERLAY_UPDATE=1` in the environment it writes the file instead. A relative path starts at
/// the current folder, which under `cargo test` is the package's.
///
/// ```no_run
/// # use layout_core::Overlay;
/// # #[derive(Overlay)]
/// # #[overlay(endian = big)]
/// # struct Header { len: u16 }
/// layout_tools::assert_lock("layouts.lock", &[Header::LAYOUT]);
/// ```
///
/// # Panics
///
/// With the message of [`check_lock`] or [`update_lock`].
#[track_caller]
pub fn assert_lock(path: impl AsRef<Path>, layouts: &[&'static Layout]) {
    let update = std::env::var_os("OVERLAY_UPDATE").is_some_and(|value| value == "1");
    let outcome = Model::from_layouts(layouts)
        .and_then(|model| if update { update_lock(path, &model) } else { check_lock(path, &model) });
    if let Err(error) = outcome {
        panic!("{error}");
    }
}

/// Checks that a lock file describes exactly this model.
///
/// # Errors
///
/// If the file is missing or unreadable, or on any change, even a compatible one. The error lists the changes.
pub fn check_lock(path: impl AsRef<Path>, model: &Model) -> Result<()> {
    let path = path.as_ref();
    if matches!(path.try_exists(), Ok(false)) {
        bail!("{} does not exist; run the test with OVERLAY_UPDATE=1 to write it", path.display());
    }
    let locked = read(path)?;
    if agree(&locked, model) {
        return Ok(());
    }
    let mut message = format!("the layouts differ from {}\n\n", path.display());
    let changes =
        diff(&locked, model, &DiffOptions::default()).map_err(|error| Error::new(format!("{message}{error}")))?;
    if changes.types.is_empty() {
        put!(message, "No bits have moved, but the description has changed:");
        changed_lines(&mut message, '-', &locked, model);
        changed_lines(&mut message, '+', model, &locked);
    } else {
        message += &changes.to_text(Style::Plain);
    }
    bail!("{message}\nIf that is intended, run the test with OVERLAY_UPDATE=1 and commit the file.")
}

/// Writes a lock file in one step. One that already describes the model is left as it is.
///
/// # Errors
///
/// If the file cannot be written, or holds anything but a lock file that this version can write.
pub fn update_lock(path: impl AsRef<Path>, model: &Model) -> Result<()> {
    let path = path.as_ref();
    if path.is_file() {
        let text = file::decode(&file::read(path)?).map_err(|error| error.in_file(path))?;
        // One that a merge or an edit has broken is ours to replace. A newer one, or `Cargo.lock`, is not.
        let states =
            |version| [",", "}"].iter().any(|end| unspaced(&text).contains(&format!("\"version\":{version}{end}")));
        let ours = (1..=VERSION).any(states);
        match Model::from_lock(&text) {
            Ok(locked) if agree(&locked, model) => return Ok(()),
            Err(error) if !(text.trim().is_empty() || (ours && text.contains(FORMAT))) => {
                bail!("{}: {error}; the file was left as it is", path.display())
            }
            _ => {}
        }
    }
    file::write_atomically(path, &model.to_lock())
}

fn read(path: &Path) -> Result<Model> {
    file::decode(&file::read(path)?).and_then(|text| Model::from_lock(&text)).map_err(|error| error.in_file(path))
}

/// The lock text of the types alone. Two targets that lay them out alike share a file.
fn types_text(model: &Model) -> String {
    let mut model = model.clone();
    model.target = None;
    model.to_lock()
}

fn agree(locked: &Model, model: &Model) -> bool {
    unspaced(&types_text(locked)) == unspaced(&types_text(model))
}

/// Lists the lines that `model` has and `other` lacks, each under the name of its type.
fn changed_lines(out: &mut String, sign: char, model: &Model, other: &Model) {
    let lines = |model: &Model| -> Vec<String> {
        let of_type = |(name, definition): (&String, _)| {
            let text = serde_json::to_value(LockedType::new(name, definition)).unwrap_or_default();
            let parts = text.as_object().into_iter().flatten().flat_map(|(key, value)| match value.as_array() {
                Some(items) => {
                    items.iter().enumerate().map(|(i, item)| format!("{name}: {key}[{i}] = {item}")).collect()
                }
                None => vec![format!("{name}: {key} = {value}")],
            });
            parts.collect::<Vec<_>>()
        };
        model.types().iter().flat_map(of_type).collect()
    };
    let kept: HashSet<String> = lines(other).into_iter().collect();
    for line in lines(model).iter().filter(|line| !kept.contains(*line)) {
        put!(out, "  {sign} {line}");
    }
}
