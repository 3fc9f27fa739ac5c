//! Shows binary data through a layout: offset, bytes, name and value.

mod evaluate;
mod value;
mod walk;

use std::io::{self, Write};

use crate::Style;
use crate::budget::Budget;
use crate::error::{Result, bail};
use crate::model::{Definition, Endian, Field, Kind, Model, Type};
use crate::text::{Ink, counted};
use evaluate::Runs;
use walk::{Halt, Walker};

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

    /// The most bytes that the dump will look at, if that is known.
    #[must_use]
    pub fn limit(&self) -> Option<u64> {
        let body = self.model.body(self.definition);
        self.options.count.filter(|_| !body.variable)?.checked_mul(body.size())
    }

    /// Prints the records, and returns where it stopped if it could not finish.
    ///
    /// `out` gets many small writes, so buffer a file. Pass `&mut out` to keep it.
    ///
    /// # Errors
    ///
    /// Those of the writer.
    pub fn write(&self, bytes: &[u8], mut out: impl Write) -> io::Result<Option<Stop>> {
        let DumpOptions { base, count, endian, style } = self.options;
        let body = self.model.body(self.definition);
        // An enum has no fields, and a word may not fill its bytes, so each is read as a field of a record.
        let holder = matches!(body.kind, Kind::Enum | Kind::Word).then(|| {
            let bit = if endian == Some(Endian::Big) { body.size() * 8 - body.bits } else { 0 };
            let value =
                Field { bit, width: body.bits, span: body.bits, ..Field::new("value", Type::Named(self.name.into())) };
            Definition { fields: vec![value], ..Definition::new(Kind::Record, body.size() * 8) }
        });
        let (record, order) = (holder.as_ref().unwrap_or(&body), body.endian.or(endian).unwrap_or_default());
        let budget = Budget::new(PARTS_PER_BYTE.saturating_mul(bytes.len() as u64));
        let mut walker = Walker {
            model: self.model,
            budget,
            levels: 0,
            bytes,
            base,
            style,
            out: &mut out,
            depth: 0,
            refusal: None,
            finished: Runs::default(),
        };
        let (mut start, mut index) = (0, 0);
        while count.map_or(start < bytes.len() as u64, |count| index < count) {
            let heading = format!("{}[{index}] at {:#x}", self.name, base.saturating_add(start));
            writeln!(walker.out, "{}{}", if index == 0 { "" } else { "\n" }, style.paint(Ink::Bold, &heading))?;
            let outcome = walker.record(record, order, start..bytes.len() as u64, "");
            match outcome {
                Ok(end) if end > start => (start, index) = (end, index + 1),
                Ok(_) => return Ok(Some(walker.stop(start, format!("`{}` took no bytes", self.name)))),
                Err(Halt::Stop(stop)) => return Ok(Some(stop)),
                Err(Halt::Io(cause)) => return Err(cause),
            }
            if let Some(refusal) = walker.refusal.take() {
                return Ok(Some(walker.stop(start, refusal)));
            }
        }
        Ok(None)
    }
}

fn shortage(path: &str, needed: u64, left: u64) -> String {
    let what = if path.is_empty() { "the record".into() } else { format!("`{path}`") };
    format!("{what} needs {}, but {left} remain{}", counted(needed, "byte"), if left == 1 { "s" } else { "" })
}
