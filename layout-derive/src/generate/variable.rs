//! A record of variable size, and its `FooRef` and `FooMut`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::accessors::Host;
use super::names::{order_type, part_local, run_local};
use super::output::Output;
use super::runs::{run_count, run_start, run_type, start_mark};
use super::taken::Taken;
use super::{integrate, members, plan, traits, wire};
use crate::model::{Item, Member};

/// Exactly the record's bytes. A `FooRef` may hold more after them; `Wire::open_front` says why.
fn own_bytes(host: Host) -> TokenStream {
    if host == Host::Ref { quote!(__p::cut(self.bytes, self.size).0) } else { quote!(self.bytes) }
}

pub fn generate(item: &Item) -> Output {
    let ((ref_name, mut_name), vis, krate, ty) = (item.ref_and_mut_names(), &item.vis, &item.krate, item.ty());
    let label = &item.label;
    let (ref_doc, mut_doc) =
        (format!("A `{label}` that is read in place."), format!("A `{label}` that is changed in place."));
    let parameter: Vec<_> = item.parameter().into_iter().collect();
    let rest =
        quote!(marks: <#ty as #krate::__private::Wire>::Marks, #(order: #krate::__private::PhantomData<#parameter>)*);
    let outside = quote! {
        #[doc = #ref_doc]
        #[allow(dead_code, deprecated, non_camel_case_types)]
        #vis struct #ref_name<'a #(, #parameter)*> { bytes: &'a [#krate::__private::primitive::u8], size: #krate::__private::primitive::usize, #rest }
        #[doc = #mut_doc]
        #[allow(dead_code, deprecated, non_camel_case_types)]
        #vis struct #mut_name<'a #(, #parameter)*> { bytes: &'a mut [#krate::__private::primitive::u8], #rest }
    };

    let starts = (1..run_count(item)).map(start_mark);
    let parts = item.indexed().filter(|(_, field)| field.is_variable()).map(|(index, field)| {
        let (local, wire) = (part_local(index), field.as_trait("Wire"));
        if field.when().is_some() {
            quote!(#local: __p::Option<__p::Part<#wire::Marks>>)
        } else {
            quote!(#local: __p::Part<#wire::Marks>)
        }
    });
    let (plan, record, wire) = (plan::generate(item), traits::record_impl(item), wire::generate(item));
    let order = order_type(item.order, &item.order_parameter);
    let generics = quote!(<'a #(, #parameter: __p::ByteOrder)*>);
    let (ref_ty, mut_ty) = (quote!(#ref_name<'a #(, #parameter)*>), quote!(#mut_name<'a #(, #parameter)*>));
    let phantom = item.is_generic().then(|| quote!(order: __p::PhantomData));
    let parsed = |value: TokenStream| quote!(__p::parsed(#value, #value.marks));
    let (own, other) = (parsed(quote!(self)), parsed(quote!(__other)));
    let shared = [(&ref_ty, Host::Ref), (&mut_ty, Host::Mut)].map(|(subject, host)| {
        let (integrations, bytes) = (integrate::variable(item, subject, &order), own_bytes(host));
        quote! {
            #integrations
            impl #generics __p::VariableView for #subject {
                #[inline]
                fn as_bytes(&self) -> &[__p::primitive::u8] { #bytes }
            }
            impl #generics __p::Debug for #subject {
                #[inline]
                fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::fmt::Result { __p::print_record::<#ty, #order, _>(#own, __f) }
            }
            impl #generics __p::Eq for #subject {}
            impl #generics __p::PartialEq for #subject {
                #[inline]
                fn eq(&self, __other: &Self) -> __p::primitive::bool { __p::same_record::<#ty, #order>(#own, #other) }
            }
            impl #generics __p::Hash for #subject {
                #[inline]
                fn hash<__H: __p::Hasher>(&self, __state: &mut __H) { __p::hash_record::<#ty, #order>(#own, __state) }
            }
        }
    });
    let inside = quote! {
        #plan #record #wire
        #vis struct __Marks { #(#starts: __p::primitive::usize,)* #(#parts,)* }
        impl __p::Copy for __Marks {}
        impl __p::Clone for __Marks {
            #[inline]
            fn clone(&self) -> Self { *self }
        }
        impl #generics __p::Copy for #ref_ty {}
        impl #generics __p::Clone for #ref_ty {
            #[inline]
            fn clone(&self) -> Self { *self }
        }
        #(#shared)*
        impl #generics __p::VariableViewMut for #mut_ty {
            type Ref<'b> = #ref_name<'b #(, #parameter)*> where Self: 'b;
            #[inline]
            fn as_bytes_mut(&mut self) -> &mut [__p::primitive::u8] { self.bytes }
            #[inline]
            fn to_ref(&self) -> Self::Ref<'_> { #ref_name { bytes: self.bytes, size: self.bytes.len(), marks: self.marks, #phantom } }
        }
    };
    Output { outside, inside }
}

pub fn methods(item: &Item, members: &[Member], taken: &Taken) -> TokenStream {
    let ((ref_name, mut_name), vis) = (item.ref_and_mut_names(), &item.vis);
    let parameter: Vec<_> = item.parameter().into_iter().collect();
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
                        #vis fn to_ref(&self) -> #ref_name<'_ #(, #parameter)*> { __p::VariableViewMut::to_ref(self) }
                    }),
                ],
            ));
        }
        let accessors = members::accessors(item, members, host, taken);
        quote!(impl<'a #(, #parameter: __p::ByteOrder)*> #name<'a #(, #parameter)*> { #(#runs)* #library #accessors })
    });
    each.into_iter().collect()
}
