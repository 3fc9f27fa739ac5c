//! The bounds that the derive puts on type parameters, under names for users' generic code.

use crate::field::{Decode, Field};
use crate::wire::Wire;

/// A type that a field of fixed size can have. The derive asks for it where such a field's type is a parameter.
///
/// ```
/// use layout_core::{FixedField, Overlay};
///
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// struct Framed<T> { sync: u8, body: T, sum: u8 }
///
/// fn is_whole<T: FixedField>(bytes: &[u8]) -> bool {
///     Framed::<T>::view(bytes).is_ok_and(|frame| frame.sum() == 0xFF)
/// }
///
/// assert!(is_whole::<u16>(&[0x7E, 1, 2, 0xFF]));
/// ```
pub trait FixedField: Field + 'static {}

impl<T: Field + 'static> FixedField for T {}

/// A type that a codec can give. The derive asks for it where the type of a field with `codec` is a parameter.
pub trait CodedField: Decode + Copy + Default + 'static {}

impl<T: Decode + Copy + Default + 'static> CodedField for T {}

/// A type that a variable field, an element of a list or a variant can have, whether its size is fixed or not.
///
/// The derive asks for it where the field's type is a parameter, and the field has a length or is marked `variable`.
pub trait VariableField: Wire {}

impl<T: Wire> VariableField for T {}
