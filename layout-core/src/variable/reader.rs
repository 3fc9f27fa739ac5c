//! Steps through a variable record, checking each length.

use crate::bits::{Declared, Lens};
use crate::cast::{Plain, has_one, has_room, many, one};
use crate::error::{Error, Label, attempt};
use crate::record::label_of;
use crate::wire::{Bound, Context, Given, Here, Part, Wire, cut, padding, padding_to};
use crate::{ByteOrder, Overlay};

/// The progress through one record.
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where the positions of errors count from: the field that is being checked, or its data.
    base: usize,
    /// The position of an error that has none: the start of the field that is being read.
    field: usize,
    cx: Context,
}

impl<'a> Reader<'a> {
    /// Takes the `steps` from the record's first byte on, and gives their error its position.
    #[folded]
    pub fn read<T>(
        bytes: &'a [u8],
        cx: Context,
        steps: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut reader = Self { bytes, position: 0, base: 0, field: 0, cx };
        match steps(&mut reader) {
            Ok(found) => Ok(found),
            Err(error) => Err(error.within(if error.is_placed() { reader.base } else { reader.field })),
        }
    }

    /// Passes on the result of a check of the field or the run that starts at `position`.
    #[folded]
    pub fn check(&mut self, position: usize, check: Result<(), Error>) -> Result<(), Error> {
        self.base = position;
        attempt!(check, |error| error.within(0));
        Ok(())
    }

    /// What expressions know of the field that starts here.
    #[folded]
    #[must_use]
    pub fn here(&self) -> Here {
        Here { position: self.position, remaining: Some(self.rest().len()) }
    }

    #[folded]
    pub(crate) fn rest(&self) -> &'a [u8] {
        cut(self.bytes, self.position).1
    }

    /// Steps over bytes that are known to be there.
    #[folded]
    pub(crate) fn advance(&mut self, size: usize) {
        self.position += size;
    }

    /// The context of the field at `P`, which starts here.
    #[folded]
    pub(crate) fn context<P: Declared>(&self) -> Context {
        self.cx.inside(P::LABEL, self.position, Given::Nothing)
    }

    /// Skips padding before a field.
    #[folded]
    fn skip(&mut self, size: u64, label: &'static Label) -> Result<(), Error> {
        attempt!(self.take(size, label));
        self.field = self.position;
        Ok(())
    }

    /// Skips to the multiple that `align_to` gives the field at `P`.
    #[folded]
    pub fn align_to<P: Declared>(&mut self, multiple: u64) -> Result<(), Error> {
        self.skip(attempt!(padding_to(self.position, multiple, P::LABEL)), P::LABEL)
    }

    /// Skips to where the optional field at `P` starts.
    #[folded]
    pub fn enter<P: Declared>(&mut self) -> Result<(), Error> {
        if const { P::FIELD.own_align() > 1 } {
            return self.skip(padding(self.position, const { P::FIELD.own_align() }) as u64, P::LABEL);
        }
        Ok(())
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
        (self.position, self.field) = (size_of::<B>(), size_of::<B>());
        Ok(one(self.bytes, 0))
    }

    /// Takes the fixed fields of the later run that starts with the field at `P`.
    #[folded]
    pub fn run<P: Declared, B: Plain>(&mut self) -> Result<(usize, &'a B), Error> {
        if const { P::FIELD.shared_align() > 1 } {
            self.skip(padding(self.position, const { P::FIELD.shared_align() }) as u64, P::LABEL)?;
        }
        let start = self.position;
        let run = one(attempt!(self.take(size_of::<B>() as u64, P::LABEL)), 0);
        self.field = self.position;
        Ok((start, run))
    }

    /// Takes the variable field at `P`.
    #[folded]
    pub fn part<T: Wire, O: ByteOrder, P: Declared>(
        &mut self,
        bound: Bound,
        given: Given,
        walks: u16,
    ) -> Result<Part<T::Marks>, Error> {
        attempt!(self.enter::<P>());
        self.scan::<P, _>(
            bound,
            given,
            walks,
            #[inline(always)]
            |bytes, cx| {
                let (size, marks) = attempt!(T::parse::<O>(bytes, cx));
                Ok((size, size, marks))
            },
        )
    }

    /// Takes the data of the field at `P`, for which `scan` gives its size, the bytes that it uses, and its marks.
    #[folded]
    pub fn scan<P: Declared, M>(
        &mut self,
        bound: Bound,
        given: Given,
        walks: u16,
        scan: impl FnOnce(&'a [u8], Context) -> Result<(usize, usize, M), Error>,
    ) -> Result<Part<M>, Error> {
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
        let room = attempt!(room);
        self.base = start;
        match scan(room, cx) {
            Ok((size, used, marks)) => {
                if matches!(bound, Bound::Own) {
                    self.position = start + used;
                } else if const { P::FIELD.framing.exact } && cx.checks && used != room.len() {
                    return Err(Error::unused(P::LABEL, used, room.len()));
                }
                self.field = self.position;
                Ok(Part { start, size, marks })
            }
            Err(error) => Err(if matches!(bound, Bound::Len(_)) { error.enclosed() } else { error }),
        }
    }

    /// Returns the size of the record `T`, with as much of its padding as is there.
    #[folded]
    pub fn finish<T: Overlay>(&self) -> usize {
        if const { T::LAYOUT.padded_to == 1 } {
            return self.position;
        }
        self.position + padding(self.position, const { T::LAYOUT.padded_to }).min(self.rest().len())
    }
}

/// Makes a check, whose early returns so become its result.
#[folded]
pub fn now(check: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
    check()
}

/// Gives the error of a check of the field at `at` its position in the run.
#[folded]
pub fn placed(at: &Lens, check: Result<(), Error>) -> Result<(), Error> {
    attempt!(check, |error| error.within(at.offset()));
    Ok(())
}
