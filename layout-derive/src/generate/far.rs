//! A field with `offset`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::accessors::{Accessor, Host};
use super::names::generated_at;
use super::runs::bind_locals;
use super::scope::Scope;
use crate::model::Item;

pub fn getter(item: &Item, access: &Accessor<'_>, host: Host) -> TokenStream {
    let (Accessor { member, ty, order, lens, .. }, inherited) = (access, item.own_order());
    let part = Scope { item, order: &inherited, owned: false }.part(member.path[0]);
    let (field, evaluator) = (part.field, part.scope.of_field(part.index));
    let Some(far) = field.far() else { return TokenStream::new() };
    let locals = match host {
        Host::View => {
            let bytes = host.slice(item, 0);
            quote!(let __run0 = #bytes;)
        }
        _ => bind_locals(item, &quote!(self.bytes), &quote!(self.marks)),
    };
    let (offset, args, prefix) = (evaluator.length(&far.offset), part.args(), part.read_prefix());
    // A prefix lies in the region, so it is read later, and gives the bound or the count then.
    let (bound, given) = (part.bound(), part.given());
    let (early, late) = match field.prefix() {
        Some(_) if field.is_bounded() => (quote!(__p::Bound::Own, #given), (bound, quote!(__said))),
        Some(_) => (quote!(#bound, __p::Given::Nothing), (quote!(__bound), given)),
        None => (quote!(#bound, #given), (quote!(__bound), quote!(__said))),
    };
    let (scan, args_type) = (part.scan(&late.0, &late.1), field.args_type());
    let find = quote!(#[inline(always)] |__reader, __bound, __said, __args| { #prefix #scan });
    let handle = quote!(__p::far::<#ty, #order, #args_type>(#lens, #[inline(always)] || __p::Ok((#offset, #early, #args)), #find));
    let output = quote!(__p::FarRef<#ty, #order, #args_type>);
    let output = if field.when().is_some() { quote!(__p::Option<#output>) } else { output };
    let (doc, vis, name, body) =
        (member.getter_doc(), &field.vis, &member.name, optional(part.scope, part.index, handle));
    let marker = item.rewriter().apply(far.marker.clone(), "static");
    let is_far = quote_spanned!(generated_at(far.marker.span())=> _ = <#marker as __p::Pointing>::NEW;);
    quote!(#doc #[inline(always)] #vis fn #name(&self) -> #output { #is_far #locals #body })
}

/// The owned value, from the locals of a record that has been parsed.
pub fn marker(item: &Item, index: usize, order: &TokenStream) -> TokenStream {
    let marker = item.fields[index].far().map(|far| &far.marker);
    let value = quote_spanned!(generated_at(marker.span())=> <#marker as __p::Pointing>::NEW);
    optional(Scope { item, order, owned: false }, index, value)
}

/// The value, as an `Option` if the field has `when`.
fn optional(scope: Scope<'_>, index: usize, value: TokenStream) -> TokenStream {
    match scope.item.fields[index].when().map(|node| scope.of_field(index).condition(node)) {
        Some(when) => quote!(if __p::is_pointing(|| __p::Ok(#when)) { __p::Some(#value) } else { __p::None }),
        None => value,
    }
}
