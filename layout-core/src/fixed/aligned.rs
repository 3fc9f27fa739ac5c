//! A view with its record's alignment.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut};

use crate::View;

/// A view that has the alignment `ALIGN` of its record, for FFI and DMA. It dereferences to the view.
///
/// ```
/// use layout_core::{Aligned, Overlay};
///
/// #[derive(Overlay)]
/// #[overlay(endian = little, align = 16)]
/// struct Descriptor { address: u64, len: u32, flags: u32 }
///
/// let mut ring = [Aligned::new(DescriptorView::new()); 4];
/// ring[1].set_len(1500);
/// assert_eq!(ring[1].as_ptr().addr() % 16, 0);
/// ```
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Aligned<V: View> {
    align: [V::Align; 0],
    view: V,
}

impl<V: View> Aligned<V> {
    /// Aligns a view.
    #[must_use]
    pub const fn new(view: V) -> Self {
        Self { align: [], view }
    }

    /// The view.
    #[must_use]
    pub const fn into_inner(self) -> V {
        self.view
    }

    /// A pointer to the first byte.
    #[must_use]
    pub const fn as_ptr(&self) -> *const V {
        &raw const self.view
    }

    /// A pointer to the first byte, for writing.
    #[must_use]
    pub const fn as_mut_ptr(&mut self) -> *mut V {
        &raw mut self.view
    }
}

impl<V: View> Deref for Aligned<V> {
    type Target = V;

    fn deref(&self) -> &V {
        &self.view
    }
}

impl<V: View> DerefMut for Aligned<V> {
    fn deref_mut(&mut self) -> &mut V {
        &mut self.view
    }
}

impl<V: View> From<V> for Aligned<V> {
    fn from(view: V) -> Self {
        Self::new(view)
    }
}

impl<V: View> Default for Aligned<V> {
    fn default() -> Self {
        Self::new(V::NEW)
    }
}

impl<V: View> PartialEq for Aligned<V> {
    fn eq(&self, other: &Self) -> bool {
        self.view == other.view
    }
}

impl<V: View> Eq for Aligned<V> {}

impl<V: View> Hash for Aligned<V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.view.hash(state);
    }
}

impl<V: View> Debug for Aligned<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.view.fmt(f)
    }
}

/// Turns a number into a type of that alignment.
pub trait Alignment {
    /// A type of no size.
    type Type: Copy;
}

/// The number.
pub struct Align<const N: usize>;

macro_rules! alignments {
    ($($bytes:literal)*) => {$(
        const _: () = {
            #[derive(Clone, Copy)]
            #[repr(align($bytes))]
            pub struct Marker;

            impl Alignment for Align<$bytes> {
                type Type = Marker;
            }
        };
    )*};
}

alignments!(1 2 4 8 16 32 64 128 256 512 1024 2048 4096);
#[cfg(not(target_pointer_width = "16"))]
alignments!(8192 16384 32768 65536 131072 262144 524288 1048576 2097152);
