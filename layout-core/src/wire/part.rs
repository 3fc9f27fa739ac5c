//! Where a value lies in its record.

use super::{Context, OwnedAs, Wire};
use crate::ByteOrder;
use crate::cast::{has_room, many, many_mut};
use crate::error::Error;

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

/// The distance to the next multiple of a power of two.
#[folded]
pub(crate) const fn padding(position: usize, align: usize) -> usize {
    position.wrapping_neg() & (align - 1)
}
