//! Data that lies elsewhere, at an offset that a record gives.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use crate::ByteOrder;
use crate::bits::Lens;
use crate::error::{Cause, Error, Label, attempt};
use crate::variable::Reader;
use crate::wire::{Bound, Context, Given, Part, Wire, cut, cut_mut};

/// The type of a field with `offset`: a `T` that lies elsewhere. It takes no room, and holds nothing.
///
/// The field's getter returns a [`FarRef`]. Lifetimes inside `T` are placeholders, since the result borrows from the
/// region that the caller names.
///
/// ```
/// use layout_core::{Far, Overlay};
///
/// #[derive(Overlay)]
/// #[overlay(endian = little)]
/// struct Entry {
///     start: u8,
///     size: u8,
///     #[overlay(offset = start, len = size)]
///     name: Far<&'static str>,
/// }
///
/// let file = b"\x03\x02.hi.";
/// assert_eq!(Entry::view(file)?.name().view(file)?, "hi");
/// assert_eq!(Entry::SIZE, 2);
/// # Ok::<(), layout_core::Error>(())
/// ```
pub struct Far<T>(PhantomData<fn() -> T>);

impl<T> Far<T> {
    /// The marker, for the annotated struct.
    #[must_use]
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<T> Default for Far<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Far<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Far<T> {}

impl<T> PartialEq for Far<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Far<T> {}

impl<T> Hash for Far<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<T> Debug for Far<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Far")
    }
}

/// Marks the type of a field with `offset`.
#[diagnostic::on_unimplemented(
    message = "a field with `offset` is a `Far<T>`, but this is `{Self}`",
    note = "for a constant place inside the record, write `at = N`"
)]
pub trait Pointing {
    /// What stands for it in its record.
    type Marker;
    /// What it points at.
    type Target;
    /// The marker.
    const NEW: Self;
}

impl<T> Pointing for Far<T> {
    type Marker = ();
    type Target = T;
    const NEW: Self = Self::new();
}

/// Whether a `Far` with `when` is there. If the condition fails it is, and returns the error.
#[folded]
pub fn is_pointing(condition: impl FnOnce() -> Result<bool, Error>) -> bool {
    condition().unwrap_or(true)
}

/// What the record's expressions say of the target: its offset, its bound, its count or tag, and its arguments.
pub type Aim<A> = (u64, Bound, Given, A);

/// Checks the target at the front of a reader.
type Find<M, A> = fn(&mut Reader<'_>, Bound, Given, A) -> Result<Part<M>, Error>;

/// What the getter of a [`Far`] returns: where a `T` lies, in a region that is yet to be named.
///
/// It borrows nothing. `O` is the byte order, and `A` the values that `T` is given.
pub struct FarRef<T: Wire, O, A = ()> {
    aim: Result<Aim<A>, Error>,
    label: &'static Label,
    find: Find<T::Marks, A>,
    order: PhantomData<fn() -> O>,
}

/// The getter of a [`Far`].
#[folded]
pub fn far<T: Wire, O, A>(
    at: &Lens,
    aim: impl FnOnce() -> Result<Aim<A>, Error>,
    find: Find<T::Marks, A>,
) -> FarRef<T, O, A> {
    FarRef { aim: aim(), label: at.label, find, order: PhantomData }
}

impl<T: Wire, O: ByteOrder, A: Copy> FarRef<T, O, A> {
    /// Where the target starts in its region.
    ///
    /// # Errors
    ///
    /// If one of the field's expressions failed.
    #[folded]
    pub fn offset(&self) -> Result<u64, Error> {
        Ok(attempt!(self.aim).0)
    }

    #[folded]
    fn locate(&self, region: &[u8]) -> Result<(usize, Part<T::Marks>), Error> {
        let (offset, bound, given, args) = attempt!(self.aim);
        if offset > region.len() as u64 {
            return Err(Error::new(self.label, Cause::PastRegion, [offset, region.len() as u64, 0]));
        }
        let (start, find) = (offset as usize, self.find);
        let part = Reader::read(
            cut(region, start).1,
            Context::at(self.label),
            #[inline(always)]
            |reader| find(reader, bound, given, args),
        );
        Ok((start, attempt!(part, |error| error.beyond(self.label, start))))
    }

    /// The target, checked as a field would be.
    ///
    /// # Errors
    ///
    /// If an expression failed, the offset is past the region's end, or `view` would refuse what lies there.
    #[folded]
    pub fn view<'a>(&self, region: &'a [u8]) -> Result<T::Ref<'a, O>, Error> {
        let (start, part) = attempt!(self.locate(region));
        Ok(part.open::<T, O>(cut(region, start).1))
    }

    /// The target, for changing.
    ///
    /// # Errors
    ///
    /// As for [`view`](Self::view).
    #[folded]
    pub fn view_mut<'a>(&self, region: &'a mut [u8]) -> Result<T::Mut<'a, O>, Error> {
        let (start, part) = attempt!(self.locate(region));
        Ok(part.open_mut::<T, O>(cut_mut(region, start).1))
    }
}

impl<T: Wire, O, A: Copy> Clone for FarRef<T, O, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Wire, O, A: Copy> Copy for FarRef<T, O, A> {}

impl<T: Wire, O: ByteOrder, A: Copy> Debug for FarRef<T, O, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FarRef").field("offset", &self.offset()).finish()
    }
}
