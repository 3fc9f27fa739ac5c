//! A field with `checksum`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::accessors::Host;
use super::names::{covered_local, generated_at};
use super::runs::{bind_locals, run_type};
use super::scope::Scope;
use crate::model::{Checksum, Item};

/// The fields that hold one, each before any whose bytes cover it.
pub fn all(item: &Item) -> Vec<(usize, &Checksum)> {
    let mut all: Vec<_> = item.indexed().filter_map(|(index, field)| Some((index, field.checksum.as_ref()?))).collect();
    let holders: Vec<usize> = all.iter().map(|(index, _)| *index).collect();
    let covers = |checksum: &Checksum, other: usize| {
        (checksum.first.unwrap_or(0)..=checksum.last.unwrap_or(usize::MAX)).contains(&other)
    };
    all.sort_by_key(|(index, checksum)| {
        holders.iter().filter(|other| *other != index && covers(checksum, **other)).count()
    });
    all
}

/// The local that holds where step `2r`, which is run `r`, or step `2r + 1`, its variable field, ends.
fn end_local(step: usize) -> Ident {
    format_ident!("__end{step}")
}

/// Notes where a step of a variable record has ended, if it has a checksum. `here` is the place after it.
pub fn note_end(item: &Item, step: usize, here: &TokenStream) -> Option<TokenStream> {
    let end = end_local(step);
    item.fields.iter().any(|field| field.checksum.is_some()).then(|| quote!(let #end = #here.position;))
}

/// Declares each checksum's `Covered`. `end` is where the record ends.
pub fn cover(scope: Scope<'_>, end: &TokenStream) -> TokenStream {
    let item = scope.item;
    let run_start = |run: usize| match (end_local(2 * run), run_type(item, run)) {
        _ if run == 0 => quote!(0),
        (end, ty) => quote!((#end - __p::size_of::<#ty>())),
    };
    let edge = |index: usize, is_end: bool| {
        let (field, position) = (&item.fields[index], item.position(index, scope.order));
        let (run, end) = (run_start(field.run), end_local(2 * field.run + usize::from(is_end)));
        let own = quote!(<#position as __p::Declared>::FIELD);
        match is_end {
            _ if field.is_variable() => quote!(#end),
            true => quote!(#run + const { (#own.bit_offset + #own.bit_span).div_ceil(8) as __p::primitive::usize }),
            false => quote!(#run + const { #own.offset() }),
        }
    };
    let each = all(item).into_iter().map(|(index, checksum)| {
        let (local, run) = (covered_local(index), run_start(item.fields[index].run));
        let (start, end) = (
            checksum.first.map_or(quote!(0), |first| edge(first, false)),
            checksum.last.map_or(end.clone(), |last| edge(last, true)),
        );
        quote!(let #local = __p::Covered { start: #start, end: #end, run: #run };)
    });
    each.collect()
}

/// The same for a record of fixed size.
pub fn cover_fixed(scope: Scope<'_>) -> TokenStream {
    let ty = scope.item.ty();
    cover(scope, &quote!(<#ty as __p::Overlay>::SIZE))
}

/// Declares `__checksum`, and gives the call of a function of it, the record's `bytes` and its `Covered`.
fn call(
    scope: Scope<'_>,
    (index, checksum): (usize, &Checksum),
    function: &str,
    bytes: &TokenStream,
) -> (TokenStream, TokenStream) {
    let (span, value, position) = (
        generated_at(checksum.span),
        scope.of_field(index).value(&checksum.value),
        scope.item.position(index, scope.order),
    );
    let (function, covered) = (Ident::new(function, span), covered_local(index));
    (
        quote!(let __checksum = &(#value);),
        quote_spanned!(span=> __p::#function::<_, #position>(__checksum, #bytes, #covered)),
    )
}

/// The checks of those with `verify`, each with its field's index.
pub fn checks(scope: Scope<'_>, bytes: &TokenStream) -> Vec<(usize, TokenStream)> {
    let verified = all(scope.item).into_iter().filter(|(_, checksum)| checksum.verify);
    let each = verified.map(|own| {
        let (value, check) = call(scope, own, "check_sum", bytes);
        (own.0, quote!(__p::now(#[inline(always)] || { #value #check })))
    });
    each.collect()
}

/// Writes each to the record, if `written` gives its bytes.
pub fn fill(scope: Scope<'_>, written: &TokenStream) -> TokenStream {
    let each = all(scope.item).into_iter().map(|own| {
        let (value, update) = call(scope, own, "update_sum", &quote!(__written));
        quote!(#value if let __p::Some(__written) = #written { #update?; })
    });
    each.collect()
}

pub fn method_names(label: &str) -> [String; 2] {
    [format!("{label}_is_valid"), format!("update_{label}")]
}

/// `x_is_valid()` and `update_x()`
pub fn methods(item: &Item, host: Host) -> TokenStream {
    let order = item.own_order();
    let scope = Scope { item, order: &order, owned: false };
    let mut methods = TokenStream::new();
    for own in all(item).into_iter().filter(|(index, _)| !item.fields[*index].hidden) {
        let (field, covered) = (&item.fields[own.0], covered_local(own.0));
        let (locals, bytes, bytes_mut) = match (host.slice(item, 0), cover_fixed(scope)) {
            (bytes, cover) if host == Host::View => {
                (quote!(let __run0 = #bytes; #cover), bytes, host.slice_mut(item, 0))
            }
            _ => {
                let locals = bind_locals(item, &quote!(self.bytes), &quote!(self.marks));
                (quote!(#locals let #covered = self.marks.#covered;), quote!(self.bytes), quote!(self.bytes))
            }
        };
        let ((value, check), (_, update)) =
            (call(scope, own, "check_sum", &bytes), call(scope, own, "update_sum", &bytes_mut));
        let ([is_valid, updater], vis, label) = (
            method_names(&field.label).map(|name| Ident::new(&name, generated_at(field.name.span()))),
            &field.vis,
            &field.label,
        );
        let doc = format!("Whether `{label}` holds the checksum of the bytes that it covers.");
        methods.extend(quote! {
            #[doc = #doc] #[inline] #[must_use]
            #vis fn #is_valid(&self) -> __p::primitive::bool { __p::is_right_sum(|| { #locals #value #check }) }
        });
        if host != Host::Ref && !field.is_readonly() {
            let doc = format!(
                "Writes the checksum to `{label}`. It fails only if its expression does, or a codec has no form for it."
            );
            methods.extend(
                quote!(#[doc = #doc] #[inline] #vis fn #updater(&mut self) -> __p::Checked { #locals #value #update }),
            );
        }
    }
    methods
}
