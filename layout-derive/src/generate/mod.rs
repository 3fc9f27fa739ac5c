//! From a valid item to code. Nothing here fails, but for the check of accessor names, which can be
//! complete only once the flattened members are known.

mod accessors;
mod checks;
mod describe;
mod expr;
mod flatten;
mod integrate;
mod names;
mod newtype;
mod owned;
mod plan;
mod registers;
mod tagged;
mod tagged_field;
mod values;
mod variable;
mod view;
mod wire;
mod word;

use proc_macro2::TokenStream;
use quote::quote;

use crate::errors::Errors;
use crate::member::Member;
use crate::model::{Item, Kind};
use crate::validate::Valid;

/// Code for the user's own scope, and code for a block in which `__p` is the hidden module.
#[derive(Default)]
struct Output {
    outside: TokenStream,
    inside: TokenStream,
}

impl Output {
    fn add(&mut self, other: Self) {
        self.outside.extend(other.outside);
        self.inside.extend(other.inside);
    }

    fn finish(self, item: &Item) -> TokenStream {
        let (Self { outside, inside }, krate) = (self, &item.krate);
        quote! {
            #outside
            #[allow(
                dead_code, deprecated, long_running_const_eval, non_snake_case, private_bounds, private_interfaces, unreachable_patterns, unused_mut, unused_parens,
                clippy::all, clippy::pedantic, clippy::nursery, rustdoc::broken_intra_doc_links,
            )]
            const _: () = {
                use #krate::__private as __p;
                #inside
            };
        }
    }
}

/// All the code of one derive, or all that can be written before its flattened members are known.
pub fn item(item: &Valid, source: &TokenStream, errors: &mut Errors) -> TokenStream {
    let mut output = match item.kind {
        Kind::Enum => return values::generate(item).finish(item),
        Kind::Newtype => return newtype::generate(item).finish(item),
        Kind::Tagged => return tagged::generate(item).finish(item),
        Kind::Registers => return registers::block(item, errors).finish(item),
        Kind::Word { bits } => word::generate(item, bits),
        Kind::Record | Kind::Union if item.is_variable() => variable::generate(item),
        Kind::Record | Kind::Union => view::generate(item),
    };
    output.inside.extend(flatten::member_types(item));
    if item.attrs.has("volatile") {
        output.add(registers::volatile_record(item, errors));
    }
    match flatten::call_children(item, source) {
        Some(call) => output.outside.extend(call),
        None => output.add(members(item, source, Vec::new(), errors)),
    }
    output.finish(item)
}

/// The rest, for an item that flattens `children`.
pub fn lifted(item: &Valid, source: &TokenStream, children: Vec<Vec<Member>>, errors: &mut Errors) -> TokenStream {
    members(item, source, children, errors).finish(item)
}

/// The accessors, the library's functions whose names they leave free, and the macro that lists them.
fn members(item: &Item, source: &TokenStream, children: Vec<Vec<Member>>, errors: &mut Errors) -> Output {
    let (members, taken) = flatten::gather(item, children, errors);
    let inside = match item.kind {
        Kind::Word { bits } => word::methods(item, bits, &members, &taken),
        _ if item.is_variable() => variable::methods(item, &members, &taken),
        _ => view::methods(item, &members, &taken),
    };
    Output { outside: flatten::define_macro(item, source, &members), inside }
}
