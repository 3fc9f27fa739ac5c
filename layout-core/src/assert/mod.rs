//! Assertions about layouts that fail the build, and `container_of!`.

mod extends;
mod macros;

pub use extends::{check_extends, check_same, check_starts_with};

use crate::layout::{Found, Layout, Place};
use crate::placement::text::fail_build;

/// The size and alignment of a description or of a plain Rust type.
#[derive(Clone, Copy)]
pub struct Outline {
    name: &'static str,
    size: u64,
    align: u64,
    /// A description without `abi` or `align` says nothing about its alignment.
    claims_align: bool,
}

/// Where a field of either lies, in bits.
#[derive(Clone, Copy)]
pub struct Stretch {
    owner: &'static str,
    path: &'static str,
    start: u64,
    len: u64,
    /// For a field that is no plain row of whole bytes, where its bits lie.
    spread: Option<Place>,
}

#[allow(missing_docs, reason = "each is one entry of an assertion")]
impl Outline {
    #[must_use]
    pub const fn of(layout: &Layout) -> Self {
        let claims_align = layout.abi.is_some() || layout.align > 1;
        Self { name: layout.name, size: layout.size as u64, align: layout.align as u64, claims_align }
    }

    #[must_use]
    pub const fn of_repr<T>(name: &'static str) -> Self {
        Self { name, size: size_of::<T>() as u64, align: align_of::<T>() as u64, claims_align: true }
    }

    #[track_caller]
    pub const fn check_size(self, expected: u64) {
        if self.size != expected {
            fail_build!("`{}` is {} bytes, expected {}", Text(self.name), Number(self.size), Number(expected));
        }
    }

    #[track_caller]
    pub const fn check_align(self, expected: u64) {
        if self.align != expected {
            fail_build!("`{}` has alignment {}, expected {}", Text(self.name), Number(self.align), Number(expected));
        }
    }

    #[track_caller]
    pub const fn check_same(self, other: Self) {
        if self.size != other.size {
            fail_build!(
                "`{}` is {} bytes, expected {} as in `{}`",
                Text(self.name),
                Number(self.size),
                Number(other.size),
                Text(other.name)
            );
        }
        if self.claims_align && other.claims_align && self.align != other.align {
            fail_build!(
                "`{}` has alignment {}, expected {} as in `{}`",
                Text(self.name),
                Number(self.align),
                Number(other.align),
                Text(other.name)
            );
        }
    }
}

/// The field at `path`, which must have one position for all data.
#[track_caller]
const fn locate(layout: &Layout, path: &str) -> Found {
    match layout.find(path) {
        Some(found) if found.fixed => found,
        Some(_) => fail_build!(
            "`{}.{}` has no fixed position, since it follows a field of variable size",
            Text(layout.name),
            Text(path)
        ),
        None => {
            fail_build!("`{}` has no field `{}`; a nested one is written `outer.inner`", Text(layout.name), Text(path))
        }
    }
}

#[allow(missing_docs, reason = "each is one entry of an assertion")]
impl Stretch {
    #[must_use]
    #[track_caller]
    pub const fn of(layout: &Layout, path: &'static str) -> Self {
        let found = locate(layout, path);
        let (place, len) = (found.place, found.bit_width * found.ty.leaves());
        let has_gaps = found.ty.leaves() > 1 && place.stride.unsigned_abs() != place.width * found.ty.step();
        let is_partial = (place.bit | place.width) % 8 != 0;
        let place = Place { big: place.big && is_partial, stride: if has_gaps { place.stride } else { 0 }, ..place };
        // Flags that fill whole bytes may be those bytes on the other side.
        let is_spread = has_gaps || (found.bit_offset | len) % 8 != 0;
        let spread = if is_spread { Some(extends::plain(place, found.ty)) } else { None };
        Self { owner: layout.name, path, start: found.bit_offset, len, spread }
    }

    /// The function is never called. It only names the field's type.
    #[must_use]
    pub const fn of_repr<T, F>(owner: &'static str, path: &'static str, offset: usize, _: fn(&T) -> *const F) -> Self {
        Self { owner, path, start: offset as u64 * 8, len: size_of::<F>() as u64 * 8, spread: None }
    }

    /// The offset of a field that starts at a byte.
    #[must_use]
    #[track_caller]
    pub const fn offset(self) -> usize {
        if self.start % 8 != 0 {
            fail_build!(
                "`{}.{}` is at bit {} of byte {}, so it has no offset in bytes; its bit is {}",
                Text(self.owner),
                Text(self.path),
                Number(self.start % 8),
                Number(self.start / 8),
                Number(self.start)
            );
        }
        (self.start / 8) as usize
    }

    #[track_caller]
    pub const fn check_offset(self, expected: u64) {
        if self.start % 8 != 0 {
            fail_build!(
                "`{}.{}` is at bit {} of byte {}, expected byte {}; to assert a bit, write `bit {}`",
                Text(self.owner),
                Text(self.path),
                Number(self.start % 8),
                Number(self.start / 8),
                Number(expected),
                Number(self.start)
            );
        } else if self.start / 8 != expected {
            fail_build!(
                "`{}.{}` is at byte {}, expected {}",
                Text(self.owner),
                Text(self.path),
                Number(self.start / 8),
                Number(expected)
            );
        }
    }

    #[track_caller]
    pub const fn check_bit(self, expected: u64) {
        if self.start != expected {
            fail_build!(
                "`{}.{}` is at bit {}, expected {}",
                Text(self.owner),
                Text(self.path),
                Number(self.start),
                Number(expected)
            );
        }
    }

    #[track_caller]
    pub const fn check_same(self, other: Self) {
        if self.start != other.start || self.len != other.len {
            let (unit, bits) =
                if (self.start | self.len | other.start | other.len) % 8 == 0 { ("byte", 8) } else { ("bit", 1) };
            fail_build!(
                "`{}.{}` is at {} {} with size {}, expected {} {} with size {} as `{}.{}` is",
                Text(self.owner),
                Text(self.path),
                Text(unit),
                Number(self.start / bits),
                Number(self.len / bits),
                Text(unit),
                Number(other.start / bits),
                Number(other.len / bits),
                Text(other.owner),
                Text(other.path)
            );
        }
        let is_alike = match (self.spread, other.spread) {
            (Some(a), Some(b)) => a.bit == b.bit && a.big == b.big && a.stride == b.stride,
            (a, b) => a.is_none() && b.is_none(),
        };
        if !is_alike {
            fail_build!(
                "`{}.{}` starts where `{}.{}` does, but has other bits: it differs in bit order or in `stride`",
                Text(self.owner),
                Text(self.path),
                Text(other.owner),
                Text(other.path)
            );
        }
    }
}
