//! A tagged enum, and its `FooRef` and `FooMut`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::names::{index, order_type};
use super::output::Output;
use super::tags::ends;
use super::{integrate, plan, wire};
use crate::model::{Field, Item};

/// The generated enums' variant for a tag that selects nothing, or a payload that does not fit.
fn unknown_name(item: &Item) -> Ident {
    let is_taken = item.fields.iter().any(|variant| variant.label == "Unknown");
    Ident::new(if is_taken { "Malformed" } else { "Unknown" }, Span::call_site())
}

pub fn generate(item: &Item) -> Output {
    let (ty, (ref_name, mut_name)) = (item.any_ty(), item.ref_and_mut_names());
    let argument = item.is_generic().then(|| quote!(, __O));
    let (open, open_mut) = (open(item, &ref_name, "open"), open(item, &mut_name, "open_mut"));
    let (plan, selection, owned) = (plan::generate(item), selection(item), owned_impl(item));
    let (inspection, std_traits) = (wire::inspection("union", &quote!(__p::Selection)), std_traits(item));
    let inside = quote! {
        #plan
        impl __p::Wire for #ty {
            const SHAPE: &'static __p::Shape = &__p::Shape::of(__p::Type::Described(<Self as __p::Overlay>::LAYOUT));
            const LINK: __p::Type = __p::Type::Link(__p::layout_of::<Self>);
            type Marks = __p::Selection;
            type Ref<'__a, __O: __p::ByteOrder> = #ref_name<'__a #argument>;
            type Mut<'__a, __O: __p::ByteOrder> = #mut_name<'__a #argument>;

            #[inline(always)]
            fn parse<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __cx: __p::Context) -> __p::Result<(__p::primitive::usize, __p::Selection), __p::Error> {
                __p::parse_union::<Self, __O>(__bytes, __cx)
            }
            #[inline(always)]
            fn open<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __marks: __p::Selection) -> <Self as __p::Wire>::Ref<'_, __O> { #open }
            #[inline(always)]
            fn open_mut<__O: __p::ByteOrder>(__bytes: &mut [__p::primitive::u8], __marks: __p::Selection) -> <Self as __p::Wire>::Mut<'_, __O> { #open_mut }
            #inspection
        }
        #selection #owned #std_traits
    };
    let outside = [(&ref_name, "Ref"), (&mut_name, "Mut")]
        .into_iter()
        .map(|(name, form)| declaration(item, name, form))
        .collect();
    Output { outside, inside }
}

/// What a variant of `FooRef` or `FooMut` holds, where `hidden` is the path of the hidden module.
fn payload(item: &Item, variant: &Field, form: &str, hidden: &TokenStream) -> TokenStream {
    let (ty, form) = (&variant.ty.outside, format_ident!("{form}"));
    if variant.ty.is_scalar() && form == "Ref" {
        return ty.clone();
    }
    let order = order_type(variant.order, &item.order_parameter).into_iter().flat_map(|token| match &token {
        proc_macro2::TokenTree::Ident(name) if name == "__p" => hidden.clone(),
        _ => token.into(),
    });
    let order: TokenStream = order.collect();
    quote!(<#ty as #hidden::Wire>::#form<'a, #order>)
}

fn declaration(item: &Item, name: &Ident, form: &str) -> TokenStream {
    let (vis, krate, unknown) = (&item.vis, &item.krate, unknown_name(item));
    let hidden = quote!(#krate::__private);
    let doc = format!(
        "The selected variant of a `{}`, {} in place.",
        item.label,
        if form == "Ref" { "read" } else { "changed" }
    );
    let variants = item.fields.iter().map(|variant| {
        let (ident, docs) = (&variant.ident, &variant.docs);
        let fallback = docs.is_empty().then(|| format!("The variant `{}`.", variant.label)).into_iter();
        let payload = (!variant.is_unit()).then(|| payload(item, variant, form, &hidden)).into_iter();
        quote!(#(#[doc = #fallback])* #(#[doc = #docs])* #ident #((#payload))*)
    });
    let bytes = match (item.parameter(), format_ident!("{form}")) {
        // This is a slice too. It makes use of the parameter where no payload does.
        (Some(order), form) => quote!(<&'static [#hidden::primitive::u8] as #hidden::Wire>::#form<'a, #order>),
        (None, form) if form == "Ref" => quote!(&'a [#hidden::primitive::u8]),
        _ => quote!(&'a mut [#hidden::primitive::u8]),
    };
    let parameter = item.parameter().into_iter();
    quote! {
        #[doc = #doc]
        #[allow(dead_code, deprecated, non_camel_case_types, clippy::all)]
        #vis enum #name<'a #(, #parameter: #hidden::ByteOrder)*> {
            #(#variants,)*
            /// No variant has this tag, or the one that has it does not fit.
            #unknown {
                /// The tag.
                tag: #hidden::primitive::i128,
                /// All the union's bytes.
                bytes: #bytes,
            },
        }
    }
}

/// The body of `Wire::open` or `Wire::open_mut`.
fn open(item: &Item, name: &Ident, method: &str) -> TokenStream {
    let (method, unknown) = (format_ident!("{method}"), unknown_name(item));
    let arms = item.indexed().map(|(position, variant)| {
        let (position, ident, ty, order) = (index(position), &variant.ident, &variant.ty.outside, order_type(variant.order, &quote!(__O)));
        if variant.is_unit() {
            return quote!(#position => return #name::#ident,);
        }
        quote!(#position => if let __p::Some(__part) = __p::payload::<#ty, #order>(__bytes, __marks) { return #name::#ident(__part.#method::<#ty, #order>(__bytes)); })
    });
    quote! {
        match __marks.variant::<Self>() { #(#arms)* _ => {} }
        #name::#unknown { tag: __marks.tag, bytes: __bytes }
    }
}

fn selection(item: &Item) -> TokenStream {
    let (ty, name, order) = (item.any_ty(), &item.name, quote!(__O));
    let fallback = index(item.fields.iter().position(Field::is_other).unwrap_or(item.fields.len()));
    let (mut tests, mut identities, mut visits) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
    for (position, variant) in item.indexed() {
        let (ident, payload, variant_order, at) =
            (&variant.ident, &variant.ty.outside, order_type(variant.order, &order), item.position(position, &order));
        let position = index(position);
        for (first, last) in variant.tags().iter().map(ends) {
            tests.extend(quote!(if const { #first } <= __tag && __tag <= const { #last } { return #position; }));
        }
        let first =
            variant.tags().first().map(|range| if range.start.is_some() { ends(range).0 } else { ends(range).1 });
        let first = first.map_or_else(|| quote!(__p::None), |first| quote!(__p::Some(const { #first })));
        identities.extend(quote!(#name::#ident { .. } => (#position, #first),));
        visits.extend(quote!(#position => __visitor.variant::<#payload, #variant_order, #at>(#position),));
    }
    quote! {
        impl __p::Tagged for #ty {
            #[inline(always)]
            fn select(__tag: __p::primitive::i128) -> __p::primitive::usize { #tests #fallback }
            #[inline(always)]
            fn identify(&self) -> (__p::primitive::usize, __p::Option<__p::primitive::i128>) { match *self { #identities } }
            #[inline(always)]
            fn visit<__O: __p::ByteOrder, __V: __p::Visitor>(__tag: __p::primitive::i128, __visitor: __V) -> __V::Output {
                match <Self as __p::Tagged>::select(__tag) { #visits _ => __visitor.unknown() }
            }
        }
    }
}

fn owned_impl(item: &Item) -> TokenStream {
    let (name, order) = (&item.name, quote!(__O));
    let (header, lifetime) = wire::owned_header(item, &quote!(__p::Selection));
    let (mut owns, mut emits) = (TokenStream::new(), TokenStream::new());
    for (position, variant) in item.indexed() {
        let (ident, ty, variant_order, at) =
            (&variant.ident, &variant.ty.outside, order_type(variant.order, &order), item.position(position, &order));
        let (position, own, emit) = (index(position), wire::codec(variant, "own"), wire::codec(variant, "emit"));
        if variant.is_unit() {
            owns.extend(quote!(#position => __p::Ok(#name::#ident),));
            emits.extend(quote!(#name::#ident => __p::Ok(()),));
            continue;
        }
        owns.extend(quote! {
            #position => #own::<#variant_order>(__p::parsed_payload::<#ty, #variant_order, #at>(__value.bytes, __cx)?, __cx.field::<#at>()).map(#name::#ident),
        });
        emits.extend(
            quote!(#name::#ident(ref __payload) => #emit::<#variant_order>(__payload, __out, __cx.field::<#at>()),),
        );
    }
    quote! {
        #header {
            #[inline]
            fn own<__O: __p::ByteOrder>(__value: __p::Parsed<#lifetime, __p::Selection>, __cx: __p::Context) -> __p::Result<Self, __p::Error> {
                match __value.marks.variant::<Self>() { #owns _ => __p::Err(__p::unknown_tag(__value.marks.tag, __cx)) }
            }
            #[inline(always)]
            fn emit<__O: __p::ByteOrder>(&self, __out: &mut __p::Writer<'_>, __cx: __p::Context) -> __p::Result<(), __p::Error> {
                __p::check_selected(self, __cx)?;
                match *self { #emits }
            }
        }
    }
}

/// `Debug` for both enums, and `Copy` and `==` for `FooRef`, each where all the payloads have it.
fn std_traits(item: &Item) -> TokenStream {
    let ((ref_name, mut_name), unknown) = (item.ref_and_mut_names(), unknown_name(item));
    let parameter: Vec<_> = item.parameter().into_iter().collect();
    let (units, holders): (Vec<&Field>, Vec<&Field>) = item.fields.iter().partition(|variant| variant.is_unit());
    let (unit_idents, idents): (Vec<_>, Vec<_>) =
        (units.iter().map(|unit| &unit.ident).collect(), holders.iter().map(|holder| &holder.ident).collect());
    let header = |name: &Ident, form: &str, implemented: TokenStream, bound: TokenStream| {
        let payloads = holders.iter().map(|variant| payload(item, variant, form, &quote!(__p)));
        quote!(impl<'a #(, #parameter: __p::ByteOrder)*> __p::#implemented for #name<'a #(, #parameter)*> where #(for<'__x> #payloads: __p::#bound,)*)
    };
    let debug = [(&ref_name, "Ref"), (&mut_name, "Mut")].map(|(name, form)| {
        let header = header(name, form, quote!(Debug), quote!(Debug));
        let (unit_labels, labels, unknown_label) = (units.iter().map(|unit| &unit.label), holders.iter().map(|holder| &holder.label), unknown.to_string());
        quote! {
            #header {
                fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::fmt::Result {
                    match self {
                        #(Self::#unit_idents => __f.write_str(#unit_labels),)*
                        #(Self::#idents(__payload) => __f.debug_tuple(#labels).field(__payload).finish(),)*
                        Self::#unknown { tag: __tag, bytes: __bytes } => __f.debug_struct(#unknown_label).field("tag", __tag).field("bytes", __bytes).finish(),
                    }
                }
            }
        }
    });
    let [copy, clone] =
        [quote!(Copy), quote!(Clone)].map(|implemented| header(&ref_name, "Ref", implemented, quote!(Copy)));
    let equal = header(&ref_name, "Ref", quote!(PartialEq), quote!(PartialEq));
    let integrations =
        integrate::tagged(item, &ref_name, &unknown, &|variant| payload(item, variant, "Ref", &quote!(__p)));
    quote! {
        #integrations
        #(#debug)*
        #copy {}
        #clone {
            #[inline]
            fn clone(&self) -> Self { *self }
        }
        #equal {
            fn eq(&self, __other: &Self) -> __p::primitive::bool {
                match (self, __other) {
                    #((Self::#unit_idents, Self::#unit_idents) => true,)*
                    #((Self::#idents(__left), Self::#idents(__right)) => __p::PartialEq::eq(__left, __right),)*
                    (Self::#unknown { tag: __tag, bytes: __left }, Self::#unknown { tag: __other, bytes: __right }) => __tag == __other && __left == __right,
                    _ => false,
                }
            }
        }
    }
}
