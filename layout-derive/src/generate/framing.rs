//! Writes where a variable field ends, and its framing, as data for the layout.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::describe::{describe, describe_condition};
use super::names::{generated_at, index, number};
use super::tags::Spellings;
use crate::model::{Checksum, Class, Coding, Ending, Extent, Field, Item, Node, Prefix, Setting};
use crate::tokens;

/// A `layout::Extent`.
pub fn extent(item: &Item, extent: &Extent) -> TokenStream {
    let stored = |prefix: &Prefix| match prefix {
        Prefix::Int(bytes) => {
            let bits = index(8 * bytes);
            quote!(&__p::Prefix::Int { bits: #bits })
        }
        Prefix::Codec(codec) => {
            let coding = coding(&quote!(__p::primitive::u64), codec);
            quote!(const { &__p::Prefix::Coded(#coding) })
        }
    };
    let (name, value) = match extent {
        Extent::Len(node, _) => (quote!(Len), borrowed(describe(item, node))),
        Extent::Count(node) => (quote!(Count), borrowed(describe(item, node))),
        Extent::LenPrefix(prefix, _) => (quote!(LenPrefix), stored(prefix)),
        Extent::CountPrefix(prefix) => (quote!(CountPrefix), stored(prefix)),
        Extent::Rest(_) => return quote!(__p::Extent::Rest),
        Extent::Own(_) | Extent::Shrink(_) => return quote!(__p::Extent::Own),
    };
    quote!(__p::Extent::#name(#value))
}

fn borrowed(expr: TokenStream) -> TokenStream {
    quote!(&#expr)
}

fn coding(value: &TokenStream, codec: &Setting) -> TokenStream {
    let (codec, name) = (&codec.value, tokens::text(&codec.value));
    quote!(__p::coding::<#value, #codec>(#name))
}

fn terminator(value: &TokenStream) -> TokenStream {
    match (tokens::integer(value), tokens::literal_bytes(value)) {
        (Some(number), _) => quote!(__p::Terminator::Number(#number)),
        (_, Some(bytes)) => quote!(__p::Terminator::Bytes(&[#(#bytes),*])),
        _ => quote!(__p::Mark(const { &(#value) }).terminator()),
    }
}

/// The call that gives a spec its `Framing`, if it has one.
pub fn of(item: &Item, field: &Field) -> Option<TokenStream> {
    let (framing, mut calls) = (field.framing(), TokenStream::new());
    let mut add = |method: &str, value: TokenStream| {
        let method = quote::format_ident!("with_{method}");
        calls.extend(quote!(.#method(#value)));
    };
    let value = field.ty.listed.as_ref().unwrap_or(&field.ty.outside);
    match &framing.coding {
        Coding::Plain | Coding::Peek(None) | Coding::Boxed { .. } => {}
        Coding::Codec(codec) => add("codec", coding(value, codec)),
        Coding::Bits(width) | Coding::Peek(Some(width)) => add("bits", number(&width.value)),
        Coding::Args(args) => {
            let (names, values) =
                (args.iter().map(|one| tokens::label(&one.name)), args.iter().map(|one| describe(item, &one.value)));
            add("args", quote!(&[#((#names, #values)),*]));
        }
    }
    match &framing.ending {
        Some(Ending::Terminator(end)) => add("terminator", terminator(&end.value)),
        Some(Ending::Until(node)) => add("until", borrowed(describe_condition(item, node))),
        None => {}
    }
    if let Some(digits) = field.digits() {
        add("codec", coding(value, &digits.codec));
    }
    for (method, node) in [("tag", field.computed_tag()), ("align_to", field.align_to())] {
        if let Some(node) = node {
            add(method, borrowed(describe(item, node)));
        }
    }
    let is_exact = framing.exact || field.digits().is_some_and(|digits| digits.exact);
    for (method, applies) in [
        ("peek", matches!(framing.coding, Coding::Peek(_))),
        ("exact", is_exact),
        ("boxed", field.ty.class == Class::Boxed),
        ("remaining", reads_remaining(field)),
    ] {
        if applies {
            add(method, TokenStream::new());
        }
    }
    if let Some(far) = field.far() {
        let (offset, ty, extent) =
            (describe(item, &far.offset), field.described_type(), extent(item, &far.target.extent));
        let when = field.when().map(|node| describe_condition(item, node));
        let (when, shrink) = (when.map_or(quote!(__p::None), |when| quote!(__p::Some(&#when))), field.shrinks());
        add("target", quote!(&#offset, || <#ty as __p::Wire>::LINK, #extent, #when, #shrink));
    }
    if let Some(Checksum { value, text, first, last, verify, .. }) = &field.checksum {
        let builtin = match value {
            Node::Code(_, source) if value.is_constant() => quote!(__p::builtin_checksum(&(#source))),
            _ => quote!(__p::None),
        };
        let [first, last] = [first, last].map(|end| {
            end.map(|end| &item.fields[end].label).map_or(quote!(__p::None), |name| quote!(__p::Some(#name)))
        });
        add("checksum", quote!(#text, || #builtin, #first, #last, #verify));
    }
    if let Some(names) = Spellings::for_variant(item, field).listed(field.tags()) {
        add("names", names);
    }
    (!calls.is_empty()).then(|| quote!(.framing(const { &__p::Framing::NONE #calls })))
}

pub fn reads_remaining(field: &Field) -> bool {
    field.expressions().iter().any(|node| node.remaining().is_some())
}

/// The call that reports what is wrong with the framing of field `position`, if it has one.
pub fn check(field: &Field, position: usize, layout: &TokenStream) -> Option<TokenStream> {
    let is_framed =
        field.far().is_some() || field.prefix().is_some() || (field.is_variable() && !field.framing().is_plain());
    let (ty, position) = (field.described_type(), index(position));
    if field.checksum.is_some() {
        return Some(quote_spanned!(generated_at(field.ident.span())=> __p::check_sum_field(#layout, #position)));
    }
    is_framed.then(|| {
        quote_spanned!(generated_at(field.ident.span())=> __p::check_framing(#layout, #position, <#ty as __p::Wire>::LINK_SHAPE))
    })
}
