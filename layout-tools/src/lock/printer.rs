//! Prints JSON with one field of a layout to a line, so that a change to a field is a change to a line.

use std::io::{Result, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// The file, its list of types, a type and its list of fields are broken into lines.
const BROKEN_LEVELS: usize = 4;

#[derive(Default)]
struct Lines {
    depth: usize,
}

pub(super) fn print(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    value.serialize(&mut Serializer::with_formatter(&mut bytes, Lines::default())).expect("the keys are strings");
    String::from_utf8(bytes).expect("JSON is UTF-8") + "\n"
}

impl Lines {
    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &str) -> Result<()> {
        self.depth += 1;
        out.write_all(bracket.as_bytes())
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &str) -> Result<()> {
        self.depth -= 1;
        if self.depth < BROKEN_LEVELS {
            write!(out, "\n{}", "  ".repeat(self.depth))?;
        }
        out.write_all(bracket.as_bytes())
    }

    fn item<W: Write + ?Sized>(&self, out: &mut W, first: bool) -> Result<()> {
        if self.depth <= BROKEN_LEVELS {
            write!(out, "{}\n{}", if first { "" } else { "," }, "  ".repeat(self.depth))
        } else {
            out.write_all(if first { b"" } else { b", " })
        }
    }
}

impl Formatter for Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.open(out, "[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.close(out, "]")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Result<()> {
        self.item(out, first)
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.open(out, "{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.close(out, "}")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Result<()> {
        self.item(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        out.write_all(b": ")
    }
}
