//! From a valid item to code. Nothing here fails, but for the check of accessor names, which can be
//! complete only once the flattened members are known.
//!
//! From the top down, each row using only those below it:
//!
//! - a kind of item: `view`, `word`, `variable`, `tagged`, `tagged_word`, `values`, `newtype`, `registers`
//! - what several kinds need: `plan`, `wire`, `members`, `flatten`, `traits`, `variants`, `integrate`
//! - a part of that: `emit`, `fill`, `given`, `checks`, `owned`, `checksum`, `spec`, `instance`, `framing`, `describe`, `inline`,
//!   `tagged_field`, `far`
//! - reading and writing one field: `part`, `expr`, `scope`, `accessors`, `tags`, `runs`, `room`
//! - names: `names`, `generics`, `taken`, `output`, `adapters`

mod accessors;
mod adapters;
mod checks;
mod checksum;
mod describe;
mod emit;
mod expr;
mod far;
mod fill;
mod flatten;
mod framing;
mod generics;
mod given;
mod inline;
mod instance;
mod integrate;
mod members;
mod names;
mod newtype;
mod output;
mod owned;
mod part;
mod plan;
mod registers;
mod room;
mod runs;
mod scope;
mod spec;
mod tagged;
mod tagged_field;
mod tagged_word;
mod tags;
mod taken;
mod traits;
mod values;
mod variable;
mod variants;
mod view;
mod wire;
mod word;

use proc_macro2::TokenStream;

use crate::check::Valid;
use crate::errors::Errors;
use crate::model::{Item, Kind, Member};
use output::Output;

/// All the code of one derive, or all that can be written before its flattened members are known.
pub fn item(item: &Valid, source: &TokenStream, errors: &mut Errors) -> TokenStream {
    let mut output = match &item.kind {
        Kind::Enum(values) => return values::generate(item, values).finish(item),
        Kind::Newtype(_) | Kind::TaggedWord if item.fields.iter().any(|value| value.ty.stand_in) => {
            return TokenStream::new();
        }
        Kind::TaggedWord => return tagged_word::generate(item).finish(item),
        Kind::Newtype(newtype) => return newtype::generate(item, newtype).finish(item),
        Kind::Tagged(_) => return tagged::generate(item).finish(item),
        Kind::Registers { .. } => return registers::block(item, errors).finish(item),
        Kind::Word(word) => word::generate(item, word.bits),
        Kind::Record(_) if item.is_variable() => variable::generate(item),
        Kind::Record(_) | Kind::Union { .. } => view::generate(item),
    };
    output.inside.extend(flatten::member_types(item));
    if item.is_volatile() {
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
    let (members, taken) = members::gather(item, children, errors);
    let inside = match &item.kind {
        Kind::Word(word) => word::methods(item, word.bits, &members, &taken),
        _ if item.is_variable() => variable::methods(item, &members, &taken),
        _ => view::methods(item, &members, &taken),
    };
    Output { outside: flatten::define_macro(item, source, &members), inside }
}
