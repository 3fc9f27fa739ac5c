//! An enum of named values.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::names::{generated_at, index, number};
use super::output::Output;
use crate::model::{Item, Value, Values};
use crate::tokens;

/// A variant that names a number.
struct Named<'a> {
    value: &'a Value,
    /// The number, if the macro can tell it.
    known: Option<i128>,
    /// The number as an `i128`.
    wide: TokenStream,
}

fn named<'a>(item: &Item, values: &'a Values) -> Vec<Named<'a>> {
    let ty = item.repr.int.as_ref().map_or_else(|| quote!(__p::primitive::isize), |int| quote!(__p::primitive::#int));
    let (mut base, mut distance, mut all) = (None, 0, Vec::new());
    for value in &values.variants {
        if let Some(discriminant) = &value.discriminant {
            (base, distance) = (Some(discriminant), 0);
        }
        let known = base.map_or(Some(0), tokens::integer).and_then(|base| base.checked_add(distance));
        let wide = known.map_or_else(
            || quote!({ let __base: #ty = #base; __base as __p::primitive::i128 + #distance }),
            |known| quote!(#known),
        );
        all.extend(value.other.is_none().then_some(Named { value, known, wide }));
        distance += 1;
    }
    all
}

/// The integer that holds the enum's number, where the macro can tell it.
fn known_storage(item: &Item, values: &Values, named: &[Named<'_>], other: Option<&Value>) -> Option<TokenStream> {
    if let Some(payload) = other.and_then(|other| other.other.clone()) {
        return Some(payload);
    }
    let int = item.repr.int.clone().or_else(|| {
        let bits = values.bits().map_or(Some(128), tokens::integer).filter(|_| !item.repr.c)?;
        let lowest = named.iter().try_fold(0, |lowest, named| Some(named.known?.min(lowest)))?;
        Some(format_ident!("{}{}", if lowest < 0 { 'i' } else { 'u' }, (bits.clamp(8, 128) as u32).next_power_of_two()))
    })?;
    Some(quote!(__p::primitive::#int))
}

/// The same, as the compiler works it out. C's enums are as wide as the target makes them.
fn computed_storage(item: &Item, values: &Values) -> TokenStream {
    let name = &item.name;
    let size = match values.bits().map(number) {
        _ if item.repr.c => quote!(__p::size_of::<#name>()),
        Some(bits) => quote!(__p::holder_size(#bits)),
        None => quote!(16),
    };
    quote!(<__p::Int<{ #size }, { __p::any_negative(__VALUES) }> as __p::Holder>::Type)
}

/// `From` and `TryFrom` between the enum and its number.
fn conversions(item: &Item, is_known: bool, has_other: bool, arms: &TokenStream) -> TokenStream {
    let name = &item.name;
    // An impl cannot be written for a type that the compiler has yet to work out.
    let int = match (is_known, item.repr.c) {
        (true, _) => quote!(__Raw),
        (_, true) => quote!(__p::primitive::i32),
        _ => quote!(__p::primitive::i64),
    };
    let (error, body) = if is_known {
        (quote!(__p::UnknownValue<#name>), quote!(match __raw { #arms _ => __p::Err(__p::UnknownValue::new(__raw)) }))
    } else {
        let unknown = quote!(__p::unknown_value::<Self>(__raw as __p::primitive::i128));
        (
            quote!(__p::Error),
            quote!(match __raw as __Raw { __cut if __cut as #int != __raw => __p::Err(#unknown), #arms _ => __p::Err(#unknown) }),
        )
    };
    let from_number = if has_other {
        quote!(impl __p::From<#int> for #name {
            #[inline]
            fn from(__raw: #int) -> Self { __Conv.wrap(__raw) }
        })
    } else {
        quote!(impl __p::TryFrom<#int> for #name {
            type Error = #error;
            #[inline]
            fn try_from(__raw: #int) -> __p::Result<Self, #error> { #body }
        })
    };
    quote! {
        impl __p::From<#name> for #int {
            #[inline]
            fn from(__value: #name) -> Self { __Conv.unwrap(&__value) as Self }
        }
        #from_number
    }
}

fn optional(text: Option<&str>) -> TokenStream {
    text.map_or_else(|| quote!(__p::None), |text| quote!(__p::Some(#text)))
}

pub fn generate(item: &Item, values: &Values) -> Output {
    let (name, vis, label, named) = (&item.name, &item.vis, &item.label, named(item, values));
    let other = values.variants.iter().find(|value| value.other.is_some());
    let (known, exhaustive) =
        (known_storage(item, values, &named, other), values.exhaustive.is_some() && !named.is_empty());
    let raw = known.clone().unwrap_or_else(|| computed_storage(item, values));
    let bits = values.bits().map_or_else(|| quote!(__p::size_of::<__Raw>() as __p::primitive::u64 * 8), number);
    let entries = named.iter().map(|Named { value, wide, .. }| {
        let (label, c_name) = (tokens::label(&value.ident), optional(value.c_name.as_deref()));
        quote!(__p::enum_value((#label, #c_name), #wide))
    });
    let other_label = optional(other.map(|other| tokens::label(&other.ident)).as_deref());
    let c_name = optional(item.c_name.as_deref());

    let mut consts = TokenStream::new();
    let numbers: Vec<TokenStream> = named
        .iter()
        .enumerate()
        .map(|(position, named)| {
            if let Some(known) =
                named.known.filter(|known| (0..128).contains(known) || item.repr.int.is_some() && other.is_none())
            {
                return Literal::i128_unsuffixed(known).into_token_stream();
            }
            let constant = format_ident!("__VALUE{position}");
            consts.extend(quote!(const #constant: __Raw = __VALUES[#position].value as __Raw;));
            constant.into_token_stream()
        })
        .collect();
    let idents: Vec<_> = named.iter().map(|named| &named.value.ident).collect();
    let others = values.variants.iter().filter(|value| value.other.is_some()).map(|value| &value.ident);
    let fallback = other
        .map(|other| &other.ident)
        .map(|other| quote!(#name::#other(__raw)))
        .or_else(|| idents.last().filter(|_| exhaustive).map(|last| quote!(#name::#last)));
    let unknown = quote!(__p::UnknownValue<#name>);
    let (output, class, wrap, load) = match &fallback {
        Some(fallback) => (
            quote!(#name),
            quote!(Simple),
            quote!(#(#numbers => #name::#idents,)* _ => #fallback),
            quote!(__p::Ok(__value)),
        ),
        None => (
            quote!(__p::Result<#name, #unknown>),
            quote!(Opaque),
            quote!(#(#numbers => __p::Ok(#name::#idents),)* _ => __p::Err(__p::UnknownValue::new(__raw))),
            quote!(__value.map_err(|__unknown| __p::unknown_at(__unknown, __at))),
        ),
    };
    let conversions =
        conversions(item, known.is_some(), other.is_some(), &quote!(#(#numbers => __p::Ok(#name::#idents),)*));
    let checks = (!item.broken).then(|| checks(item, values, &named, exhaustive));
    let broken = item.broken;
    let holder = other.and_then(|other| tokens::single_ident(other.other.as_ref()?)).or(item.repr.int.clone());
    let size = match holder.map_or(item.repr.c, |int| int == "usize" || int == "isize") {
        false => quote!(Fixed),
        true if values.width.is_some() => quote!(NativeUnit),
        true => quote!(Native),
    };
    let inside = quote! {
        type __Raw = #raw;
        const __VALUES: &[__p::EnumValue] = &[#(#entries),*];
        #consts #checks
        impl __p::Overlay for #name {
            const LAYOUT: &'static __p::Layout = &__p::enum_layout::<__Raw>((#label, #c_name), #bits, __VALUES, #other_label, __p::EnumSize::#size, #broken);
        }
        #vis struct __Conv;
        impl __Conv {
            #[inline(always)]
            pub const fn wrap(self, __raw: __Raw) -> #output { match __raw { #wrap } }
            #[inline(always)]
            pub const fn unwrap(self, __value: &#name) -> __Raw { match *__value { #(#name::#idents => #numbers,)* #(#name::#others(__raw) => __raw,)* } }
        }
        impl __p::Field for #name {
            const TYPE: __p::Type = __p::Type::Described(<Self as __p::Overlay>::LAYOUT);
            type Value<__O: __p::ByteOrder> = Self;
        }
        impl __p::Value for #name {
            type Store = __p::Scalar<__Raw>;
            type Conv = __Conv;
            type Class = __p::#class;
            type Get<'a> = #output;
            type Set = Self;
            type Copied = #output;
            type Room = [__p::primitive::u8; <#name as __p::Overlay>::SIZE];
            const CONV: __Conv = __Conv;
            #[inline(always)]
            fn wrap(__raw: <<Self as __p::Value>::Store as __p::Store>::Get<'_>) -> <Self as __p::Value>::Get<'_> { __Conv.wrap(__raw) }
            #[inline(always)]
            fn unwrap(&self) -> __Raw { __Conv.unwrap(self) }
            #[inline(always)]
            fn copy(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> #output { __p::read::<Self>(__bytes, __at) }
        }
        impl __p::Decode for #name {
            #[inline]
            fn load<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> __p::Result<Self, __p::Error> {
                let __value = __p::read::<Self>(__bytes, __at);
                #load
            }
            #[inline]
            fn store<__O: __p::ByteOrder, __F: __p::Filling>(&self, __bytes: &mut [__p::primitive::u8], __at: &__p::Lens) -> __p::Checked {
                __p::put(__bytes, __at, self)
            }
        }
        #conversions
    };
    Output { inside, ..Output::default() }
}

fn checks(item: &Item, values: &Values, named: &[Named<'_>], exhaustive: bool) -> TokenStream {
    let name = &item.name;
    let width = values.bits().map(tokens::integer);
    // Only a value that may not fit needs a const of its own.
    let may_not_fit = |named: &Named<'_>| match (width, named.known) {
        (None, _) => item.repr.int.is_none(),
        (Some(Some(width @ 1..127)), Some(known)) => !(0..1 << (width - 1)).contains(&known),
        _ => true,
    };
    let checks = named.iter().enumerate().filter(|(_, named)| may_not_fit(named)).map(|(position, named)| {
        let (mut position, span) = (index(position), generated_at(named.value.ident.span()));
        position.set_span(span);
        quote_spanned!(span=> const _: () = __p::check_value(<#name as __p::Overlay>::LAYOUT, #position);)
    });
    let span = generated_at(values.exhaustive.or(values.width.as_ref().map(|width| width.span)).unwrap_or(name.span()));
    quote_spanned!(span=> #(#checks)* const _: () = __p::check_enum(<#name as __p::Overlay>::LAYOUT, #exhaustive);)
}
