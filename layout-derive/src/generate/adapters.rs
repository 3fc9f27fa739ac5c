//! Traits that let one expression compile whether a field in it is seen through its view, or as the owned
//! value that `encode` has. The field's type may be unknown here, so the compiler's choice of method decides.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::model::{FieldPath, Fragment, Item, Outer};
use crate::tokens::is_punct;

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

/// Whether the fragment may be a record that `view` sees through its `Ref` or view, and `encode` as the struct.
fn is_seen_twice(item: &Item, fragment: &Fragment) -> bool {
    match fragment {
        Fragment::Field(path) => {
            let field = &item.fields[path.index];
            let is_other = field.ty.is_primitive()
                || field.ty.heap.is_some()
                || field.ty.is_unbounded()
                || field.ty.written.to_string().starts_with('&');
            field.is_variable() && path.inner.is_empty() && !is_other
        }
        other => matches!(other, Fragment::Outer(Outer::Element(_, inner)) if inner.is_empty()),
    }
}

/// For each method that is called on such a record, traits that the compiler tries last. They say what is missing.
pub fn methods_on_both(item: &Item) -> TokenStream {
    let (mut traits, mut seen) = (TokenStream::new(), Vec::new());
    let nodes = item.fields.iter().filter(|field| field.annotated).flat_map(|field| field.expressions());
    for call in nodes.flat_map(|node| node.code()).flat_map(|code| code.windows(4)) {
        let [record, Fragment::Token(dot), Fragment::Token(TokenTree::Ident(name)), Fragment::Group(_, inner)] = call
        else {
            continue;
        };
        if !is_punct(dot, '.') || !is_seen_twice(item, record) || seen.contains(&name) {
            continue;
        }
        let commas = inner.iter().filter(|part| matches!(part, Fragment::Token(comma) if is_punct(comma, ','))).count();
        let arguments = vec![quote!(_: impl __p::Sized); commas + usize::from(!inner.is_empty())];
        for bound in ["Overlay", "View", "VariableView"] {
            let (own, bound) = (format_ident!("__{bound}{}", seen.len()), format_ident!("{bound}"));
            traits.extend(quote! {
                trait #own { fn #name<__R>(&mut self, #(#arguments),*) -> __R where Self: __p::OnBoth { __p::panic!() } }
                impl<__T: __p::#bound> #own for __T {}
            });
        }
        seen.push(name);
    }
    traits
}

/// The function and its argument, if the code is a call with nothing but such a record.
pub fn call_on_both<'a>(item: &Item, code: &'a [Fragment]) -> Option<(&'a [Fragment], &'a [Fragment])> {
    let [function @ .., Fragment::Group(group, argument)] = code else { return None };
    let is_path = |part: &Fragment| matches!(part, Fragment::Token(token) if matches!(token, TokenTree::Ident(_)) || is_punct(token, ':'));
    let is_call = group.delimiter() == Delimiter::Parenthesis && !function.is_empty() && function.iter().all(is_path);
    (is_call && matches!(&argument[..], [only] if is_seen_twice(item, only))).then_some((function, argument))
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
