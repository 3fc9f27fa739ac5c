//! The runs of a variable record: the stretches of fixed size between its variable fields.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::generics::angled;
use super::names::{here_local, part_local, run_local};
use super::room;
use crate::model::{Field, Item};

/// The index of the first field of each run.
pub fn run_starts(item: &Item) -> Vec<usize> {
    let mut starts = Vec::new();
    for (index, field) in item.indexed() {
        if field.alias().is_none() && field.run == starts.len() {
            starts.push(index);
        }
    }
    starts
}

pub fn run_count(item: &Item) -> usize {
    run_starts(item).len().max(1)
}

/// The type of the fixed bytes of a run.
pub fn run_type(item: &Item, run: usize) -> TokenStream {
    let Some(&first) = run_starts(item).get(run) else { return quote!([__p::primitive::u8; 0]) };
    room::of_run(item, first)
}

/// The type of a variable record's marks.
pub fn marks_type(item: &Item) -> TokenStream {
    let arguments = angled(&item.arguments());
    quote!(__Marks #arguments)
}

/// The field of the marks that holds a run's offset.
pub fn start_mark(run: usize) -> Ident {
    format_ident!("__start{run}")
}

/// The offset of a run, from the marks.
pub fn run_start(run: usize, marks: &TokenStream) -> TokenStream {
    let start = start_mark(run);
    if run == 0 { quote!(0) } else { quote!(#marks.#start) }
}

/// The variable field that ends a run.
pub fn variable_field(item: &Item, run: usize) -> Option<(usize, &Field)> {
    item.indexed().find(|(_, field)| field.run == run && field.is_variable())
}

/// Whether the marks hold the field's place, since a union's setter evaluates its expressions again.
pub fn keeps_here(item: &Item, field: &Field) -> bool {
    field.asks_where() && item.fields.iter().any(|union| union.tag_field().is_some())
}

/// Declares `__bytes` and the locals of all runs and parts, for a record that has been parsed.
pub fn bind_locals(item: &Item, bytes: &TokenStream, marks: &TokenStream) -> TokenStream {
    let mut locals = quote!(let __bytes: &[__p::primitive::u8] = #bytes;);
    for run in 0..run_count(item) {
        let (local, ty, start) = (run_local(run), run_type(item, run), run_start(run, marks));
        locals.extend(quote!(let #local = __p::one::<#ty>(__bytes, #start);));
    }
    locals.extend((!item.given.is_empty()).then(|| quote!(let __given = #marks.__given;)));
    for (index, field) in item.indexed() {
        if keeps_here(item, field) {
            let here = here_local(index);
            locals.extend(quote!(let #here = #marks.#here;));
        }
        if field.is_variable() {
            let part = part_local(index);
            locals.extend(quote!(let #part = #marks.#part;));
        }
    }
    locals
}
