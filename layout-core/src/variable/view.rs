//! What every `FooRef` and `FooMut` offers.

use crate::wire::Parsed;

/// The `FooRef` or `FooMut` of a variable record.
///
/// Both have these functions as their own too. Where a field has taken one of the names, the
/// function is still here: `VariableView::len(&record)`.
pub trait VariableView {
    /// The bytes of the whole record.
    fn as_bytes(&self) -> &[u8];

    /// The size of the whole record in bytes.
    #[inline]
    fn len(&self) -> usize {
        self.as_bytes().len()
    }

    /// Whether the record has no bytes.
    #[inline]
    fn is_empty(&self) -> bool {
        self.as_bytes().is_empty()
    }
}

/// The `FooMut` of a variable record.
pub trait VariableViewMut: VariableView {
    /// `FooRef`.
    type Ref<'a>
    where
        Self: 'a;

    /// The bytes of the whole record, for writing. Its parts stay where `view_mut` found them.
    fn as_bytes_mut(&mut self) -> &mut [u8];

    /// The record, for reading.
    fn to_ref(&self) -> Self::Ref<'_>;
}

/// A `FooRef` or `FooMut` with these marks, without any bytes that follow it.
#[folded]
pub fn parsed<M>(record: &impl VariableView, marks: M) -> Parsed<'_, M> {
    Parsed { bytes: record.as_bytes(), marks }
}
