//! Appends the parts of a record, checking that each agrees with the fields that describe it.

use super::{Bound, Context, Given, Variable, padding};
use crate::bits::Declared;
use crate::cast::{Plain, copy, has_room, many_mut, one_mut};
use crate::error::{Cause, Error, Label};

/// Firmware that never writes a longer part links no `memcpy`.
const SHORT: usize = 8;

/// The progress through one `encode`.
pub struct Writer<'a> {
    buffer: &'a mut [u8],
    is_dry: bool,
    position: usize,
    /// Padding that is owed, and that a `len` around it may leave out.
    owed: usize,
    /// Whether the last part takes all the bytes it is given, so that zeros after it would change it.
    open_ended: bool,
}

/// The progress through one record.
pub struct Progress {
    origin: usize,
    /// The first field that takes all the remaining bytes, and where the record must therefore end.
    taker: Option<(&'static Label, usize)>,
}

impl<'a> Writer<'a> {
    #[folded]
    pub(crate) fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, is_dry: false, position: 0, owed: 0, open_ended: false }
    }

    /// A writer that only counts.
    #[folded]
    pub(crate) fn dry() -> Self {
        Self { is_dry: true, ..Self::new(&mut []) }
    }

    #[folded]
    fn advance(&mut self, size: usize) -> Option<&mut [u8]> {
        let start = self.position;
        self.position = start.saturating_add(size);
        if self.is_dry || !has_room::<u8>(self.buffer.len(), start, size) {
            None
        } else {
            Some(many_mut(self.buffer, start, size))
        }
    }

    #[folded]
    fn zeros(&mut self, size: usize) {
        if size != 0 {
            if let Some(bytes) = self.advance(size) {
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
        let Some(room) = self.advance(bytes.len()) else { return };
        if bytes.len() > SHORT {
            return copy(room, bytes, 0);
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
        if let Some(room) = self.advance(size_of::<B>()) {
            *one_mut(room, 0) = *bytes;
        }
    }

    /// Appends the fixed fields of the run that starts with the field at `P`.
    #[folded]
    pub fn run<P: Declared, B: Plain>(&mut self, record: &Progress, bytes: &B) {
        self.align(record, const { P::FIELD.shared_align() });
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

    /// Refuses an optional field at `P` that is there although its `when` does not hold, or the reverse.
    #[folded]
    pub fn expect<P: Declared>(wanted: bool, present: bool) -> Result<(), Error> {
        if wanted == present {
            Ok(())
        } else {
            Err(Error::new(P::LABEL, Cause::WrongPresence, [u64::from(wanted), 0, 0]))
        }
    }
}
