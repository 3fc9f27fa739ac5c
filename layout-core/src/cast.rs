//! Casts between bytes and the types that are nothing but bytes.
//!
//! Every `unsafe` block that views rely on is in this file. They use plain casts, since an unoptimised build
//! would call the standard library's helpers, and each of those its own checks.

use core::ops::{Deref, DerefMut};
use core::ptr::{slice_from_raw_parts, slice_from_raw_parts_mut};

/// A type whose every byte can be read.
///
/// # Safety
///
/// The type has no padding, no pointers and no interior mutability, and zero bytes are a value of it.
pub unsafe trait Readable: Copy {}

/// A [`Readable`] type that any bytes are a value of.
///
/// # Safety
///
/// Every bit pattern of the type's size is a valid value.
pub unsafe trait Plain: Readable {}

macro_rules! plain_numbers {
    ($($ty:ty)*) => {$(
        // SAFETY: a primitive number is initialised bytes and nothing else.
        unsafe impl Readable for $ty {}
        // SAFETY: every bit pattern is a number.
        unsafe impl Plain for $ty {}
    )*};
}
plain_numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

// SAFETY: `()` has no bytes.
unsafe impl Readable for () {}
// SAFETY: likewise.
unsafe impl Plain for () {}
// SAFETY: a `bool` is one initialised byte, and zero is `false`.
unsafe impl Readable for bool {}
// SAFETY: an array is its elements, with nothing between them.
unsafe impl<T: Readable, const N: usize> Readable for [T; N] {}
// SAFETY: an array is valid when each of its elements is.
unsafe impl<T: Plain, const N: usize> Plain for [T; N] {}

/// As many bytes as `A` and `B` together. It is how a size is written that depends on a parameter.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Pair<A: Plain, B: Plain>(A, B);

/// As many bytes as the larger of `A` and `B`.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub union Wider<A: Plain, B: Plain> {
    first: A,
    second: B,
}

// SAFETY: being packed, it is its two `Readable` fields with nothing between or after them.
unsafe impl<A: Plain, B: Plain> Readable for Pair<A, B> {}
// SAFETY: it is valid when both fields are.
unsafe impl<A: Plain, B: Plain> Plain for Pair<A, B> {}
// SAFETY: being packed, it is as large as its larger member, which has no padding. The members are private and
// never named, so a value is only ever made from bytes that are all initialised.
unsafe impl<A: Plain, B: Plain> Readable for Wider<A, B> {}
// SAFETY: any bytes are a value of either member.
unsafe impl<A: Plain, B: Plain> Plain for Wider<A, B> {}

/// Lets generated code pass a pair wherever it passes an array of bytes.
impl<A: Plain, B: Plain> Deref for Pair<A, B> {
    type Target = [u8];

    #[folded]
    fn deref(&self) -> &[u8] {
        bytes_of(self)
    }
}

impl<A: Plain, B: Plain> DerefMut for Pair<A, B> {
    #[folded]
    fn deref_mut(&mut self) -> &mut [u8] {
        bytes_of_mut(self)
    }
}

/// Declares a type with parameters that is nothing but its field `$field`, as `__declare_view` does one without.
#[doc(hidden)]
#[macro_export]
macro_rules! __declare_generic {
    (
        $(#[doc = $doc:expr])* $vis:vis struct $name:ident [$($declared:tt)*] [$($generics:tt)*] [$($arguments:tt)*]
        where [$($bounds:tt)*] { $marker:ty, $field:ident: $storage:ty }
    ) => {
        $(#[doc = $doc])*
        #[repr(transparent)]
        #[allow(dead_code, deprecated, non_camel_case_types, private_bounds, private_interfaces, clippy::all, clippy::pedantic)]
        $vis struct $name<$($declared)*> where $($bounds)* {
            order: $crate::__private::PhantomData<$marker>,
            $field: <$storage as $crate::__private::OnlyPlain>::Itself,
        }
        #[allow(deprecated, clippy::all, clippy::pedantic)]
        // SAFETY: the struct above is transparent over a type that `OnlyPlain` shows to be `Plain`.
        unsafe impl<$($generics)*> $crate::__private::Readable for $name<$($arguments)*> where $($bounds)* {}
        #[allow(deprecated, clippy::all, clippy::pedantic)]
        // SAFETY: likewise; neither a view nor a word promises anything about what its bytes hold.
        unsafe impl<$($generics)*> $crate::__private::Plain for $name<$($arguments)*> where $($bounds)* {}
    };
}

/// Names a type only if it is [`Plain`].
pub trait OnlyPlain {
    /// The type.
    type Itself: Plain;
}

impl<T: Plain> OnlyPlain for T {
    type Itself = T;
}

/// Declares a view, so that its `unsafe impl`s cannot be parted from the definition they rest on.
#[doc(hidden)]
#[macro_export]
macro_rules! __declare_view {
    ($(#[doc = $doc:expr])* $vis:vis struct $name:ident $(<$order:ident>)? [$size:expr] $(zerocopy $path:tt)?) => {
        $(#[doc = $doc])*
        $(
            #[derive(
                $crate::zerocopy::FromBytes, $crate::zerocopy::IntoBytes, $crate::zerocopy::KnownLayout,
                $crate::zerocopy::Immutable, $crate::zerocopy::Unaligned,
            )]
            #[zerocopy(crate = $path)]
        )?
        #[repr(transparent)]
        #[allow(dead_code, deprecated, non_camel_case_types)]
        $vis struct $name $(<$order>)? {
            $(order: $crate::__private::PhantomData<$order>,)?
            bytes: [$crate::__private::primitive::u8; $size],
        }
        // SAFETY: the struct above is transparent over an array of bytes.
        unsafe impl $(<$order: $crate::ByteOrder>)? $crate::__private::Readable for $name $(<$order>)? {}
        // SAFETY: likewise; a view promises nothing about what its bytes hold.
        unsafe impl $(<$order: $crate::ByteOrder>)? $crate::__private::Plain for $name $(<$order>)? {}
    };
}

/// Declares a word's type, as `__declare_view` does a view.
#[doc(hidden)]
#[macro_export]
macro_rules! __declare_word {
    ($(#[doc = $doc:expr])* $vis:vis struct $name:ident($int:ident)) => {
        $(#[doc = $doc])*
        #[repr(transparent)]
        #[allow(dead_code, non_camel_case_types)]
        $vis struct $name {
            bits: $crate::__private::primitive::$int,
        }
        // SAFETY: the struct is transparent over a primitive type, and the bound shows it `Plain`.
        unsafe impl $crate::__private::Readable for $name where $crate::__private::primitive::$int: $crate::__private::Plain {}
        // SAFETY: likewise; no `unsafe` code relies on the bits above a word's width being zero.
        unsafe impl $crate::__private::Plain for $name {}
    };
}

/// Declares a public wrapper of `[u8; N]` that any bytes are a value of.
macro_rules! declare_bytes {
    ($(#[$attribute:meta])* pub struct $name:ident<const N: usize>([u8; N]);) => {
        $(#[$attribute])*
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name<const N: usize>([u8; N]);
        #[allow(unsafe_code)]
        // SAFETY: the struct above is transparent over an array of bytes.
        unsafe impl<const N: usize> $crate::cast::Readable for $name<N> {}
        #[allow(unsafe_code)]
        // SAFETY: likewise; it promises nothing about what they hold.
        unsafe impl<const N: usize> $crate::cast::Plain for $name<N> {}
    };
}
pub(crate) use declare_bytes;

/// The value of type `B` that has the bytes of `value`.
#[folded]
pub const fn reinterpret<A: Readable, B: Plain>(value: A) -> B {
    #[repr(C)]
    union Both<A: Copy, B: Copy> {
        from: A,
        to: B,
    }
    if const { size_of::<A>() != size_of::<B>() } {
        out_of_bounds();
    }
    // SAFETY: the bytes read must be initialised and a valid `B`. The sizes are equal, `Readable`
    // makes all of `value` initialised, and `Plain` makes any bytes a `B`.
    unsafe { Both { from: value }.to }
}

/// The value whose bytes are all zero.
#[folded]
#[must_use]
pub const fn zeroed<T: Readable>() -> T {
    // SAFETY: zero bytes must be a valid `T`, which `Readable` promises.
    unsafe { core::mem::zeroed() }
}

/// The bytes of a value.
#[folded]
pub const fn bytes_of<T: Readable>(value: &T) -> &[u8] {
    // SAFETY: the bytes must be initialised and unchanging while borrowed, which `Readable`
    // promises. The slice covers exactly `*value` and keeps its lifetime.
    unsafe { &*slice_from_raw_parts(value as *const T as *const u8, size_of::<T>()) }
}

/// The bytes of a value, for writing.
#[folded]
pub const fn bytes_of_mut<T: Plain>(value: &mut T) -> &mut [u8] {
    // SAFETY: as in `bytes_of`; and whatever is written leaves a valid `T`, as `Plain` promises.
    unsafe { &mut *slice_from_raw_parts_mut(value as *mut T as *mut u8, size_of::<T>()) }
}

/// Whether `count` values of `T` lie at `offset` in `len` bytes, at any address.
#[folded]
pub(crate) const fn has_room<T>(len: usize, offset: usize, count: usize) -> bool {
    const { assert!(align_of::<T>() == 1) };
    let size = if const { size_of::<T>() == 1 } { count } else { count.saturating_mul(size_of::<T>()) };
    let (end, wrapped) = offset.overflowing_add(size);
    !wrapped && end <= len
}

/// Whether one `T` lies at `offset`, at any address. It is small enough to be inlined in every build.
#[inline(always)]
pub(crate) const fn has_one<T>(bytes: &[u8], offset: usize) -> bool {
    const { assert!(align_of::<T>() == 1) };
    offset <= const { usize::MAX - size_of::<T>() } && offset + const { size_of::<T>() } <= bytes.len()
}

/// Reached only through a wrong hand-written implementation of the hidden traits.
#[cold]
#[folded]
pub(crate) const fn out_of_bounds() -> ! {
    panic!("a field lies outside its record")
}

/// `count` values at `offset`. Callers have checked the length, so the check here folds away.
#[folded]
pub const fn many<T: Plain>(bytes: &[u8], offset: usize, count: usize) -> &[T] {
    if !has_room::<T>(bytes.len(), offset, count) {
        out_of_bounds();
    }
    // SAFETY: `has_room` has shown the range to be inside `bytes` and `T` to have alignment 1.
    // `Plain` makes these bytes valid values that cannot be changed through `&`.
    unsafe { &*slice_from_raw_parts((bytes as *const [u8] as *const u8).add(offset) as *const T, count) }
}

/// Like [`many`], for writing.
#[folded]
pub const fn many_mut<T: Plain>(bytes: &mut [u8], offset: usize, count: usize) -> &mut [T] {
    if !has_room::<T>(bytes.len(), offset, count) {
        out_of_bounds();
    }
    // SAFETY: as in `many`; and a `T` has no padding, so writing one leaves `bytes` initialised.
    unsafe { &mut *slice_from_raw_parts_mut((bytes as *mut [u8] as *mut u8).add(offset) as *mut T, count) }
}

/// The value at `offset`.
#[folded]
pub const fn one<T: Plain>(bytes: &[u8], offset: usize) -> &T {
    if !has_one::<T>(bytes, offset) {
        out_of_bounds();
    }
    // SAFETY: as in `many`, whose checks these are for one value.
    unsafe { &*(bytes as *const [u8] as *const u8).add(offset).cast() }
}

/// The value at `offset`, for writing.
#[folded]
pub const fn one_mut<T: Plain>(bytes: &mut [u8], offset: usize) -> &mut T {
    if !has_one::<T>(bytes, offset) {
        out_of_bounds();
    }
    // SAFETY: as in `many_mut`, whose checks these are for one value.
    unsafe { &mut *(bytes as *mut [u8] as *mut u8).add(offset).cast() }
}

/// The value at `offset`, which `view` has found to be there. Where the optimiser cannot see that, a small
/// value falls back on zeros, so that no path to a panic is left.
#[folded]
pub const fn one_or_zeros<T: Plain>(bytes: &[u8], offset: usize) -> &T {
    const ZEROS: &[u8] = &[0; 128];
    if !has_one::<T>(bytes, offset) && const { size_of::<T>() <= ZEROS.len() } {
        one(ZEROS, 0)
    } else {
        one(bytes, offset)
    }
}

/// A type that is stored as an integer of its own size: a number or a word.
pub trait Primitive: Plain + 'static {
    /// Whether it has a sign.
    const SIGNED: bool = false;
    /// An array of as many bytes as it takes in a record.
    type Bytes: Plain + 'static;
}

/// `copy_from_slice`, which is not const in Rust 1.85.
#[folded]
pub(crate) const fn copy(to: &mut [u8], from: &[u8], offset: usize) {
    let mut index = 0;
    while index < to.len() {
        to[index] = *one(from, offset + index);
        index += 1;
    }
}

/// The bytes as text, if they are all ASCII. For short text this is much quicker than a check of UTF-8.
#[folded]
pub(crate) fn ascii(bytes: &[u8]) -> Option<&str> {
    // The last word overlaps those before it, so that no byte is left over.
    let all = match (bytes.last_chunk(), bytes.first_chunk().zip(bytes.last_chunk())) {
        (Some(last), _) => {
            let (mut all, mut rest) = (u64::from_ne_bytes(*last), bytes);
            while let Some((word, later @ [_, ..])) = rest.split_first_chunk() {
                (all, rest) = (all | u64::from_ne_bytes(*word), later);
            }
            all
        }
        (_, Some((first, last))) => (u32::from_ne_bytes(*first) | u32::from_ne_bytes(*last)).into(),
        _ => (0..3).fold(0, |all, index| all | u64::from(bytes.get(index).copied().unwrap_or(0))),
    };
    // SAFETY: every byte has gone into `all`, so none has its top bit set, and ASCII is UTF-8.
    (all & 0x8080_8080_8080_8080 == 0).then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
}

/// The first `size` bytes and the rest, if there are so many.
#[folded]
pub(crate) const fn halves(bytes: &[u8], size: usize) -> Option<(&[u8], &[u8])> {
    if size > bytes.len() {
        return None;
    }
    let start = bytes as *const [u8] as *const u8;
    // SAFETY: `size` is at most the length, so both halves lie inside `bytes`, whose lifetime they keep.
    Some(unsafe { (&*slice_from_raw_parts(start, size), &*slice_from_raw_parts(start.add(size), bytes.len() - size)) })
}
