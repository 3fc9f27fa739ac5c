//! The traits of other crates, each behind the feature of that crate's name.
//!
//! The orphan rule keeps this crate from implementing them for all views at once. So where a feature is
//! on, the derive hands each generated type to `__integrate`, and that to the feature's own macro.

#[cfg(feature = "arbitrary")]
pub mod arbitrary;
#[cfg(feature = "arbitrary-int")]
mod arbitrary_int;
#[cfg(feature = "defmt")]
pub mod defmt;
#[cfg(feature = "serde")]
pub mod serde;
#[cfg(any(feature = "arbitrary", feature = "serde"))]
mod verify;

/// Implements the traits of every feature that is on, for one generated type.
#[doc(hidden)]
#[macro_export]
macro_rules! __integrate {
    ($($type:tt)*) => {
        $crate::__implement_arbitrary! { $($type)* }
        $crate::__implement_defmt! { $($type)* }
        $crate::__implement_serde! { $($type)* }
    };
}

#[cfg(not(feature = "arbitrary"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __implement_arbitrary {
    ($($type:tt)*) => {};
}

#[cfg(not(feature = "defmt"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __implement_defmt {
    ($($type:tt)*) => {};
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __implement_serde {
    ($($type:tt)*) => {};
}
