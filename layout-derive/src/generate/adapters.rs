//! Traits that let one expression compile whether a field in it is seen through its view, or as the owned
//! value that `encode` has. The field's type may be unknown here, so the compiler's choice of method decides.

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::{FieldPath, Fragment, Item};

/// Whether an indexed operand may be an `ArrayRef`, although the source does not show that it is one.
pub fn may_be_lent_by_element(item: &Item, path: &FieldPath) -> bool {
    let field = &item.fields[path.index];
    !path.inner.is_empty() || !(field.ty.borrows() || (field.ty.is_primitive() && !field.is_variable()))
}

/// For an item that indexes such an operand: a `to_array` for all that lack one, which leaves them as they are.
pub fn to_array(item: &Item) -> Option<TokenStream> {
    for field in &item.fields {
        for node in field.expressions() {
            for reading in &node.readings() {
                let is_indexed = matches!(reading.code, Some([_, Fragment::Index(_) | Fragment::Slice(..), ..]));
                if is_indexed && may_be_lent_by_element(item, reading.path) {
                    return Some(quote! {
                        trait __Whole { #[inline(always)] fn to_array(&self) -> &Self { self } }
                        impl<__T: ?::core::marker::Sized> __Whole for __T {}
                    });
                }
            }
        }
    }
    None
}

/// An owned operand as its view gives it: a reference if it is an array of bytes, and otherwise itself.
pub fn as_viewed(operand: &TokenStream) -> TokenStream {
    quote!(({
        trait __Bytes { #[inline(always)] fn __viewed(&self) -> &Self { self } }
        impl<const __N: __p::primitive::usize> __Bytes for [__p::primitive::u8; __N] {}
        trait __Other<__T> { fn __viewed(&self) -> __T; }
        impl<__T: __p::Copy> __Other<__T> for &__T { #[inline(always)] fn __viewed(&self) -> __T { **self } }
        (&#operand).__viewed()
    }))
}
