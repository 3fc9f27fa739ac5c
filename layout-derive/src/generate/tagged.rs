//! A tagged enum, and its `FooRef` and `FooMut`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{index, order_type};
use super::output::Output;
use super::variants::{Variants, unknown_name};
use super::{inline, plan, room, tags, wire};
use crate::model::{Field, Inline, Item};

pub fn generate(item: &Item) -> Output {
    let (wire, (ref_name, mut_name)) = (item.subject().implements(quote!(__p::Wire)), item.ref_and_mut_names());
    let [ref_ty, mut_ty] = [&ref_name, &mut_name].map(|name| item.instance(name, Some(quote!('__a)), &quote!(__O)));
    let (open, open_mut) = (open(item, &ref_name, "open"), open(item, &mut_name, "open_mut"));
    let (room, selection, owned) = (room::of_item(item), selection(item), owned_impl(item));
    let inspection = wire::inspection("union", &quote!(__p::Selection));
    let inside = quote! {
        #wire {
            const SHAPE: &'static __p::Shape = &__p::Shape::of(__p::Type::Described(<Self as __p::Overlay>::LAYOUT));
            const LINK: __p::Type = __p::Type::Link(__p::layout_of::<Self>);
            type Marks = __p::Selection;
            type Room = #room;
            type Ref<'__a, __O: __p::ByteOrder> = #ref_ty;
            type Mut<'__a, __O: __p::ByteOrder> = #mut_ty;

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
        #selection #owned
    };
    let outside = item.fields.iter().filter_map(|variant| inline::declaration(item, variant)).collect();
    let mut output = Output { outside, inside }.after(plan::generate(item));
    output.add(borrowed(item, &ref_name, "Ref"));
    output.add(borrowed(item, &mut_name, "Mut"));
    output
}

/// What a variant of `FooRef` or `FooMut` holds.
fn payload(item: &Item, variant: &Field, form: &str) -> TokenStream {
    let (ty, form, order) =
        (&variant.ty.outside, format_ident!("{form}"), order_type(variant.order, &item.order_parameter));
    if variant.ty.is_scalar() && form == "Ref" { ty.clone() } else { quote!(<#ty as __p::Wire>::#form<'a, #order>) }
}

/// `FooRef` or `FooMut`, with its standard traits.
fn borrowed(item: &Item, name: &Ident, form: &str) -> Output {
    let verb = if form == "Ref" { "read" } else { "changed" };
    let bytes = match (item.parameter(), format_ident!("{form}")) {
        // This is a slice too. It makes use of the parameter where no payload does.
        (Some(order), form) => quote!(<&'static [__p::primitive::u8] as __p::Wire>::#form<'a, #order>),
        (None, form) if form == "Ref" => quote!(&'a [__p::primitive::u8]),
        _ => quote!(&'a mut [__p::primitive::u8]),
    };
    let variants = Variants {
        item,
        name,
        doc: format!("The selected variant of a `{}`, {verb} in place.", item.label),
        payload: &|variant| payload(item, variant, form),
        rest: ("bytes", bytes),
    };
    Output {
        outside: variants.declaration(),
        inside: if form == "Ref" { variants.value_traits() } else { variants.debug() },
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
    let (tagged, name, order) = (item.subject().implements(quote!(__p::Tagged)), &item.name, quote!(__O));
    let (select, mut identities, mut visits) = (tags::select(item), TokenStream::new(), TokenStream::new());
    for (position, variant) in item.indexed() {
        let (ident, payload, variant_order, at) =
            (&variant.ident, &variant.ty.outside, order_type(variant.order, &order), item.position(position, &order));
        let position = index(position);
        let first = tags::first(variant).map_or_else(|| quote!(__p::None), |first| quote!(__p::Some(#first)));
        identities.extend(quote!(#name::#ident { .. } => (#position, #first),));
        visits.extend(quote!(#position => __visitor.variant::<#payload, #variant_order, #at>(#position),));
    }
    quote! {
        #tagged {
            #[inline(always)]
            fn select(__tag: __p::primitive::i128) -> __p::primitive::usize { #select }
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
    let (mut subject, lifetime) = wire::owned_subject(item);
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
        let payload = quote!(#own::<#variant_order>(__p::parsed_payload::<#ty, #variant_order, #at>(__value.bytes, __cx)?, __cx.field::<#at>()));
        let Some(Inline { idents, types, .. }) = variant.inline() else {
            owns.extend(quote!(#position => #payload.map(#name::#ident),));
            emits.extend(
                quote!(#name::#ident(ref __payload) => #emit::<#variant_order>(__payload, __out, __cx.field::<#at>()),),
            );
            continue;
        };
        let (record, emit) = (&variant.ty.written, inline::emit_trait(&lifetime, types));
        let locals: Vec<Ident> = (0..idents.len()).map(|slot| format_ident!("__field{slot}")).collect();
        subject.clauses.extend(quote!(for<'__r> #record: #emit,));
        owns.extend(quote!(#position => #payload.map(|__record| #name::#ident { #(#idents: __record.#idents),* }),));
        emits.extend(quote! {
            #name::#ident { #(#idents: ref #locals),* } => {
                <#record as __p::EmitFields<#lifetime, _>>::emit_fields::<#variant_order>((#(#locals,)*), __out, __cx.field::<#at>())
            }
        });
    }
    let header = wire::owned_header(item, &subject, &lifetime, &quote!(__p::Selection));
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
