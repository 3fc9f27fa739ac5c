//! From tokens to an [`Item`]. What cannot be read is reported and left out, and the rest goes on.

pub mod attrs;
pub mod expr;
mod field;
mod keys;
pub mod tokens;
pub mod types;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DataStruct, DeriveInput, Fields, GenericParam, Meta, Type, TypePath};

use crate::errors::Errors;
use crate::model::{Item, Kind, Order, Repr};
use attrs::Attrs;
use field::FieldReader;
use tokens::Rewriter;

/// Reads the item, unless it has a form that nothing can be generated for.
pub fn item(source: TokenStream, errors: &mut Errors) -> Option<Item> {
    let mut input: DeriveInput = syn::parse2(source.clone()).map_err(|error| errors.push(error)).ok()?;
    let lifetime = lifetime(&input, errors)?;
    let rewriter = Rewriter { item: &input.ident, lifetime: lifetime.as_ref() };
    let attrs = Attrs::read(&input.attrs, |tokens| rewriter.apply(tokens, "static"), errors);
    let (kind, place) = kind(&input, &attrs, errors)?;
    if let (Some(lifetime), false) = (&lifetime, matches!(kind, Kind::Record | Kind::Tagged)) {
        errors.on(
            lifetime,
            format!("{} cannot borrow; only a record or a tagged enum takes a lifetime", keys::describe(place)),
        );
        return None;
    }
    let mut attrs = attrs.keep_valid(place, errors);
    let repr = repr(&input.attrs, kind);
    let krate = attrs
        .parsed::<syn::Path>("crate", "a path", errors)
        .map_or_else(|| quote!(::layout_core), ToTokens::into_token_stream);
    attrs.name("view", errors);
    let order = item_order(&input.ident, kind, &mut attrs, &repr, errors);
    for (key, choices) in [
        ("abi", &["c", "sysv", "i386", "aapcs", "msvc"][..]),
        ("bit_order", &["lsb0", "msb0"]),
        ("addressing", &["byte", "index"]),
    ] {
        if attrs.has(key) && attrs.choice(key, choices, errors).is_none() {
            errors.positions_lost = true;
        }
    }
    let flags = expose_flags(&mut input.data, &input.ident, &krate, errors)?;
    let reader = FieldReader { rewriter, order, errors };
    let (fields, values) = reader.read(&input.data, kind)?;
    let uses_e = order == Order::Inherited
        && tokens::any(source, &|token| matches!(token, TokenTree::Ident(name) if name == "E"));
    let order_parameter = Ident::new(if uses_e { "__E" } else { "E" }, Span::call_site());
    Some(Item {
        name: input.ident,
        vis: input.vis,
        lifetime,
        kind,
        attrs,
        repr,
        krate,
        order_parameter,
        order,
        fields,
        values,
        flags,
        broken: false,
    })
}

/// Whether `bitflags!` has declared the item. Its one field then has the hidden type `<Item as _>::_`, for
/// which this puts the flags' integer.
fn expose_flags(data: &mut Data, name: &Ident, krate: &TokenStream, errors: &mut Errors) -> Option<bool> {
    let Data::Struct(DataStruct { fields: Fields::Unnamed(fields), .. }) = data else { return Some(false) };
    let ty = &mut fields.unnamed.first_mut()?.ty;
    if !matches!(ty, Type::Path(TypePath { qself: Some(owner), .. }) if *name == tokens::text(&owner.ty)) {
        return Some(false);
    }
    if cfg!(not(feature = "bitflags")) {
        errors.at(
            name.span(),
            format!("`{name}` is a `bitflags!` type; turn on the feature `bitflags` of `layout-core`"),
        );
        return None;
    }
    *ty = Type::Verbatim(quote!(<#name as #krate::__private::Flags>::Bits));
    Some(true)
}

/// The item's one lifetime, or `None` if its parameters are refused.
fn lifetime(input: &DeriveInput, errors: &mut Errors) -> Option<Option<syn::Lifetime>> {
    let mut found = None;
    for parameter in &input.generics.params {
        match parameter {
            GenericParam::Lifetime(own) if found.is_none() => found = Some(own.lifetime.clone()),
            GenericParam::Lifetime(_) => {
                errors
                    .on(parameter, "a description takes one lifetime, that of its bytes; use the first one throughout");
                return None;
            }
            _ => {
                errors.on(parameter, "a description cannot have type or const parameters, since its offsets are checked once; write a `macro_rules!` that declares each form, or use `endian = generic` for the byte order");
                return None;
            }
        }
    }
    Some(found)
}

fn kind(input: &DeriveInput, attrs: &Attrs, errors: &mut Errors) -> Option<(Kind, keys::Places)> {
    Some(match &input.data {
        Data::Union(_) => (Kind::Union, keys::UNION),
        Data::Enum(_) if attrs.has("tagged") => (Kind::Tagged, keys::TAGGED),
        Data::Enum(_) => (Kind::Enum, keys::ENUM),
        Data::Struct(data) => match &data.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 && !attrs.has("word") && !attrs.has("registers") => {
                (Kind::Newtype, keys::NEWTYPE)
            }
            Fields::Unnamed(fields) => {
                errors.on(
                    fields,
                    "these fields need names for their accessors; only a newtype, of one field, can go without",
                );
                return None;
            }
            _ if attrs.has("registers") => (Kind::Registers, keys::BLOCK),
            _ if attrs.has("word") => (Kind::Word { bits: word_bits(attrs, errors) }, keys::WORD),
            _ => (Kind::Record, keys::RECORD),
        },
    })
}

fn word_bits(attrs: &Attrs, errors: &mut Errors) -> u32 {
    let bits = attrs.word("word").and_then(|word| word.to_string().strip_prefix('u')?.parse().ok());
    bits.filter(|bits| (1..=128).contains(bits)).unwrap_or_else(|| {
        if let Some(value) = attrs.value("word") {
            errors.on(value, "`word` is an unsigned width from `u1` to `u128`; for more bits, use a record");
        }
        errors.positions_lost = true;
        128
    })
}

fn item_order(name: &Ident, kind: Kind, attrs: &mut Attrs, repr: &Repr, errors: &mut Errors) -> Order {
    let written = attrs.has("endian");
    let choices = ["big", "little", "native", "generic"];
    match attrs.choice("endian", if kind == Kind::Registers { &choices[..3] } else { &choices }, errors) {
        Some(order) => order_named(order),
        None if !matches!(kind, Kind::Record | Kind::Union | Kind::Tagged) => Order::Inherited,
        None => {
            if !written && !repr.c && !attrs.has("abi") && !errors.positions_lost {
                errors.at(name.span(), format!("`{name}` needs a byte order; add `#[overlay(endian = big)]`, or `little`, `native` or `generic`"));
            }
            Order::Native
        }
    }
}

fn order_named(name: &str) -> Order {
    match name {
        "big" => Order::Big,
        "little" => Order::Little,
        "native" => Order::Native,
        _ => Order::Inherited,
    }
}

/// Reads `#[repr(..)]`. The compiler reports one that is malformed.
fn repr(attributes: &[Attribute], kind: Kind) -> Repr {
    let mut repr = Repr::default();
    let lists =
        attributes.iter().filter(|attribute| attribute.path().is_ident("repr")).filter_map(
            |attribute| match &attribute.meta {
                Meta::List(list) => Some(list.tokens.clone()),
                _ => None,
            },
        );
    for part in lists.flat_map(|list| tokens::split(list, ',')) {
        let Some(name) = tokens::single_ident(&part[0].to_token_stream()) else { continue };
        let argument = match part.get(1) {
            Some(TokenTree::Group(group)) => Some(group.stream()),
            _ => None,
        };
        match name.to_string().as_str() {
            "C" => repr.c = matches!(kind, Kind::Record | Kind::Union | Kind::Enum),
            "packed" => repr.pack = Some(argument.unwrap_or_else(|| quote!(1))),
            "align" => repr.align = argument,
            int if types::INTEGERS.contains(&int) => repr.int = Some(name),
            _ => {}
        }
    }
    repr
}
