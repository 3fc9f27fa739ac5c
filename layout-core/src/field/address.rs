//! The value of a pointer field.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ptr::{self, NonNull};

/// What a `*const T` or `*mut T` field is read and written as.
///
/// Bytes cannot carry a pointer's provenance, so converting from a pointer exposes it, and
/// converting back picks it up again, as a cast through `usize` does.
///
/// ```
/// use layout_core::Address;
///
/// let number = 7_u32;
/// let address = Address::from(&raw const number);
/// assert_eq!(address.as_ptr(), &raw const number);
/// assert!(Address::<u32>::NULL.is_null());
/// ```
#[repr(transparent)]
pub struct Address<T>(usize, PhantomData<fn() -> T>);

impl<T> Address<T> {
    /// The null pointer.
    pub const NULL: Self = Self::new(0);

    /// The address with this number.
    #[must_use]
    pub const fn new(address: usize) -> Self {
        Self(address, PhantomData)
    }

    /// The number.
    #[must_use]
    pub const fn get(self) -> usize {
        self.0
    }

    /// Whether it is 0.
    #[must_use]
    pub const fn is_null(self) -> bool {
        self.0 == 0
    }

    /// The same address, as that of a `U`.
    #[must_use]
    pub const fn cast<U>(self) -> Address<U> {
        Address::new(self.0)
    }

    /// The pointer.
    #[must_use]
    pub fn as_ptr(self) -> *const T {
        ptr::with_exposed_provenance(self.0)
    }

    /// The pointer, for writing.
    #[must_use]
    pub fn as_mut_ptr(self) -> *mut T {
        ptr::with_exposed_provenance_mut(self.0)
    }
}

impl<T> From<*const T> for Address<T> {
    fn from(pointer: *const T) -> Self {
        Self::new(pointer.expose_provenance())
    }
}

impl<T> From<*mut T> for Address<T> {
    fn from(pointer: *mut T) -> Self {
        Self::new(pointer.expose_provenance())
    }
}

impl<T> From<NonNull<T>> for Address<T> {
    fn from(pointer: NonNull<T>) -> Self {
        pointer.as_ptr().into()
    }
}

impl<T> From<Address<T>> for *const T {
    fn from(address: Address<T>) -> Self {
        address.as_ptr()
    }
}

impl<T> From<Address<T>> for *mut T {
    fn from(address: Address<T>) -> Self {
        address.as_mut_ptr()
    }
}

impl<T> Clone for Address<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Address<T> {}

impl<T> Default for Address<T> {
    fn default() -> Self {
        Self::NULL
    }
}

impl<T> PartialEq for Address<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Address<T> {}

impl<T> PartialOrd for Address<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Address<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> Hash for Address<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Address<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#x}", self.0)
    }
}
