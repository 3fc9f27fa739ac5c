//! Appends the parts of a record, checking that each agrees with the fields that describe it.

use core::marker::PhantomData;

use super::{Bound, Context, Given, Here, Variable, padding, padding_to};
use crate::ByteOrder;
use crate::bits::{Declared, Lens};
use crate::cast::{Plain, bytes_of, has_room, many_mut, one_mut};
use crate::error::{Cause, Error, Label};
use crate::field::{Decode, Filling, Stated};

/// Firmware that never writes a longer part links no `memcpy`.
const SHORT: usize = 8;

/// The progress through one `encode`.
pub struct Writer<'a, F = Stated> {
    filling: PhantomData<F>,
    buffer: &'a mut [u8],
    mode: Mode,
    position: usize,
    /// Padding that is owed, and that a `len` around it may leave out.
    owed: usize,
    /// Whether the last part takes all the bytes it is given, so that zeros after it would change it.
    open_ended: bool,
}

#[derive(Clone, Copy)]
enum Mode {
    Write,
    /// It only checks and counts.
    Check,
    /// The buffer gets the bytes that would be written from this offset on, as far as it reaches.
    Window(usize),
    /// It becomes a window so many bytes after it reaches this place of the outermost record.
    Seek(&'static Spot, usize),
}

/// The start of a run, or of the variable field that follows it.
pub(crate) struct Spot {
    pub(crate) record: &'static str,
    pub(crate) run: usize,
    pub(crate) is_part: bool,
}

/// The progress through one record.
pub struct Progress {
    origin: usize,
    /// The first field that takes all the remaining bytes, and where the record must therefore end.
    taker: Option<(&'static Label, usize)>,
}

/// What a part came to in a dry run.
#[derive(Clone, Copy)]
pub struct Measured {
    /// Its bytes.
    pub size: usize,
    open_ended: bool,
}

impl<'a, F: Filling> Writer<'a, F> {
    /// [`Decode::store`], in this writer's way.
    #[folded]
    pub(crate) fn store<T: Decode, O: ByteOrder>(&self, value: &T, bytes: &mut [u8], at: &Lens) -> Result<(), Error> {
        value.store::<O, F>(bytes, at)
    }

    /// A writer of the same kind that only checks and counts.
    #[folded]
    #[must_use]
    pub fn rehearsal(&self) -> Writer<'static, F> {
        Writer::dry()
    }

    /// A [`window`](Self::window) of the same kind.
    #[inline]
    pub(crate) fn peephole<'b>(&self, buffer: &'b mut [u8], offset: usize) -> Writer<'b, F> {
        Writer::window(buffer, offset)
    }

    /// Lends a copy to code that may not be inlined. The optimiser can then keep this one in registers, and knows its mode.
    #[folded]
    pub(crate) fn apart<R>(&mut self, append: impl FnOnce(&mut Writer<'_, F>) -> R) -> R {
        let mut copy = Writer { buffer: &mut *self.buffer, ..*self };
        let result = append(&mut copy);
        (self.position, self.owed, self.open_ended) = (copy.position, copy.owed, copy.open_ended);
        result
    }

    /// Ends the dry run of one part.
    #[folded]
    #[must_use]
    pub fn measured(mut self) -> Measured {
        Measured { size: self.start(), open_ended: self.open_ended }
    }

    /// In a dry run, steps over a part that has been measured, which has checked it too. Returns whether it did.
    #[folded]
    pub fn skips(&mut self, part: Option<Measured>) -> bool {
        let Some(Measured { size, open_ended }) = part.filter(|_| self.is_checking()) else { return false };
        (self.position, self.open_ended) = (self.start().saturating_add(size), open_ended);
        true
    }

    /// The bytes of the record so far, unless they are only counted.
    #[folded]
    pub fn written(&mut self, record: &Progress) -> Option<&mut [u8]> {
        let end = self.start();
        self.buffer.get_mut(record.origin..end).filter(|_| matches!(self.mode, Mode::Write))
    }

    #[folded]
    pub(crate) fn new(buffer: &'a mut [u8]) -> Self {
        Self { filling: PhantomData, buffer, mode: Mode::Write, position: 0, owed: 0, open_ended: false }
    }

    /// A writer that only counts.
    #[folded]
    pub(crate) fn dry() -> Self {
        Self { mode: Mode::Check, ..Self::new(&mut []) }
    }

    /// A writer that keeps only the bytes from `offset` on that the buffer has room for.
    #[inline]
    fn window(buffer: &'a mut [u8], offset: usize) -> Self {
        Self { mode: Mode::Window(offset), ..Self::new(buffer) }
    }

    /// A window that opens `skip` bytes after a place in a record.
    #[inline]
    pub(crate) fn seeking(buffer: &'a mut [u8], spot: &'static Spot, skip: usize) -> Self {
        let mode = if spot.run == 0 && !spot.is_part { Mode::Window(skip) } else { Mode::Seek(spot, skip) };
        Self { mode, ..Self::new(buffer) }
    }

    #[inline]
    pub(crate) fn has_found(&self) -> bool {
        matches!(self.mode, Mode::Window(_))
    }

    /// Opens the window if it waits for the field at `P`, which starts here.
    #[folded]
    fn reach<P: Declared>(&mut self, record: &Progress, is_part: bool) {
        if let (true, Mode::Seek(spot, skip)) = (F::FILLS, self.mode) {
            if (record.origin, spot.is_part, spot.run, spot.record) == (0, is_part, P::FIELD.run, P::OWNER.name) {
                self.mode = Mode::Window(self.position.saturating_add(skip));
            }
        }
    }

    /// Whether this is the dry run, which alone makes the checks that look at a value a second time.
    #[folded]
    #[must_use]
    pub fn is_checking(&self) -> bool {
        matches!(self.mode, Mode::Check)
    }

    /// Gives a window its share of `size` bytes at `start`. Any that `bytes` lack are zeros.
    #[folded]
    fn show(&mut self, start: usize, size: usize, bytes: &[u8]) {
        #[cold]
        fn copy_overlap(window: &mut [u8], offset: usize, start: usize, size: usize, bytes: &[u8]) {
            let shared = window.iter_mut().skip(start.saturating_sub(offset));
            for (to, index) in shared.zip(offset.saturating_sub(start)..size) {
                *to = bytes.get(index).copied().unwrap_or(0);
            }
        }
        if let Mode::Window(offset) = self.mode {
            copy_overlap(self.buffer, offset, start, size, bytes);
        }
    }

    #[folded]
    fn advance(&mut self, size: usize, bytes: &[u8]) -> Option<&mut [u8]> {
        let start = self.position;
        self.position = start.saturating_add(size);
        if !matches!(self.mode, Mode::Write) || !has_room::<u8>(self.buffer.len(), start, size) {
            self.show(start, size, bytes);
            None
        } else {
            Some(many_mut(self.buffer, start, size))
        }
    }

    #[folded]
    fn zeros(&mut self, size: usize) {
        if size != 0 {
            if let Some(bytes) = self.advance(size, &[]) {
                bytes.fill(0);
            }
        }
    }

    /// Writes the padding that is owed, and returns the offset at which the next part starts.
    #[folded]
    pub fn start(&mut self) -> usize {
        let owed = core::mem::take(&mut self.owed);
        self.zeros(owed);
        self.position
    }

    /// Where the next part starts.
    #[folded]
    fn end(&self) -> usize {
        self.position.wrapping_add(self.owed)
    }

    /// Starts a record.
    #[folded]
    pub fn start_record(&mut self) -> Progress {
        Progress { origin: self.start(), taker: None }
    }

    #[folded]
    fn align(&mut self, record: &Progress, align: usize) {
        let skip = padding(self.start().wrapping_sub(record.origin), align);
        self.zeros(skip);
    }

    /// Returns the offset at which the variable field at `P` starts.
    #[folded]
    pub fn start_part<P: Declared>(&mut self, record: &Progress) -> usize {
        self.align(record, const { P::FIELD.own_align() });
        if const { P::FIELD.framing.align_to.is_none() } {
            self.reach::<P>(record, true);
        }
        self.position
    }

    #[folded]
    pub(crate) fn finish(mut self) -> usize {
        self.start()
    }

    /// Appends bytes.
    #[folded]
    pub fn put(&mut self, bytes: &[u8]) {
        self.start();
        self.open_ended = false;
        let Some(room) = self.advance(bytes.len(), bytes) else { return };
        if bytes.len() > SHORT {
            return room.copy_from_slice(bytes);
        }
        // The optimiser makes a call of `memcpy` from a plain loop, however few the bytes can be, but not from this.
        for index in (0..SHORT).rev() {
            if let (Some(to), Some(from)) = (room.get_mut(index), bytes.get(index)) {
                *to = *from;
            }
        }
    }

    /// Appends bytes of fixed size in one piece. `opt-level = "z"` would leave the loop of `put` rolled.
    #[folded]
    pub fn put_fixed<B: Plain>(&mut self, bytes: &B) {
        self.start();
        self.open_ended = false;
        if let Some(room) = self.advance(size_of::<B>(), bytes_of(bytes)) {
            *one_mut(room, 0) = *bytes;
        }
    }

    /// Appends the fixed fields of the run that starts with the field at `P`.
    #[folded]
    pub fn run<P: Declared, B: Plain>(&mut self, record: &Progress, bytes: &B) {
        self.align(record, const { P::FIELD.shared_align() });
        self.reach::<P>(record, false);
        self.put_fixed(bytes);
    }

    /// Ends a variable field that began at `start`.
    #[folded]
    pub fn end_part(&mut self, record: &mut Progress, start: usize, bound: Bound, cx: Context) -> Result<(), Error> {
        let kept = match bound {
            Bound::Len(room) => return self.fill(start, room, cx),
            Bound::Own if !self.open_ended => return Ok(()),
            Bound::Own => 0,
            Bound::Rest(kept) => kept,
        };
        record.taker = record.taker.or(Some((cx.label, self.end().wrapping_add(kept))));
        Ok(())
    }

    /// Makes what was written since `start` take exactly `room` bytes, if zeros after it change nothing.
    #[folded]
    pub(crate) fn fill(&mut self, start: usize, room: u64, cx: Context) -> Result<(), Error> {
        let (size, owed) = ((self.position - start) as u64, core::mem::take(&mut self.owed) as u64);
        if room < size || (self.open_ended && room - size > owed) {
            return Err(Error::new(
                cx.label,
                Cause::WrongLength,
                [room, if room < size { size } else { size + owed }, 0],
            ));
        }
        self.zeros(usize::try_from(room - size).unwrap_or(usize::MAX));
        self.open_ended = false;
        Ok(())
    }

    /// Like `fill`, where only the value says where it ends: all its padding must fit, and no zeros may be added.
    #[folded]
    pub(crate) fn fill_exactly(&mut self, start: usize, room: u64, cx: Context) -> Result<(), Error> {
        self.start();
        self.open_ended = true;
        self.fill(start, room, cx)
    }

    /// The same for a field with `exact`.
    #[folded]
    pub fn end_exact(&mut self, record: &mut Progress, start: usize, bound: Bound, cx: Context) -> Result<(), Error> {
        match bound {
            Bound::Len(room) => self.fill_exactly(start, room, cx),
            _ => self.end_part(record, start, bound, cx),
        }
    }

    /// Ends a part whose length is taken from its data, and returns where.
    #[folded]
    pub fn close(&mut self) -> usize {
        self.open_ended = false;
        self.start()
    }

    /// Says whether the last part takes all the bytes that it is given.
    #[folded]
    pub(crate) fn leave_open(&mut self, is_open: bool) {
        self.open_ended = is_open;
    }

    #[folded]
    pub(crate) fn is_open(&self) -> bool {
        self.open_ended
    }

    /// Puts `bytes` in the place of the `reserved` ones at `start`, which are no more, and moves up all that follow.
    #[folded]
    pub(crate) fn insert(&mut self, start: usize, reserved: usize, bytes: &[u8]) {
        let (size, extra) = (self.position.wrapping_sub(start), bytes.len().saturating_sub(reserved));
        self.position = self.position.saturating_add(extra);
        // A window starts at a field, so a prefix before it has all its data before it too.
        let start = match self.mode {
            Mode::Write => Some(start),
            Mode::Check | Mode::Seek(..) => None,
            Mode::Window(offset) => start.checked_sub(offset),
        };
        let Some(tail) = start.and_then(|start| self.buffer.get_mut(start..)) else { return };
        if extra != 0 && extra < tail.len() {
            tail.copy_within(..size.min(tail.len() - extra), extra);
        }
        tail.iter_mut().zip(bytes).for_each(|(to, from)| *to = *from);
    }

    /// What expressions know of the field that starts here.
    #[folded]
    pub fn here(&mut self, record: &Progress) -> Here {
        Here { position: self.position(record), remaining: None }
    }

    /// The bytes of the record so far.
    #[folded]
    fn position(&mut self, record: &Progress) -> usize {
        self.start().wrapping_sub(record.origin)
    }

    /// Skips to a multiple for the field at `P`.
    #[folded]
    pub fn align_to<P: Declared>(&mut self, record: &Progress, multiple: u64) -> Result<(), Error> {
        let skip = padding_to(self.position(record), multiple, P::LABEL)?;
        self.zeros(usize::try_from(skip).unwrap_or(usize::MAX));
        self.reach::<P>(record, const { !P::FIELD.is_fixed() });
        Ok(())
    }

    /// Ends the record with all the remaining bytes, since the field at `P` has asked how many there are.
    /// Returns how many there were at that field.
    #[folded]
    pub fn remaining<P: Declared>(&mut self, record: &mut Progress, here: Here) -> Here {
        let size = self.position(record);
        record.taker = record.taker.or(Some((P::LABEL, self.position)));
        Here { remaining: Some(size.saturating_sub(here.position)), ..here }
    }

    /// Ends a list or a run of bytes that had `count` elements.
    #[folded]
    pub(crate) fn end_elements(&mut self, count: usize, cx: Context) -> Result<(), Error> {
        self.open_ended |= !matches!(cx.given, Given::Count(_));
        match cx.given {
            Given::Count(said) if said != count as u64 => {
                Err(Error::new(cx.label, Cause::WrongCount, [said, count as u64, 0]))
            }
            _ => Ok(()),
        }
    }

    /// Ends the element of a list that began at `start`, with `remaining` still to come.
    #[folded]
    pub(crate) fn end_element(&self, start: usize, remaining: usize, cx: Context) -> Result<(), Error> {
        if self.position == start && start != usize::MAX {
            return Err(Error::plain(cx.label, Cause::NoSize));
        }
        if self.open_ended && remaining != 0 { Err(Error::plain(cx.label, Cause::Swallows)) } else { Ok(()) }
    }

    /// Ends the record `T`. One that takes all the remaining bytes gets no padding, which it would take too.
    #[folded]
    pub fn end_record<T: Variable>(&mut self, record: &Progress) -> Result<(), Error> {
        self.open_ended = record.taker.is_some();
        match record.taker {
            Some((label, end)) if end != self.end() => return Err(Error::plain(label, Cause::Followed)),
            Some(_) => {}
            None => self.owed += padding(self.end().wrapping_sub(record.origin), const { T::RECORD.padded_to }),
        }
        Ok(())
    }
}

/// Refuses an optional field at `P` that is there although its `when` does not hold, or the reverse.
#[folded]
pub fn expect<P: Declared>(wanted: bool, present: bool) -> Result<(), Error> {
    if wanted == present { Ok(()) } else { Err(Error::new(P::LABEL, Cause::WrongPresence, [u64::from(wanted), 0, 0])) }
}

/// What an expression gives in `encode`, or `None` if it must wait for `self.remaining()`.
#[folded]
pub fn unless_unmeasured<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(error) if error.is_unmeasured() => Ok(None),
        result => result.map(Some),
    }
}

/// Refuses the `len` of a field at `P` that has been written without it, and has `size` bytes.
#[folded]
pub fn check_length<P: Declared>(bound: Bound, size: usize) -> Result<(), Error> {
    match bound {
        Bound::Len(room) if !bound.is(size) => Err(Error::new(P::LABEL, Cause::WrongLength, [room, size as u64, 0])),
        _ => Ok(()),
    }
}

/// Likewise its `count`.
#[folded]
pub fn check_count<P: Declared>(given: Given, count: usize) -> Result<(), Error> {
    Writer::<Stated>::dry().end_elements(count, Context::NOWHERE.given::<P>(given))
}
