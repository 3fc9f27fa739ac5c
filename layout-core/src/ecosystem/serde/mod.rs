//! `Serialize` and `Deserialize`.
//!
//! A format that people read gets a map of the fields, which loses no bit that `==` compares. Any other
//! gets a view's bytes or a word's integer. Users store both forms, so neither can change.

mod format;
mod read;
mod scalar;
mod whole;
mod write;

pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
pub use whole::deserialize;
pub use write::{serialize, serialize_record, unknown, variant};

#[doc(hidden)]
#[macro_export]
macro_rules! __implement_serde {
    (fixed [$($generics:tt)*] [$($clauses:tt)*] $ty:ty { $($log:tt)* }) => {
        $crate::__implement_serde!(@serialize [$($generics)*] $ty, [$($clauses)*] |__this, __out| {
            $crate::__private::serde::serialize(__this, __out)
        });
        impl<'__de, $($generics)*> $crate::__private::serde::Deserialize<'__de> for $ty where $($clauses)* {
            #[inline]
            fn deserialize<__D: $crate::__private::serde::Deserializer<'__de>>(
                __input: __D,
            ) -> $crate::__private::Result<Self, __D::Error> {
                $crate::__private::serde::deserialize(__input)
            }
        }
    };
    (variable [$($generics:tt)*] [$($clauses:tt)*] $ty:ty { $item:ty, $order:ty }) => {
        $crate::__implement_serde!(@serialize [$($generics)*] $ty, [$($clauses)*] |__this, __out| {
            let __record = $crate::__private::parsed(__this, __this.marks);
            $crate::__private::serde::serialize_record::<$item, $order, _>(__record, __out)
        });
    };
    (tagged [$($generics:tt)*] [$($clauses:tt)*] $ty:ty { $unknown:ident $rest:ident [$($unit:ident $unit_name:tt)*] [$($holder:ident $name:tt $payload:ty,)*] }) => {
        $crate::__implement_serde!(
            @serialize [$($generics)*] $ty, [$(for<'__x> $payload: $crate::__private::serde::Serialize,)* $($clauses)*] |__this, __out| {
                match __this {
                    $(Self::$unit => $crate::__private::serde::variant::<(), _>($unit_name, $crate::__private::None, __out),)*
                    $(Self::$holder(__payload) => {
                        $crate::__private::serde::variant($name, $crate::__private::Some(__payload), __out)
                    })*
                    Self::$unknown { $rest: __rest, .. } => {
                        $crate::__private::serde::variant("Unknown", $crate::__private::Some(__rest), __out)
                    }
                }
            }
        );
    };
    (@serialize [$($generics:tt)*] $ty:ty, [$($bounds:tt)*] |$this:ident, $out:ident| $body:block) => {
        impl<$($generics)*> $crate::__private::serde::Serialize for $ty where $($bounds)* {
            #[inline]
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                $out: __S,
            ) -> $crate::__private::Result<<__S as $crate::__private::serde::Serializer>::Ok, __S::Error> {
                let $this = self;
                $body
            }
        }
    };
}
