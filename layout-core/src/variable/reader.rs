//! Steps through a variable record, checking each length.

use crate::bits::Declared;
use crate::cast::{Plain, has_one, has_room, many, one};
use crate::error::{Error, Label, attempt};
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
    #[folded]
    pub fn new(bytes: &'a [u8], cx: Context) -> Self {
        Self { bytes, position: 0, cx }
    }

    #[folded]
    fn rest(&self) -> &'a [u8] {
        cut(self.bytes, self.position).1
    }

    #[folded]
    fn take(&mut self, size: u64, label: &'static Label) -> Result<&'a [u8], Error> {
        let start = self.position;
        if size > usize::MAX as u64 || !has_room::<u8>(self.bytes.len(), start, size as usize) {
            return Err(Error::short(label, size, start, self.rest().len()));
        }
        self.position = start + size as usize;
        Ok(many(self.bytes, start, size as usize))
    }

    /// Takes the fixed fields that start the record `T`.
    #[folded]
    pub fn head<T: Overlay, B: Plain>(&mut self) -> Result<&'a B, Error> {
        if !has_one::<B>(self.bytes, 0) {
            return Err(Error::short(const { label_of::<T>() }, size_of::<B>() as u64, 0, self.bytes.len()));
        }
        self.position = size_of::<B>();
        Ok(one(self.bytes, 0))
    }

    /// Takes the fixed fields of the later run that starts with the field at `P`.
    #[folded]
    pub fn run<P: Declared, B: Plain>(&mut self) -> Result<(usize, &'a B), Error> {
        if const { P::FIELD.shared_align() > 1 } {
            self.take(padding(self.position, const { P::FIELD.shared_align() }) as u64, P::LABEL)?;
        }
        Ok((self.position, one(attempt!(self.take(size_of::<B>() as u64, P::LABEL)), 0)))
    }

    /// Takes the variable field at `P`.
    #[folded]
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
            Bound::Own => Ok(self.rest()),
            Bound::Len(size) => self.take(size, P::LABEL),
            // If too little is left for the fields that follow, they will say so.
            Bound::Rest(kept) => self.take(self.rest().len().saturating_sub(kept) as u64, P::LABEL),
        };
        let mut cx = Context { label: P::LABEL, offset: start, given, ..self.cx };
        if walks != 1 {
            cx = cx.walked(walks);
        }
        match T::parse::<O>(attempt!(room), cx) {
            Ok((size, marks)) => {
                if matches!(bound, Bound::Own) {
                    self.position = start + size;
                }
                Ok(Part { start, size, marks })
            }
            Err(error) => Err(if matches!(bound, Bound::Len(_)) { error.enclosed() } else { error }),
        }
    }

    /// Returns the size of the record `T`, with as much of its padding as is there.
    #[folded]
    pub fn finish<T: Overlay>(self) -> usize {
        if const { T::LAYOUT.padded_to == 1 } {
            return self.position;
        }
        self.position + padding(self.position, const { T::LAYOUT.padded_to }).min(self.rest().len())
    }
}
