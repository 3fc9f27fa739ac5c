//! The types that have as many bytes as a view, a run or a union.
//!
//! An array's length cannot be worked out from a parameter. So the fields whose size is known are placed on their own,
//! in the *known plan*, which gives one array, and each other field adds its own type's bytes to that.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{index, known_plan, number};
use crate::model::{Item, Kind, Start};

/// The bytes of an item of fixed size, or of a tagged union's largest variant.
pub fn of_item(item: &Item) -> TokenStream {
    let (ty, known) = (item.ty(), known_plan(item));
    let size =
        if item.has_parameters() { quote!(#known.layout(&[]).size) } else { quote!(<#ty as __p::Overlay>::SIZE) };
    with_parameters(item, 0, &size)
}

/// The bytes of the fixed fields of the run that starts with field `first`.
pub fn of_run(item: &Item, first: usize) -> TokenStream {
    let (ty, known, position) = (item.ty(), known_plan(item), index(first));
    let size = match item.has_parameters() {
        true => quote!(#known.run_size(#position)),
        false => quote!(<#ty as __p::Overlay>::LAYOUT.fields[#position].run_size),
    };
    with_parameters(item, item.fields[first].run, &size)
}

/// Whether [`of_item`] is an array.
pub fn is_array(item: &Item) -> bool {
    !item.fields.iter().any(|field| field.is_sized_by_parameter())
}

fn with_parameters(item: &Item, run: usize, known: &TokenStream) -> TokenStream {
    let bytes = |size: &TokenStream| quote!([__p::primitive::u8; #size]);
    let (mut room, overlap) = (bytes(known), !matches!(item.kind, Kind::Record(_)));
    for field in item.fields.iter().filter(|field| field.run == run && field.is_sized_by_parameter()) {
        let ty = field.field_type();
        room = match field.start() {
            Some(Start::At(at)) if overlap => {
                let offset = number(&at.value);
                let skipped = bytes(&quote!(#offset as __p::primitive::usize));
                quote!(__p::Pair<__p::Wider<#room, __p::Pair<#skipped, __p::Room<#ty>>>, ()>)
            }
            _ if overlap => quote!(__p::Pair<__p::Wider<#room, __p::Room<#ty>>, ()>),
            _ => quote!(__p::Pair<#room, __p::Room<#ty>>),
        };
    }
    room
}
