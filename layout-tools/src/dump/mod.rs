//! Shows binary data through a layout: offset, bytes, name and value.

mod checksum;
mod codec;
mod condition;
mod evaluate;
mod far;
mod fixed;
mod known;
mod list;
mod record;
mod rules;
mod tagged;
mod value;
mod variable;
mod walker;

use std::collections::{HashSet, VecDeque};
use std::io::{self, Write};

use crate::Style;
use crate::budget::Budget;
use crate::error::{Result, bail};
use crate::model::{Definition, Endian, Field, Kind, Model, Type};
use walker::{Halt, Step, Walker, halt};

/// The parts that each byte of the data adds to the budget.
const PARTS_PER_BYTE: u64 = 1024;

/// How to read the data. Start from `default()`, and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DumpOptions {
    /// The offset to print for the first byte.
    pub base: u64,
    /// How many records to show. `None` means until the data ends.
    pub count: Option<u64>,
    /// The byte order of a type that has none of its own.
    pub endian: Option<Endian>,
    /// Whether to use colour.
    pub style: Style,
}

/// Where and why a dump ended early.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Stop {
    /// The offset of the first byte that was not shown.
    pub offset: u64,
    /// The reason, which names the field.
    pub reason: String,
}

/// Prints records of one type.
#[derive(Clone, Debug)]
pub struct Dump<'m> {
    model: &'m Model,
    name: &'m str,
    definition: &'m Definition,
    options: DumpOptions,
}

impl<'m> Dump<'m> {
    /// Prepares to read records of this type.
    ///
    /// # Errors
    ///
    /// If the model has no such type, or the type cannot be read from a file by itself.
    pub fn new(model: &'m Model, name: &str, options: &DumpOptions) -> Result<Self> {
        let (name, definition) = model.find(name)?;
        let body = model.body(definition);
        match (body.endian, options.endian) {
            _ if body.kind == Kind::Tagged => {
                bail!("`{name}` needs a tag to select its variant; dump the record that holds it")
            }
            _ if !body.given.is_empty() => {
                bail!("`{name}` needs values from its parent; dump the record that holds it")
            }
            _ if body.indexed => bail!("`{name}` has one register at each address, so it does not describe bytes"),
            _ if body.bits == 0 && !body.variable => bail!("`{name}` has no bytes to show"),
            (None, None) if body.bits > 8 || body.kind == Kind::Record => {
                bail!("`{name}` has no byte order of its own; give one with --endian")
            }
            (Some(own), Some(given)) if own != given => {
                bail!("`{name}` is {own}-endian, so --endian {given} cannot apply")
            }
            _ => Ok(Self { model, name, definition, options: options.clone() }),
        }
    }

    /// Whether the type has offsets. They count from the start of the file, so the dump needs all of it.
    #[must_use]
    pub fn follows_offsets(&self) -> bool {
        let inside = self.model.closure([self.name].into_iter());
        inside.iter().flat_map(|name| &self.model.types()[*name].fields).any(Field::is_far)
    }

    /// The most bytes that the dump will look at, if that is known.
    #[must_use]
    pub fn limit(&self) -> Option<u64> {
        let body = self.model.body(self.definition);
        self.options.count.filter(|_| !body.variable && !self.follows_offsets())?.checked_mul(body.size())
    }

    /// Prints the records, and returns where it stopped if it could not finish.
    ///
    /// `out` gets many small writes, so buffer a file. Pass `&mut out` to keep it.
    ///
    /// # Errors
    ///
    /// Those of the writer.
    pub fn write(&self, bytes: &[u8], out: impl Write) -> io::Result<Option<Stop>> {
        self.write_from(bytes, 0, out)
    }

    /// As [`write`](Self::write), with the first record at `start`. Offsets can lead to the bytes before it.
    ///
    /// # Errors
    ///
    /// Those of the writer.
    pub fn write_from(&self, bytes: &[u8], start: u64, mut out: impl Write) -> io::Result<Option<Stop>> {
        let DumpOptions { base, endian, style, .. } = self.options;
        let (body, own) = (self.model.body(self.definition), Type::Named(self.name.into()));
        // An enum has no fields, and a word may not fill its bytes, so each is read as a field of a record.
        let holder = matches!(body.kind, Kind::Enum | Kind::Word).then(|| {
            let bit = if endian == Some(Endian::Big) { body.size() * 8 - body.bits } else { 0 };
            let value = Field { bit, width: body.bits, span: body.bits, ..Field::new("value", own.clone()) };
            Definition { fields: vec![value], ..Definition::new(Kind::Record, body.size() * 8) }
        });
        let mut walker = Walker {
            model: self.model,
            bytes,
            base,
            style,
            out: &mut out,
            budget: Budget::new(PARTS_PER_BYTE.saturating_mul(bytes.len() as u64)),
            depth: 0,
            levels: 0,
            refusal: None,
            pending: VecDeque::new(),
            astray: None,
            shown: self.follows_offsets().then(HashSet::new),
        };
        let order = body.endian.or(endian).unwrap_or_default();
        let stop = match self.records(&mut walker, (&own, holder.as_ref().unwrap_or(&body)), order, start) {
            Ok(()) => walker.astray,
            Err(Halt::Stop(at, reason)) => Some((at, reason)),
            Err(Halt::Io(cause)) => return Err(cause),
        };
        Ok(stop.map(|(at, reason)| Stop { offset: base.saturating_add(at), reason }))
    }

    fn records<'w>(
        &self,
        walker: &mut Walker<'_, 'w>,
        (ty, record): (&'w Type, &'w Definition),
        order: Endian,
        mut start: u64,
    ) -> Step<()> {
        let (size, mut index) = (walker.bytes.len() as u64, 0);
        start = start.min(size);
        while self.options.count.map_or(start < size, |count| index < count) {
            walker.heading(&format!("{}[{index}]", self.name), start, index == 0)?;
            walker.mark((start, ty, false, None));
            let (end, _) = walker.record(record, order, start..size, &[], "")?;
            if end <= start {
                return halt(start, format!("`{}` took no bytes", self.name));
            } else if let Some(refusal) = walker.refusal.take() {
                return halt(end, refusal);
            }
            walker.follow_offsets()?;
            (start, index) = (end, index + 1);
        }
        Ok(())
    }
}
