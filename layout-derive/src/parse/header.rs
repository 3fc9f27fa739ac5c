//! Reads the attributes of the item itself.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Fields, Lifetime, Meta};

use super::attrs::{Attrs, Choices, KNOWN_ORDERS};
use super::keys::{self, BLOCK, ENUM, Key, NEWTYPE, Places, RECORD, TAGGED, UNION, WORD};
use super::types;
use crate::errors::Errors;
use crate::model::{
    Abi, Addressing, Convention, INTEGERS, Kind, Mirrors, Newtype, Order, Padding, Record, Repr, Values, Word,
};
use crate::tokens;

const ORDERS: Choices<Order> =
    Choices(&["big", "little", "native", "generic"], &[Order::Big, Order::Little, Order::Native, Order::Inherited]);
const CONVENTIONS: Choices<Convention> = Choices(
    &["c", "sysv", "i386", "aapcs", "msvc"],
    &[Convention::C, Convention::Sysv, Convention::I386, Convention::Aapcs, Convention::Msvc],
);
const IS_MSB0: Choices<bool> = Choices(&["lsb0", "msb0"], &[false, true]);
const ADDRESSINGS: Choices<Addressing> = Choices(&["byte", "index"], &[Addressing::Byte, Addressing::Index]);

/// All that is known of an item before its fields are read.
pub struct Header {
    pub kind: Kind,
    pub attrs: Attrs,
    pub repr: Repr,
    pub order: Order,
    pub krate: TokenStream,
    pub view: Option<Ident>,
}

impl Header {
    pub fn read(input: &DeriveInput, attrs: Attrs, lifetime: Option<&Lifetime>, errors: &mut Errors) -> Option<Self> {
        let place = place(&input.data, &attrs, errors)?;
        let bits = if place == WORD { word_bits(&attrs, errors) } else { 0 };
        if let (Some(lifetime), 0) = (lifetime, place & (RECORD | TAGGED)) {
            let what = keys::describe(place);
            errors.on(lifetime, &format!("{what} cannot borrow; only a record or a tagged enum takes a lifetime"));
            return None;
        }
        if let (ENUM, Some(parameter)) = (place, input.generics.params.first()) {
            errors.on(parameter, "an enum of values takes no parameters; remove them, or for a union mark it `tagged`");
            return None;
        }
        let (mut attrs, repr) = (attrs.keep_valid(place, errors), repr(&input.attrs, place));
        let krate = match attrs.parsed::<syn::Path>(Key::Crate, "takes a path, without quotes", errors) {
            Some(path) => path.to_token_stream(),
            None => quote!(::layout_core),
        };
        let view = attrs.name(Key::View, errors);
        if place == TAGGED && holds_words(input, &attrs) {
            return Some(Self { kind: Kind::TaggedWord, attrs, repr, order: Order::Inherited, krate, view });
        }
        let order = order(&input.ident, place, &mut attrs, &repr, errors);
        let kind = kind(place, bits, &mut attrs, &repr, errors);
        Some(Self { kind, attrs, repr, order, krate, view })
    }
}

/// Whether a tagged enum says nothing of bytes, and has payloads that may all be words.
fn holds_words(input: &DeriveInput, attrs: &Attrs) -> bool {
    let Data::Enum(data) = &input.data else { return false };
    let may_be_word = |variant: &syn::Variant| match &variant.fields {
        Fields::Named(_) => false,
        fields => fields.iter().all(|payload| types::may_be_word(&payload.ty)),
    };
    !attrs.has_any(&[Key::Endian, Key::Abi, Key::Align, Key::PadTo, Key::Given])
        && data.variants.iter().all(may_be_word)
        && data.variants.iter().any(|variant| !variant.fields.is_empty())
}

/// Whether the fields are one value, and nothing else but `PhantomData`.
fn is_newtype(fields: &syn::FieldsUnnamed) -> bool {
    fields.unnamed.len() == 1 || fields.unnamed.iter().filter(|field| !types::is_marker(&field.ty)).count() == 1
}

/// What the item's attributes stand on.
fn place(data: &Data, attrs: &Attrs, errors: &mut Errors) -> Option<Places> {
    Some(match data {
        Data::Union(_) => UNION,
        Data::Enum(_) if attrs.has(Key::Tagged) => TAGGED,
        Data::Enum(_) => ENUM,
        Data::Struct(data) => match &data.fields {
            Fields::Unnamed(fields) if is_newtype(fields) && !attrs.has_any(&[Key::Word, Key::Registers]) => NEWTYPE,
            Fields::Unnamed(fields) => {
                errors.on(
                    fields,
                    "these fields need names for their accessors; only a newtype, of one field, can go without",
                );
                return None;
            }
            _ if attrs.has(Key::Registers) => BLOCK,
            _ if attrs.has(Key::Word) => WORD,
            _ => RECORD,
        },
    })
}

fn kind(place: Places, bits: u32, attrs: &mut Attrs, repr: &Repr, errors: &mut Errors) -> Kind {
    let zerocopy = if cfg!(feature = "zerocopy") { attrs.span(Key::Zerocopy) } else { None };
    match place {
        RECORD => Kind::Record(Record {
            padding: padding(attrs, repr, errors),
            sources: match (attrs.span(Key::From), sources(attrs)) {
                (Some(span), Some(sources)) => Some((span, sources)),
                _ => None,
            },
            zerocopy,
            volatile: attrs.span(Key::Volatile),
        }),
        UNION => Kind::Union { padding: padding(attrs, repr, errors), zerocopy: zerocopy.is_some() },
        TAGGED => Kind::Tagged(padding(attrs, repr, errors)),
        WORD => Kind::Word(Word {
            bits,
            msb0: placing_choice(attrs, Key::BitOrder, &IS_MSB0, errors) == Some(true),
            default: attrs.setting(Key::Default),
        }),
        ENUM => Kind::Enum(Values {
            variants: Vec::new(),
            width: attrs.setting(Key::Bits),
            exhaustive: attrs.span(Key::Exhaustive),
        }),
        BLOCK => Kind::Registers {
            addressing: placing_choice(attrs, Key::Addressing, &ADDRESSINGS, errors),
            pad_to: attrs.setting(Key::PadTo),
            mirrors: Mirrors {
                set: attrs.setting(Key::SetOffset),
                clear: attrs.setting(Key::ClearOffset),
                toggle: attrs.setting(Key::ToggleOffset),
            },
        },
        _ => Kind::Newtype(Newtype::default()),
    }
}

/// A choice on which the fields' positions depend.
fn placing_choice<T: Copy>(attrs: &mut Attrs, key: Key, choices: &Choices<T>, errors: &mut Errors) -> Option<T> {
    let (is_written, choice) = (attrs.has(key), attrs.choice(key, choices, errors));
    errors.positions_lost |= is_written && choice.is_none();
    choice
}

fn padding(attrs: &mut Attrs, repr: &Repr, errors: &mut Errors) -> Padding {
    let written = placing_choice(attrs, Key::Abi, &CONVENTIONS, errors);
    let abi = (written.is_some() || repr.c).then(|| Abi {
        convention: written.unwrap_or(Convention::C),
        pack: attrs.setting(Key::Pack),
        packed: attrs.has(Key::Packed),
    });
    Padding { abi, align: attrs.setting(Key::Align), pad_to: attrs.setting(Key::PadTo) }
}

/// The records that `from` names, if all are written as types.
fn sources(attrs: &Attrs) -> Option<Vec<TokenStream>> {
    let value = attrs.value(Key::From)?;
    let sources = tokens::list(value).unwrap_or(vec![value.clone()]);
    for source in &sources {
        syn::parse2::<syn::Type>(source.clone()).ok()?;
    }
    Some(sources)
}

/// Reports the keys for which [`kind`] had no use.
pub fn check_keys(attrs: &mut Attrs, kind: &Kind, repr: &Repr, errors: &mut Errors) {
    for key in &[Key::Pack, Key::Packed] {
        if let (Some(span), false) = (attrs.span(*key), repr.c || attrs.has(Key::Abi)) {
            let key = key.name();
            errors.at(
                span,
                &format!("without `abi` there is no padding for `{key}` to remove; remove it, or add `abi = c`"),
            );
        }
    }
    if let (Some(span), false) = (attrs.span(Key::Zerocopy), cfg!(feature = "zerocopy")) {
        errors.at(span, "this needs zerocopy's derives; turn on the feature `zerocopy` of `layout-core`");
    }
    if attrs.has(Key::From) && matches!(kind, Kind::Record(Record { sources: None, .. })) {
        attrs.refuse_value(Key::From, "takes a record's name, or several in brackets", errors);
    }
}

fn word_bits(attrs: &Attrs, errors: &mut Errors) -> u32 {
    if let Some(value) = attrs.value(Key::Word) {
        let bits = tokens::single_ident(value).and_then(|word| word.to_string().strip_prefix('u')?.parse().ok());
        if let Some(bits @ 1..=128) = bits {
            return bits;
        }
        errors.on(value, "`word` is an unsigned width from `u1` to `u128`; for more bits, use a record");
    }
    errors.positions_lost = true;
    128
}

fn order(name: &Ident, place: Places, attrs: &mut Attrs, repr: &Repr, errors: &mut Errors) -> Order {
    let is_implied = repr.c || attrs.has_any(&[Key::Endian, Key::Abi]);
    match attrs.choice(Key::Endian, if place == BLOCK { &KNOWN_ORDERS } else { &ORDERS }, errors) {
        Some(order) => order,
        None if place & (RECORD | UNION | TAGGED) == 0 => Order::Inherited,
        None => {
            if !is_implied && !errors.positions_lost {
                let in_word = if place == TAGGED {
                    ". In a word it needs none, but each variant must then hold a word or nothing"
                } else {
                    ""
                };
                errors.at(name.span(), &format!("`{name}` needs a byte order; add `#[overlay(endian = big)]`, or `little`, `native` or `generic`{in_word}"));
            }
            Order::Native
        }
    }
}

/// Reads `#[repr(..)]`. The compiler reports one that is malformed.
fn repr(attributes: &[Attribute], place: Places) -> Repr {
    let mut repr = Repr::default();
    for attribute in attributes {
        let (Meta::List(list), true) = (&attribute.meta, attribute.path().is_ident("repr")) else { continue };
        for part in tokens::split(list.tokens.clone(), ',') {
            let Some(name) = tokens::single_ident(&tokens::join(&part[..1])) else { continue };
            let argument = match part.get(1) {
                Some(TokenTree::Group(group)) => Some(group.stream()),
                _ => None,
            };
            match name.to_string().as_str() {
                "C" => repr.c = place & (RECORD | UNION | ENUM) != 0,
                "packed" => repr.pack = Some(argument.unwrap_or(quote!(1))),
                "align" => repr.align = argument,
                int if INTEGERS.contains(&int) => repr.int = Some(name),
                _ => {}
            }
        }
    }
    repr
}
