//! A record or word whose fields are still being chosen.

use crate::model::{Description, Field, Form, Record};
use crate::reference::place::place;

pub struct Draft {
    pub record: Record,
    /// The index of the first field after the last variable one.
    pub run: usize,
    /// A field has taken the rest, so none may be aligned.
    pub ended: bool,
}

impl Draft {
    pub fn new(record: Record) -> Self {
        Self { record, run: 0, ended: false }
    }

    pub fn run(&self) -> &[Field] {
        &self.record.fields[self.run..]
    }

    /// The bit at which the next field starts, counted from the start of the run.
    pub fn end(&self, d: &Description) -> usize {
        place(d, self.record.form, self.run(), 0).1
    }

    /// Whether a field can be given a position.
    pub fn has_positions(&self) -> bool {
        self.run == 0 && self.record.form != Form::Union
    }

    /// Returns the field's number.
    pub fn push(&mut self, d: &Description, field: Field) -> usize {
        let (id, varies) = (field.id, d.varies(&field));
        self.record.fields.push(field);
        if varies {
            self.run = self.record.fields.len();
        }
        id
    }
}
