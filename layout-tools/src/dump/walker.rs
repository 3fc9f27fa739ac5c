//! The state of one dump, and the printing of its lines.

use std::collections::{HashSet, VecDeque};
use std::io::{self, Write};
use std::ops::Range;
use std::rc::Rc;

use super::known::{Givens, Known};
use super::value::slice;
use crate::Style;
use crate::budget::Budget;
use crate::model::member::Member;
use crate::model::{Model, Type};
use crate::text::{Ink, counted};

const BYTES_PER_LINE: usize = 8;

/// Why the walk cannot go on.
pub(super) enum Halt {
    /// At this byte, for this reason.
    Stop(u64, String),
    Io(io::Error),
}

pub(super) type Step<T> = Result<T, Halt>;

pub(super) struct Walker<'a, 'm> {
    pub model: &'m Model,
    pub bytes: &'a [u8],
    /// The offset of the first of the bytes.
    pub base: u64,
    pub style: Style,
    pub out: &'a mut dyn Write,
    pub budget: Budget,
    /// How many variable records are open, and how many fixed fields and arrays in all of them.
    pub depth: usize,
    pub levels: usize,
    /// Why `view` would refuse the present record. The rest of it is shown all the same.
    pub refusal: Option<String>,
    /// The targets of offsets that are still to be shown.
    pub pending: VecDeque<Pending<'m>>,
    /// The first offset that led to nothing, or to something that `view` would refuse.
    pub astray: Option<(u64, String)>,
    /// What has been shown, if the type has offsets that could lead there again.
    pub shown: Option<HashSet<Shown<'m>>>,
}

/// A place, the type that was read there, whether as a list, and any length or count that it had.
pub(super) type Shown<'m> = (u64, &'m Type, bool, Option<i128>);

/// The target of a `Far`, with all that its keys can read.
pub(super) struct Pending<'m> {
    pub member: Member<'m>,
    pub at: u64,
    pub path: String,
    pub fields: Rc<[Known<'m>]>,
    pub given: Rc<Givens<'m>>,
}

pub(super) fn child(path: &str, member: &Member<'_>) -> String {
    match member.field.name.as_str() {
        _ if member.field.flatten && member.composite().is_some() => path.to_owned(),
        name if path.is_empty() => name.to_owned(),
        name => format!("{path}.{name}"),
    }
}

pub(super) fn halt<T>(at: u64, reason: String) -> Step<T> {
    Err(Halt::Stop(at, reason))
}

/// The result of an expression of the field at `at`.
pub(super) fn needed<T>(value: Result<T, String>, at: u64, path: &str) -> Step<T> {
    value.or_else(|why| halt(at, format!("`{path}` {why}")))
}

/// The first `size` bytes of `room`.
pub(super) fn take(room: &Range<u64>, size: u64, path: &str) -> Step<Range<u64>> {
    let left = room.end.saturating_sub(room.start);
    if size > left || room.start > room.end {
        let what = if path.is_empty() { "the record".into() } else { format!("`{path}`") };
        let verb = if left == 1 { "remains" } else { "remain" };
        return halt(room.start.min(room.end), format!("{what} needs {}, but {left} {verb}", counted(size, "byte")));
    }
    Ok(room.start..room.start + size)
}

impl<'a, 'm> Walker<'a, 'm> {
    pub fn pay(&self, at: u64, text: usize) -> Step<()> {
        self.budget.part(text);
        self.budget.check("the dump", "dump a type inside this one").or_else(|error| halt(at, error.to_string()))
    }

    pub fn slice(&self, range: &Range<u64>) -> &'a [u8] {
        slice(self.bytes, range)
    }

    /// Keeps the first reason why `view` would refuse the record.
    pub fn refuse(&mut self, reason: String) {
        self.refusal.get_or_insert(reason);
    }

    /// Notes that something is shown, and returns whether that is the first time.
    pub fn mark(&mut self, shown: Shown<'m>) -> bool {
        self.shown.as_mut().is_none_or(|all| all.insert(shown))
    }

    pub fn heading(&mut self, name: &str, at: u64, is_first: bool) -> Step<()> {
        let heading = self.style.paint(Ink::Bold, &format!("{name} at {:#x}", self.base.saturating_add(at)));
        writeln!(self.out, "{}{heading}", if is_first { "" } else { "\n" }).map_err(Halt::Io)
    }

    pub fn line(&mut self, range: &Range<u64>, path: &str, value: &str) -> Step<()> {
        // Offsets can lead to the same bytes many times over.
        self.budget.steps(self.slice(range).len());
        let mut text = format!("{} = {value}", self.style.paint(Ink::Green, path));
        for start in (range.start..range.end.max(range.start + 1)).step_by(BYTES_PER_LINE) {
            let bytes = self.slice(&(start..range.end.min(start + BYTES_PER_LINE as u64)));
            let hex: String = bytes.iter().map(|byte| format!("{byte:02x} ")).collect();
            let line = format!("{:08x}  {hex:1$} {text}", self.base.saturating_add(start), 3 * BYTES_PER_LINE);
            writeln!(self.out, "{}", line.trim_end()).map_err(Halt::Io)?;
            text.clear();
        }
        Ok(())
    }

    /// A line without bytes.
    pub fn remark(&mut self, at: u64, path: &str, value: &str) -> Step<()> {
        self.line(&(at..at), path, value)
    }
}
