//! From tokens to an [`Item`]. What cannot be read is reported and left out, and the rest goes on.
//!
//! Only this folder knows how keys are spelled. `keys` lists them, `attrs` holds those that were written,
//! `draft` and `framing` read a field's values, `conflicts` drops the keys that cannot go together, and `field` makes
//! the model of what is left.

mod attrs;
mod conflicts;
mod draft;
mod entry;
mod expr;
mod field;
mod framing;
mod header;
mod inline;
mod keys;
mod parameters;
mod types;
mod variants;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Data, DataStruct, DeriveInput, Fields, Type, TypePath};

use crate::errors::Errors;
use crate::model::{Item, Kind, Newtype, Order};
use crate::tokens::{self, Rewriter};
use attrs::Attrs;
use draft::Reader;
use expr::Names;
use header::Header;
use keys::Key;

/// Reads the item, unless it has a form that nothing can be generated for.
pub fn item(source: TokenStream, errors: &mut Errors) -> Option<Item> {
    let mut input: DeriveInput = syn::parse2(source.clone()).map_err(|error| errors.push(error)).ok()?;
    let lifetime = parameters::lifetime(&input.generics, errors)?;
    let parameters = parameters::read(&input.ident, &input.generics, lifetime.as_ref());
    let rewriter = Rewriter {
        item: &input.ident,
        lifetime: lifetime.as_ref(),
        parameters: &parameters.names,
        types: &parameters.types,
    };
    let Header { mut kind, mut attrs, repr, order, krate, view } =
        Header::read(&input, Attrs::read(&input.attrs, &rewriter, errors), rewriter.lifetime, errors)?;
    if let Kind::Newtype(newtype) = &mut kind {
        take_markers(&mut input.data, newtype);
        newtype.flags = expose_flags(&mut input.data, &input.ident, &krate, errors)?;
    }

    let given = framing::given(&mut attrs, errors);
    let names = Names { given: given.iter().map(|value| tokens::label(&value.name)).collect(), ..Names::default() };
    let mut reader = Reader { rewriter, order, names, errors };
    let drafts = match (&input.data, &mut kind) {
        (Data::Enum(data), Kind::Enum(values)) => {
            values.variants = variants::read_values(&mut reader, data)?;
            Vec::new()
        }
        (Data::Enum(data), _) => variants::read_tagged(&mut reader, data, &input, (&attrs, &given))?,
        (Data::Union(data), _) => reader.fields(data.fields.named.iter(), keys::MEMBER),
        (Data::Struct(data), Kind::Word(_)) => reader.fields(data.fields.iter(), keys::WORD_FIELD),
        (Data::Struct(data), Kind::Newtype(_)) => reader.fields(data.fields.iter(), keys::NEWTYPE_FIELD),
        (Data::Struct(data), Kind::Registers { .. }) => reader.fields(data.fields.iter(), keys::REGISTER),
        (Data::Struct(data), _) => reader.fields(data.fields.iter(), keys::RECORD_FIELD),
    };

    let label = tokens::label(&input.ident);
    header::check_keys(&mut attrs, &kind, &repr, errors);
    variants::check_selectors(&drafts, &label, errors);
    // These name their fields' types in declarations, where nothing can stand in for them.
    let declares_types =
        matches!(kind, Kind::Registers { .. } | Kind::Tagged(_) | Kind::TaggedWord) || attrs.has(Key::Volatile);
    let mut fields = Vec::new();
    for mut draft in drafts {
        if declares_types {
            draft.ty.remedy = None;
        }
        conflicts::settle(&mut draft, errors);
        fields.push(field::of(draft));
    }
    Some(Item {
        inline: inline::declared_types(&input),
        parameters,
        given,
        name: input.ident,
        label,
        vis: input.vis,
        lifetime,
        kind,
        repr,
        order,
        size: attrs.setting(Key::Size),
        fields,
        c_name: attrs.c_name(),
        view,
        krate,
        order_parameter: order_parameter(source, order),
        broken: false,
    })
}

/// `E`, unless the item uses that name.
fn order_parameter(source: TokenStream, order: Order) -> Ident {
    let is_taken = order == Order::Inherited
        && tokens::any(source, &mut |token| matches!(token, TokenTree::Ident(name) if name == "E"));
    Ident::new(if is_taken { "__E" } else { "E" }, Span::call_site())
}

/// Leaves a newtype's value as its only field.
fn take_markers(data: &mut Data, newtype: &mut Newtype) {
    let Data::Struct(DataStruct { fields: Fields::Unnamed(fields), .. }) = data else { return };
    if fields.unnamed.len() > 1 {
        newtype.value = fields.unnamed.iter().position(|field| !types::is_marker(&field.ty)).unwrap_or(0);
        newtype.markers = (0..fields.unnamed.len()).filter(|index| *index != newtype.value).collect();
        fields.unnamed = fields.unnamed.iter().skip(newtype.value).take(1).cloned().collect();
    }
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
        let problem = format!("`{name}` is a `bitflags!` type; turn on the feature `bitflags` of `layout-core`");
        errors.at(name.span(), &problem);
        return None;
    }
    *ty = Type::Verbatim(quote!(<#name as #krate::__private::Flags>::Bits));
    Some(true)
}
