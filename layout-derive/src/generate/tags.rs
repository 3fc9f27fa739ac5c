//! Tags as numbers: the one that a field holds, and those that select a variant.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{index, run_local};
use crate::model::{Field, Item};
use crate::tokens::{self, Range};

/// The position of the tag of the item's own field, and the field that holds it.
pub fn tag_position(item: &Item, union: usize, order: &TokenStream) -> Option<(TokenStream, usize)> {
    let holder = item.fields[union].tag_field()?.index;
    let (union, root) = (item.position(union, order), item.position(holder, order));
    Some((quote!(__p::TagOf<#union, #root>), holder))
}

/// Reads the tag of the item's own field from the local of its run.
pub fn read_tag(item: &Item, union: usize, order: &TokenStream) -> TokenStream {
    // A tag that was refused has its error already.
    let Some((position, holder)) = tag_position(item, union, order) else { return quote!(0) };
    let bytes = run_local(item.fields[holder].run);
    quote!(__p::read_tag::<#position>(#bytes))
}

/// One end of a range of tags, as an `i128`.
fn tag_value(value: &TokenStream) -> TokenStream {
    let spelled =
        |bytes: &[u8]| (bytes.len() < 16).then(|| bytes.iter().fold(0, |number, byte| number << 8 | i128::from(*byte)));
    let known = tokens::integer(value).or_else(|| match tokens::literal(value)? {
        syn::Lit::ByteStr(bytes) => spelled(&bytes.value()),
        syn::Lit::Bool(flag) => Some(flag.value.into()),
        _ => None,
    });
    known.map_or_else(
        || quote!((__p::conv_of(&(#value)).unwrap(&(#value)) as __p::primitive::i128)),
        |known| quote!(#known),
    )
}

/// The lowest and the highest tag of a range.
pub fn ends(range: &Range) -> (TokenStream, TokenStream) {
    let first = range.start.as_ref().map_or_else(|| quote!(__p::primitive::i128::MIN), tag_value);
    let last = match range.end.as_ref().map(tag_value) {
        Some(end) if range.inclusive => end,
        Some(end) => quote!(#end - 1),
        None => quote!(__p::primitive::i128::MAX),
    };
    (first, last)
}

/// The body of a function that gives the index of the variant that `__tag` selects, or one past the last.
pub fn select(item: &Item) -> TokenStream {
    let mut tests = TokenStream::new();
    for (position, variant) in item.indexed() {
        let position = index(position);
        for (first, last) in variant.tags().iter().map(ends) {
            tests.extend(quote!(if const { #first } <= __tag && __tag <= const { #last } { return #position; }));
        }
    }
    let fallback = index(item.fields.iter().position(Field::is_other).unwrap_or(item.fields.len()));
    quote!(#tests #fallback)
}

/// The first tag that is listed for a variant.
pub fn first(variant: &Field) -> Option<TokenStream> {
    let range = variant.tags().first()?;
    let first = if range.start.is_some() { ends(range).0 } else { ends(range).1 };
    Some(quote!(const { #first }))
}
