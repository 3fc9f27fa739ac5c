//! Where a value lies in its record.

use super::{Context, Given, OwnedAs, Wire};
use crate::ByteOrder;
use crate::bits::Lens;
use crate::cast::{has_room, many, many_mut};
use crate::error::{Cause, Error, Label};

/// The bytes of one value, and where its parts lie.
#[derive(Clone, Copy)]
pub struct Parsed<'a, M> {
    /// Exactly its bytes.
    pub bytes: &'a [u8],
    /// What `parse` noted.
    pub marks: M,
}

/// Where a value lies in its record, and where its own parts do.
#[derive(Clone, Copy)]
pub struct Part<M> {
    pub(crate) start: usize,
    pub(crate) size: usize,
    pub(crate) marks: M,
}

impl<M: Copy> Part<M> {
    /// It always is. `Reader` has made this very test, so the optimiser drops it, and with it any panic.
    #[inline(always)]
    fn is_inside(self, record: &[u8]) -> bool {
        has_room::<u8>(record.len(), self.start, self.size)
    }

    /// What `parse` noted.
    #[folded]
    pub fn marks(self) -> M {
        self.marks
    }

    /// The value, in the bytes of its record.
    #[folded]
    pub fn of(self, record: &[u8]) -> Parsed<'_, M> {
        let bytes = if self.is_inside(record) { many(record, self.start, self.size) } else { &[] };
        Parsed { bytes, marks: self.marks }
    }

    /// The value's bytes, for writing.
    #[folded]
    pub fn bytes_mut(self, record: &mut [u8]) -> &mut [u8] {
        if self.is_inside(record) { many_mut(record, self.start, self.size) } else { &mut [] }
    }

    /// Lends the value.
    #[folded]
    pub fn open<T: Wire<Marks = M>, O: ByteOrder>(self, record: &[u8]) -> T::Ref<'_, O> {
        T::open(self.of(record).bytes, self.marks)
    }

    /// Lends an optional value. Having a `None` to give, it needs no panic for bytes that are too few.
    #[folded]
    pub fn open_optional<T: Wire<Marks = M>, O: ByteOrder>(self, record: &[u8]) -> Option<T::Ref<'_, O>> {
        let bytes = self.of(record).bytes;
        if bytes.len() < T::HEAD { None } else { Some(T::open(bytes, self.marks)) }
    }

    /// Lends an optional value for changing.
    #[folded]
    pub fn open_optional_mut<T: Wire<Marks = M>, O: ByteOrder>(self, record: &mut [u8]) -> Option<T::Mut<'_, O>> {
        let bytes = self.bytes_mut(record);
        if bytes.len() < T::HEAD { None } else { Some(T::open_mut(bytes, self.marks)) }
    }

    /// Lends the value for changing.
    #[folded]
    pub fn open_mut<T: Wire<Marks = M>, O: ByteOrder>(self, record: &mut [u8]) -> T::Mut<'_, O> {
        T::open_mut(self.bytes_mut(record), self.marks)
    }

    /// The owned form of the value.
    #[folded]
    pub fn own<'a, T: OwnedAs<'a, M>, O: ByteOrder>(self, record: &'a [u8], cx: Context) -> Result<T, Error> {
        T::own::<O>(self.of(record), cx)
    }
}

/// What `self.position()` and `self.remaining()` give at one field.
#[derive(Clone, Copy)]
pub struct Here {
    /// The bytes of the record before it.
    pub position: usize,
    /// `encode` knows this only once it has measured the record.
    pub(crate) remaining: Option<usize>,
}

impl Here {
    /// `self.remaining()`
    #[folded]
    pub fn remaining(self, label: &'static Label) -> Result<usize, Error> {
        self.remaining.ok_or_else(|| Error::plain(label, Cause::Unmeasured))
    }

    /// That of the field at `at`, in the run that ends here and has `size` bytes.
    #[folded]
    #[must_use]
    pub fn in_run(self, size: usize, at: &Lens) -> Self {
        let back = size.wrapping_sub(at.offset());
        Self {
            position: self.position.wrapping_sub(back),
            remaining: self.remaining.map(|left| left.wrapping_add(back)),
        }
    }
}

/// Which bytes a variable field may take.
#[derive(Clone, Copy)]
pub enum Bound {
    /// As many as it needs.
    Own,
    /// Exactly this many.
    Len(u64),
    /// All but this many at the end.
    Rest(usize),
}

impl Bound {
    /// Whether it states this size.
    #[folded]
    pub(crate) const fn is(self, size: usize) -> bool {
        matches!(self, Self::Len(room) if room == size as u64)
    }

    /// What a codec is told of it.
    #[folded]
    #[must_use]
    pub const fn room(self) -> Given {
        if let Self::Len(room) = self { Given::Room(room) } else { Given::Nothing }
    }
}

/// The distance to the next multiple of an `align_to`.
#[folded]
pub(crate) fn padding_to(position: usize, multiple: u64, label: &'static Label) -> Result<u64, Error> {
    if multiple.is_power_of_two() {
        return Ok((position as u64).wrapping_neg() & (multiple - 1));
    }
    let past = (position as u64).checked_rem(multiple).ok_or_else(|| Error::plain(label, Cause::DivisionByZero))?;
    Ok(if past == 0 { 0 } else { multiple - past })
}

/// The distance to the next multiple of a power of two.
#[folded]
pub(crate) const fn padding(position: usize, align: usize) -> usize {
    position.wrapping_neg() & (align - 1)
}
