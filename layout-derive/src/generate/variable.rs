//! A record of variable size, and its `FooRef` and `FooMut`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::accessors::Host;
use super::generics::{Subject, angled, where_clause};
use super::names::{here_local, order_type, part_local, run_local};
use super::output::Output;
use super::runs::{keeps_here, marks_type, run_count, run_start, run_type, start_mark};
use super::taken::Taken;
use super::{integrate, members, plan, traits, wire};
use crate::model::{Item, Member};

/// Exactly the record's bytes. A `FooRef` may hold more after them; `Wire::open_front` says why.
fn own_bytes(host: Host) -> TokenStream {
    if host == Host::Ref { quote!(__p::cut(self.bytes, self.size).0) } else { quote!(self.bytes) }
}

fn declarations(item: &Item) -> TokenStream {
    let ((ref_name, mut_name), vis, ty, label) = (item.ref_and_mut_names(), &item.vis, item.ty(), &item.label);
    let (ref_doc, mut_doc) =
        (format!("A `{label}` that is read in place."), format!("A `{label}` that is changed in place."));
    let (order, own, marker) = (item.parameter().into_iter(), item.generics_with_defaults(), item.marker().into_iter());
    let (generics, clauses) = (quote!(<'a, #(#order,)* #own>), where_clause(&item.clauses()));
    let rest = quote!(marks: <#ty as __p::Wire>::Marks, #(order: __p::PhantomData<#marker>)*);
    let allow =
        quote!(#[allow(dead_code, deprecated, non_camel_case_types, private_bounds, clippy::all, clippy::pedantic)]);
    item.in_users_scope(quote! {
        #[doc = #ref_doc] #allow
        #vis struct #ref_name #generics #clauses { bytes: &'a [__p::primitive::u8], size: __p::primitive::usize, #rest }
        #[doc = #mut_doc] #allow
        #vis struct #mut_name #generics #clauses { bytes: &'a mut [__p::primitive::u8], #rest }
    })
}

pub fn generate(item: &Item) -> Output {
    let ((ref_name, mut_name), vis, ty) = (item.ref_and_mut_names(), &item.vis, item.ty());
    let starts = (1..run_count(item)).map(start_mark);
    let parts = item.indexed().filter(|(_, field)| field.is_variable()).map(|(index, field)| {
        let (local, wire) = (part_local(index), field.as_trait("Wire"));
        if field.when().is_some() {
            quote!(#local: __p::Option<__p::Part<#wire::Marks>>)
        } else {
            quote!(#local: __p::Part<#wire::Marks>)
        }
    });
    let places = item.indexed().filter(|(_, field)| keeps_here(item, field)).map(|(index, _)| here_local(index));
    let covered = super::checksum::all(item).into_iter().map(|(index, _)| super::names::covered_local(index));
    let given = (!item.given.is_empty()).then(|| quote!(__given: __Given,));
    let (record, wire) = (traits::record_impl(item), wire::generate(item));
    let (order, phantom) = (order_type(item.order, &item.order_parameter), item.marker_field());
    let (reading, changing) = (item.generated(&ref_name, true), item.generated(&mut_name, true));
    let parsed = |value: TokenStream| quote!(__p::parsed(#value, #value.marks));
    let (own, other) = (parsed(quote!(self)), parsed(quote!(__other)));
    let shared = [(&reading, Host::Ref), (&changing, Host::Mut)].map(|(subject, host)| {
        let (integrations, bytes) = (integrate::variable(item, subject, &order), own_bytes(host));
        let view = subject.implements(quote!(__p::VariableView));
        let inspection = traits::inspection(
            subject,
            [
                quote!(__p::print_record::<#ty, #order, _>(#own, __f)),
                quote!(__p::same_record::<#ty, #order>(#own, #other)),
                quote!(__p::hash_record::<#ty, #order>(#own, __state)),
            ],
        );
        quote! {
            #integrations
            #view {
                #[inline]
                fn as_bytes(&self) -> &[__p::primitive::u8] { #bytes }
            }
            #inspection
        }
    });
    let marks = Subject { ty: marks_type(item), ..item.subject() };
    let (generics, clauses, types) = (angled(&marks.generics), where_clause(&marks.clauses), &item.parameters.types);
    let marker =
        item.has_parameters().then(|| quote!(__marker: __p::PhantomData<fn() -> (#(__p::PhantomData<#types>,)*)>));
    let (copies, view_mut) = ([&marks, &reading].map(traits::copy), changing.implements(quote!(__p::VariableViewMut)));
    let lent = item.instance(&ref_name, Some(quote!('__b)), &item.order_parameter);
    let inside = quote! {
        #record #wire
        #vis struct __Marks #generics #clauses { #(#starts: __p::primitive::usize,)* #(#parts,)* #(#places: __p::Here,)* #(#covered: __p::Covered,)* #given #marker }
        #(#copies)*
        #(#shared)*
        #view_mut {
            type Ref<'__b> = #lent where Self: '__b;
            #[inline]
            fn as_bytes_mut(&mut self) -> &mut [__p::primitive::u8] { self.bytes }
            #[inline]
            fn to_ref(&self) -> Self::Ref<'_> { #ref_name { bytes: self.bytes, size: self.bytes.len(), marks: self.marks, #phantom } }
        }
    };
    Output { outside: declarations(item), inside }.after(plan::generate(item))
}

pub fn methods(item: &Item, members: &[Member], taken: &Taken) -> TokenStream {
    let ((ref_name, mut_name), vis) = (item.ref_and_mut_names(), &item.vis);
    let lent = item.instance(&ref_name, Some(quote!('_)), &item.order_parameter);
    let each = [(Host::Ref, &ref_name), (Host::Mut, &mut_name)].map(|(host, name)| {
        let (lifetime, bytes) = (host.lifetime(), own_bytes(host));
        let runs = (0..run_count(item)).map(|run| {
            let (local, ty, start) = (run_local(run), run_type(item, run), run_start(run, &quote!(self.marks)));
            let local_mut = format_ident!("{local}_mut");
            let writer = (host == Host::Mut).then(|| quote!(#[inline(always)] const fn #local_mut(&mut self) -> &mut #ty { __p::one_mut(self.bytes, #start) }));
            quote!(#[inline(always)] const fn #local(&self) -> &#lifetime #ty { __p::one_or_zeros(self.bytes, #start) } #writer)
        });
        let mut library = taken.untaken(&[
                ("as_bytes", quote! {
                    /// The bytes of the whole record.
                    #[inline] #[must_use]
                    #vis const fn as_bytes(&self) -> &#lifetime [__p::primitive::u8] { #bytes }
                }),
                ("len", quote! {
                    /// The size of the whole record in bytes.
                    #[inline] #[must_use]
                    #vis const fn len(&self) -> __p::primitive::usize { #bytes.len() }
                }),
                ("is_empty", quote! {
                    /// Whether the record has no bytes.
                    #[inline] #[must_use]
                    #vis const fn is_empty(&self) -> __p::primitive::bool { #bytes.is_empty() }
                }),
            ],
        );
        if host == Host::Mut {
            library.extend(taken.untaken(&[
                    ("as_bytes_mut", quote! {
                        /// The bytes of the whole record, for writing. Its parts stay where `view_mut` found them.
                        #[inline] #[must_use]
                        #vis const fn as_bytes_mut(&mut self) -> &mut [__p::primitive::u8] { self.bytes }
                    }),
                    ("to_ref", quote! {
                        /// The record, for reading.
                        #[inline] #[must_use]
                        #vis fn to_ref(&self) -> #lent { __p::VariableViewMut::to_ref(self) }
                    }),
                ],
            ));
        }
        let accessors = members::accessors(item, members, host, taken);
        let inherent = item.generated(name, true).inherent();
        quote!(#inherent { #(#runs)* #library #accessors })
    });
    each.into_iter().collect()
}
