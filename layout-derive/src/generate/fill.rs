//! What `encode_filled` works out before a variable record is written: tags, flags, and then lengths.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{copy_local, element_local, here_local, run_local};
use super::owned;
use super::part::Part;
use super::scope::Scope;
use super::tags::tag_position;
use crate::model::{Equation, Extent, FieldPath, Node, Outer, Solution};
use crate::tokens;

/// The local that holds what a part came to, if it has been measured.
pub fn measured_local(field: usize) -> Ident {
    format_ident!("__measured{field}")
}

/// The code that the rest of `emit` has for one part.
pub trait Rehearse {
    /// Appends the data of `__part` to `__out`, without a length.
    fn data(&self, part: Part<'_>) -> TokenStream;
    /// Appends all that comes before the field, and checks no rule.
    fn before(&self, field: usize) -> TokenStream;
}

pub struct Prelude {
    /// Declares the locals that it leaves.
    pub locals: TokenStream,
    pub code: TokenStream,
    /// The parts that it may measure.
    pub measured: Vec<usize>,
}

pub fn prelude(scope: Scope<'_>, rest: &dyn Rehearse) -> Prelude {
    let (item, mut prelude) = (scope.item, Prelude { locals: quote!(), code: quote!(), measured: Vec::new() });
    let (mut flags, mut presences) = (TokenStream::new(), TokenStream::new());
    for (index, field) in item.indexed().filter(|(_, field)| field.is_variable()) {
        let (value, ident, copy) = (owned::borrow(item, field), &field.ident, copy_local(index));
        if let Some((tag, holder)) = tag_position(item, index, scope.order) {
            let run = run_local(item.fields[holder].run);
            prelude.code.extend(if_present(
                scope.part(index),
                &quote!(__p::fill_tag::<_, #tag>(__part, __p::bytes_of_mut(#run));),
            ));
        }
        let flag = field.flag().map(|(path, holds)| (path, if holds { quote!(is_some) } else { quote!(is_none) }));
        if let Some((path, test)) = flag.as_ref().filter(|(path, _)| !item.fields[path.index].is_variable()) {
            let (unknown, bytes) = unknown(scope, path);
            flags.extend(quote!(#unknown.set_flag(#bytes, (#value).#test());));
        }
        if item.is_copied(index) {
            prelude.locals.extend(quote!(let mut #copy = self.#ident;));
            // An optional length is there where its condition says, whatever the struct holds.
            if let Some(node) =
                field.when().filter(|node| flag.is_none() && !node.outers().iter().any(|outer| outer.is_here()))
            {
                let when = scope.of_field(index).condition(node);
                presences.extend(quote!(#copy = if #when { __p::Some(#copy.unwrap_or(0)) } else { __p::None };));
            }
        }
    }
    prelude.code.extend([flags, presences]);
    for Equation { part, solution } in item.equations() {
        let (part, measured) = (scope.part(part), measured_local(part));
        let size = if let Some(Extent::Count(_)) = part.field.extent() {
            quote!(__part.len())
        } else {
            let data = rest.data(part);
            prelude.locals.extend(quote!(let mut #measured = __p::None;));
            prelude.measured.push(part.index);
            quote!({ let mut __dry = __out.rehearsal(); let __out = &mut __dry; #data #measured.insert(__dry.measured()).size })
        };
        let place = part.field.asks_where().then(|| {
            let (here, before) = (here_local(part.index), rest.before(part.index));
            quote!(let #here = { let __out = &mut __out.rehearsal(); let mut __record = __out.start_record(); #before __out.here(&__record) };)
        });
        let solve = solve(part, &solution, &size);
        prelude.code.extend(if_present(part, &quote!(#place #solve)));
    }
    prelude.code.extend(owned::reseal(item));
    prelude
}

/// Declares the locals through which an `until` reads an element's fields as they will be written.
pub fn element_fields(part: Part<'_>, until: &Node) -> TokenStream {
    let (position, order, list) = (part.position(), part.order(), &part.field.ty.outside);
    let paths = until
        .outers()
        .into_iter()
        .filter_map(|outer| if let Outer::Element(_, path) = outer { Some(path) } else { None });
    let mut paths = Vec::from_iter(paths.filter(|path| !path.is_empty()));
    paths.sort();
    paths.dedup();
    let each = paths.into_iter().map(|path| {
        let (local, steps) = (element_local(path), Vec::from_iter(path.iter().map(tokens::label)));
        let (layout, text, first) = (quote!(<<#list as __p::Listed>::Element as __p::Overlay>::LAYOUT), steps.join("."), &steps[0]);
        quote! {
            #[allow(non_snake_case)]
            let #local = {
                #[allow(unused_imports)] use __p::{ReadsFixed as _, ReadsNumber as _, ReadsOptional as _, ReadsOther as _};
                let __sought = const { &__p::Sought::of::<#position, #order>(#layout, #text, #first) };
                (&&&__p::Reads(&__element #(.#path)*)).read::<#order, __F>(__sought, __append)?
            };
        }
    });
    each.collect()
}

/// Runs the code with the field's value in `__part`, unless that is absent.
fn if_present(part: Part<'_>, code: &TokenStream) -> TokenStream {
    let value = part.owned_value();
    match part.field.when() {
        Some(_) => quote!(if let __p::Some(__part) = #value { #code }),
        None => quote!({ let __part = #value; #code }),
    }
}

/// The `Unknown` of a field of fixed size, and the bytes of its run.
fn unknown(scope: Scope<'_>, path: &FieldPath) -> (TokenStream, TokenStream) {
    let item = scope.item;
    let (position, inner, record, field) =
        (item.position(path.index, scope.order), path.inner_text(), &item.label, item.path_text(path));
    let (label, run) =
        (quote!(&__p::Label { record: #record, field: #field, rule: "" }), run_local(item.fields[path.index].run));
    (quote!((const { &__p::Unknown::of::<#position>(#inner, #label) })), quote!(__p::bytes_of_mut(#run)))
}

fn solve(part: Part<'_>, solution: &Solution<'_>, size: &TokenStream) -> TokenStream {
    let (scope, evaluator) = (part.scope, part.scope.of_field(part.index));
    match solution {
        Solution::None => TokenStream::new(),
        Solution::Branches(node, all) => {
            evaluator.branches(node, all.iter().map(|one| solve(part, one, size)).collect())
        }
        Solution::For(path, node) => {
            let length = evaluator.in_terms_of(path, node);
            let found = quote!(let __found = __p::solve(#size, #[inline(always)] |__unknown| __p::Ok(#length))?;);
            if scope.item.fields[path.index].is_variable() {
                let (copy, lens) = (copy_local(path.index), scope.item.lens(path.index, scope.order));
                return quote!(#found __p::Assigned::assign(&mut #copy, __found, #lens.label)?;);
            }
            let (unknown, bytes) = unknown(scope, path);
            quote!(#found #unknown.set(#bytes, __found)?;)
        }
    }
}
