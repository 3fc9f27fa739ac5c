//! The public macros. Those that assert go through the derive's crate, which can point at one entry.

/// Fails the build unless a type has this size, alignment and these offsets.
///
/// Each part is optional. A field is named by its path, in which flattened fields may be left out.
/// After `repr`, the type may be any Rust struct or union, such as one from `libc` or bindgen.
///
/// ```
/// use layout_core::{Overlay, assert_layout};
///
/// #[derive(Overlay)]
/// #[overlay(abi = sysv)]
/// struct Event {
///     kind: u8,
///     #[overlay(bits = 4)]
///     level: u8,
///     stamps: [u64; 2],
/// }
/// assert_layout!(Event, size = 24, align = 8, { level: bit 8, stamps: 8, stamps[1]: 16 });
///
/// #[repr(C)]
/// struct Plain { kind: u8, value: u32 }
/// assert_layout!(repr Plain, size = 8, { value: 4 });
/// ```
#[macro_export]
macro_rules! assert_layout {
    ($($input:tt)*) => { $crate::__private::assertion! { [$crate] layout $($input)* } };
}

/// Fails the build unless two types have the same size, and their fields the same offsets and sizes.
///
/// Either type may follow `repr`, as in [`assert_layout!`]. The list pairs a field of the first with
/// one of the second, and one name stands for both. Two descriptions need no list: then every
/// field must be in both, with the same name, position, type and byte order. With `repr` and no list,
/// no field is compared.
///
/// Alignments are compared too, unless one side is a description without `abi` or `align`.
///
/// ```
/// use layout_core::{Overlay, assert_same_layout};
///
/// #[repr(C)]
/// struct timespec { tv_sec: i64, tv_nsec: i64 }
///
/// #[derive(Overlay)]
/// #[overlay(abi = c)]
/// struct Timespec { sec: i64, nsec: i64 }
///
/// assert_same_layout!(Timespec, repr timespec, { sec: tv_sec, nsec: tv_nsec });
/// ```
#[macro_export]
macro_rules! assert_same_layout {
    ($($input:tt)*) => { $crate::__private::assertion! { [$crate] same $($input)* } };
}

/// Fails the build unless the first description starts with the fields of the second.
///
/// It may hold the second as its first field, flattened or not, or repeat its fields. As in C's
/// common initial sequence, a repeated field may have another name; if the name is there, though,
/// it must be in the same place.
///
/// ```
/// use layout_core::{Overlay, assert_starts_with};
///
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// struct Header { kind: u8, next: u16 }
///
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// struct Echo { header: Header, id: u16 }
///
/// assert_starts_with!(Echo, Header);
/// ```
#[macro_export]
macro_rules! assert_starts_with {
    ($($input:tt)*) => { $crate::__private::assertion! { [$crate] starts_with $($input)* } };
}

/// Fails the build unless all that the second description declares is in the first, unchanged.
///
/// The first may be larger, may put reserved fields and padding to use, and may add union members,
/// variants and enum values. It must keep each `len`, `count`, `when` and `tag`, and the size of a part
/// that no length bounds and that other fields follow.
///
/// It may change a `magic`, as a version number does, and a `require`, `default` or `access`. The
/// values of consts in expressions, and the elements of lists of variable records, are not compared.
/// `overlay diff` compares all of these.
///
/// ```
/// use layout_core::{Overlay, assert_extends};
///
/// #[derive(Overlay)]
/// #[overlay(endian = little)]
/// struct EventV1 { id: u16, _spare: u16 }
///
/// #[derive(Overlay)]
/// #[overlay(endian = little)]
/// struct EventV2 { id: u16, source: u16, stamp: u32 }
///
/// assert_extends!(EventV2, EventV1);
/// ```
#[macro_export]
macro_rules! assert_extends {
    ($($input:tt)*) => { $crate::__private::assertion! { [$crate] extends $($input)* } };
}

/// From a raw pointer to a field, the pointer to the record that holds it.
///
/// `container_of!(pointer, Foo, path)` gives a pointer to a `FooView`, and
/// `container_of!(pointer, repr Foo, path)` one to the Rust struct itself. It is `*const` or `*mut`
/// as the argument is.
///
/// The macro only subtracts. To use the result, the argument must really point to that field, and
/// must have been made from a pointer to the whole record: a reference to the field alone does not
/// give access to its neighbours.
///
/// ```
/// use layout_core::{Overlay, container_of};
///
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// struct Node { id: u16, link: [u8; 4] }
///
/// let node = NodeView::new().with_id(7);
/// let link = (&raw const node).wrapping_byte_add(2).cast::<[u8; 4]>();
/// assert_eq!(container_of!(link, Node, link), &raw const node);
/// ```
#[macro_export]
macro_rules! container_of {
    ($pointer:expr, repr $container:ty, $($path:tt)+) => {
        $pointer.wrapping_byte_sub($crate::__private::offset_of!($container, $($path)+)).cast::<$container>()
    };
    ($pointer:expr, $container:ty, $($path:tt)+) => {
        $pointer
            .wrapping_byte_sub($crate::__private::assertion! { [$crate] offset $container, $($path)+ })
            .cast::<<$container as $crate::FixedRecord>::View>()
    };
}
