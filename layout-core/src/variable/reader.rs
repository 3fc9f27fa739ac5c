//! Steps through a variable record, checking each length.

use crate::bits::Declared;
use crate::cast::{Plain, has_room, many, one};
use crate::error::{Error, Label};
use crate::record::label_of;
use crate::wire::{Bound, Context, Given, Part, Wire, cut, padding};
use crate::{ByteOrder, Overlay};

/// The progress through one record.
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    cx: Context,
}

impl<'a> Reader<'a> {
    /// Starts at the record's first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(bytes: &'a [u8], cx: Context) -> Self {
        Self { bytes, position: 0, cx }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rest(&self) -> &'a [u8] {
        cut(self.bytes, self.position).1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, size: u64, label: &'static Label) -> Result<&'a [u8], Error> {
        let start = self.position;
        if size > usize::MAX as u64 || !has_room::<u8>(self.bytes.len(), start, size as usize) {
            return Err(Error::short(label, size, start, self.rest().len()));
        }
        self.position = start + size as usize;
        Ok(many(self.bytes, start, size as usize))
    }

    /// Takes the fixed fields that start the record `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn head<T: Overlay, B: Plain>(&mut self) -> Result<&'a B, Error> {
        Ok(one(self.take(size_of::<B>() as u64, label_of::<T>())?, 0))
    }

    /// Takes the fixed fields of the later run that starts with the field at `P`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<P: Declared, B: Plain>(&mut self) -> Result<(usize, &'a B), Error> {
        self.take(padding(self.position, const { P::FIELD.shared_align() }) as u64, P::LABEL)?;
        Ok((self.position, one(self.take(size_of::<B>() as u64, P::LABEL)?, 0)))
    }

    /// Takes the variable field at `P`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn part<T: Wire, O: ByteOrder, P: Declared>(
        &mut self,
        bound: Bound,
        given: Given,
        walks: u16,
    ) -> Result<Part<T::Marks>, Error> {
        if const { P::FIELD.own_align() > 1 } {
            self.take(padding(self.position, const { P::FIELD.own_align() }) as u64, P::LABEL)?;
        }
        let start = self.position;
        let room = match bound {
            Bound::Own => self.rest(),
            Bound::Len(size) => self.take(size, P::LABEL)?,
            // If too little is left for the fields that follow, they will say so.
            Bound::Rest(kept) => self.take(self.rest().len().saturating_sub(kept) as u64, P::LABEL)?,
        };
        let (size, marks) = match T::parse::<O>(room, self.cx.inside(P::LABEL, start, given).walked(walks)) {
            Ok(found) => found,
            Err(error) => return Err(if matches!(bound, Bound::Len(_)) { error.enclosed() } else { error }),
        };
        if matches!(bound, Bound::Own) {
            self.position = start + size;
        }
        Ok(Part { start, size, marks })
    }

    /// Returns the size of the record `T`, with as much of its padding as is there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<T: Overlay>(self) -> usize {
        self.position + padding(self.position, const { T::LAYOUT.padded_to }).min(self.rest().len())
    }
}
