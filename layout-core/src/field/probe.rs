//! Lets the derive ask whether a type has a layout, and go on with a stand-in where it has none.
//!
//! The compiler reports a missing impl anew in every accessor. With a stand-in there, one check reports it.

use core::marker::PhantomData;

/// `HasLayout::<T>::AS_FIELD` is whether `T` is a `Field`: an inherent const hides a trait's where it applies.
pub struct HasLayout<T: ?Sized>(PhantomData<T>);

/// The answers for a type that has no layout.
pub trait NoLayout {
    /// Whether it can be a field of fixed size.
    const AS_FIELD: bool = false;
    /// Whether it can be a variable field.
    const AS_PART: bool = false;
}

impl<T: ?Sized> NoLayout for HasLayout<T> {}

impl<T: super::Field> HasLayout<T> {
    /// It can.
    pub const AS_FIELD: bool = true;
}

/// Fails the build unless a type has a layout.
#[track_caller]
pub const fn require_layout(has_layout: bool, message: &str) {
    assert!(has_layout, "{}", message);
}

/// `T` if `YES`, and otherwise `StandIn`.
pub type Either<const YES: bool, T, StandIn> = <Answer<YES> as Choose<T, StandIn>>::Type;

/// A `bool` as a type.
pub struct Answer<const YES: bool>;

/// Chooses one of two types.
pub trait Choose<T: ?Sized, StandIn> {
    /// The chosen one.
    type Type;
}

impl<T, StandIn> Choose<T, StandIn> for Answer<true> {
    type Type = T;
}

impl<T: ?Sized, StandIn> Choose<T, StandIn> for Answer<false> {
    type Type = StandIn;
}
