//! Byte order, as a value and as a type.

use zerocopy::U16;

/// A byte order known at run time. [`with_endian!`](crate::with_endian) turns it into a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Endian {
    /// The most significant byte comes first.
    Big,
    /// The least significant byte comes first.
    Little,
}

impl Endian {
    /// The order of the target being built for.
    pub const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };

    /// The value that the type `E` stands for.
    #[must_use]
    pub const fn of<E: ByteOrder>() -> Self {
        match U16::<E>::new(1).to_bytes() {
            [0, _] => Self::Big,
            _ => Self::Little,
        }
    }

    /// Whether this is [`Endian::Big`].
    #[must_use]
    pub const fn is_big(self) -> bool {
        matches!(self, Self::Big)
    }
}

/// A byte order as a type: [`BigEndian`](crate::BigEndian) or [`LittleEndian`](crate::LittleEndian).
pub trait ByteOrder: zerocopy::ByteOrder + 'static {}

impl<E: zerocopy::ByteOrder + 'static> ByteOrder for E {}

/// Evaluates an expression with a type name bound to the order that an [`Endian`] holds.
///
/// The expression is compiled once for each order, so nothing inside it tests the order again.
///
/// ```
/// use layout_core::{Endian, U16, with_endian};
///
/// let order = Endian::Big;
/// let value = with_endian!(order, E => U16::<E>::from_bytes([1, 0]).get());
/// assert_eq!(value, 256);
/// ```
#[macro_export]
macro_rules! with_endian {
    ($order:expr, $name:ident => $body:expr $(,)?) => {
        match $order {
            $crate::Endian::Big => {
                type $name = $crate::BigEndian;
                $body
            }
            $crate::Endian::Little => {
                type $name = $crate::LittleEndian;
                $body
            }
        }
    };
}
