//! Reads fields, members and variants.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Data, Fields, Meta, Type, Variant, Visibility};

use super::attrs::Attrs;
use super::expr::{self, Flaw, Node};
use super::keys::{self, Places};
use super::tokens::{self, Rewriter};
use super::types::{FieldType, argument_of};
use crate::errors::{Errors, nearest};
use crate::model::{Alias, Bits, Extent, Field, FieldPath, Kind, Order, Range, Value};

/// A value in pieces is reached through one nested type for each.
const MAX_PIECES: usize = 32;

pub struct FieldReader<'a> {
    pub rewriter: Rewriter<'a>,
    pub order: Order,
    pub errors: &'a mut Errors,
}

impl FieldReader<'_> {
    pub fn read(mut self, data: &Data, kind: Kind) -> Option<(Vec<Field>, Vec<Value>)> {
        let (fields, place): (Vec<&syn::Field>, _) = match (data, kind) {
            (Data::Enum(data), Kind::Tagged) => {
                let variants: Vec<_> = data.variants.iter().map(|variant| self.variant(variant)).collect();
                return Some((variants.into_iter().collect::<Option<_>>()?, Vec::new()));
            }
            (Data::Enum(data), _) => {
                let values: Vec<_> = data.variants.iter().map(|variant| self.value(variant)).collect();
                return Some((Vec::new(), values.into_iter().collect::<Option<_>>()?));
            }
            (Data::Union(data), _) => (data.fields.named.iter().collect(), keys::MEMBER),
            (Data::Struct(data), Kind::Word { .. }) => (data.fields.iter().collect(), keys::WORD_FIELD),
            (Data::Struct(data), Kind::Newtype) => (data.fields.iter().collect(), keys::NEWTYPE_FIELD),
            (Data::Struct(data), Kind::Registers) => (data.fields.iter().collect(), keys::REGISTER),
            (Data::Struct(data), _) => (data.fields.iter().collect(), keys::RECORD_FIELD),
        };
        let names: Vec<String> =
            fields.iter().filter_map(|field| Some(field.ident.as_ref()?.unraw().to_string())).collect();
        Some((fields.into_iter().map(|field| self.field(field, place, &names)).collect(), Vec::new()))
    }

    fn attrs(&mut self, attributes: &[Attribute], place: Places) -> Attrs {
        let rewriter = &self.rewriter;
        Attrs::read(attributes, |tokens| rewriter.apply(tokens, "static"), self.errors).keep_valid(place, self.errors)
    }

    /// A field with what fields and variants have in common.
    fn base(&mut self, ident: Ident, attributes: &[Attribute], mut attrs: Attrs, ty: &Type) -> Field {
        let raw = attrs.parsed::<Type>("raw", "a type", self.errors);
        let order =
            attrs.choice("endian", &["big", "little", "native"], self.errors).map_or(self.order, super::order_named);
        let docs = attributes.iter().filter_map(|attribute| match &attribute.meta {
            Meta::NameValue(doc) if doc.path.is_ident("doc") => Some(doc.value.to_token_stream()),
            _ => None,
        });
        Field {
            name: attrs.name("rename", self.errors).unwrap_or_else(|| ident.clone()),
            ident,
            vis: Visibility::Inherited,
            docs: docs.collect(),
            ty: FieldType::new(ty, raw.as_ref(), &self.rewriter),
            attrs,
            order,
            bits: None,
            alias: None,
            extent: Extent::Fixed,
            when: None,
            require: None,
            tag: None,
            tags: Vec::new(),
            unit: false,
            run: 0,
        }
    }

    fn field(&mut self, source: &syn::Field, place: Places, names: &[String]) -> Field {
        let mut attrs = self.attrs(&source.attrs, place);
        attrs.choice("access", &["rw", "ro", "wo", "w1c", "w0c", "w1s", "w0s", "w1t", "w0t"], self.errors);
        self.refuse_fields_in_constants(&mut attrs, names);
        let mut ty = &source.ty;
        match (attrs.span("when"), argument_of(ty, "Option")) {
            (Some(_), Some(inner)) => ty = inner,
            (Some(_), None) => {
                self.errors.on(
                    ty,
                    format!("a field with `when` may be absent; write its type as `Option<{}>`", tokens::text(ty)),
                );
                self.errors.positions_lost = true;
                attrs.remove("when");
            }
            _ => {}
        }
        let repaired = self.refuse_slice(ty).or_else(|| self.refuse_array(ty, names));
        let ty = repaired.as_ref().unwrap_or(ty);
        let ident = source.ident.clone().unwrap_or_else(|| Ident::new("value", Span::call_site()));
        let mut field = self.base(ident, &source.attrs, attrs, ty);
        (field.vis, field.ty.stand_in) = (source.vis.clone(), repaired.is_some());
        let attrs = &field.attrs;
        field.bits = self.bits(attrs);
        field.alias = attrs
            .get("alias")
            .map(|entry| entry.value.as_ref().and_then(|value| self.alias(value, names)).unwrap_or(Alias::Placed));
        field.when = self.expression(attrs, "when", names);
        field.require = self.expression(attrs, "require", names);
        field.tag = attrs.value("tag").and_then(|value| self.tag(value, names));
        let is_variable = field.ty.borrows || ["when", "shrink", "variable"].iter().any(|key| attrs.has(key));
        field.extent = match (self.expression(attrs, "len", names), self.expression(attrs, "count", names)) {
            (Some(len), _) => Extent::Len(len),
            (_, Some(count)) => Extent::Count(count),
            _ if attrs.has("rest") => Extent::Rest,
            _ if is_variable && place == keys::RECORD_FIELD => Extent::Own,
            _ => Extent::Fixed,
        };
        field
    }

    /// Reports a borrowed `str`, or slice of anything but bytes, and returns `&[u8]` to stand in for it.
    fn refuse_slice(&mut self, ty: &Type) -> Option<Type> {
        let Type::Reference(reference) = ty else { return None };
        let lifetime = reference.lifetime.as_ref()?;
        let problem = match &*reference.elem {
            Type::Slice(slice) if !may_be_byte(&slice.elem) => {
                let element = tokens::text(&slice.elem);
                format!(
                    "elements have a byte order and no alignment, so they are no slice; write `List<{lifetime}, {element}>`"
                )
            }
            Type::Path(path) if path.path.is_ident("str") => {
                format!(
                    "bytes need not be UTF-8; write `&{lifetime} [u8]`, or `&{lifetime} CStr` for text that ends with a NUL"
                )
            }
            _ => return None,
        };
        self.errors.on(ty, problem);
        Some(syn::parse_quote!(&#lifetime [::core::primitive::u8]))
    }

    /// Reports an array of variable size, and returns a byte to stand in for it.
    fn refuse_array(&mut self, ty: &Type, names: &[String]) -> Option<Type> {
        let Type::Array(array) = ty else { return None };
        let (element, len) = (tokens::type_text(&array.elem), tokens::text(&array.len));
        let problem = match field_in(array.len.to_token_stream(), names) {
            Some(field) => format!("an array's length is a constant, but `{field}` is a field"),
            None if FieldType::new(&array.elem, None, &self.rewriter).borrows => {
                format!("an array's elements are of fixed size, but `{element}` is not")
            }
            None => return None,
        };
        let list = if element == "u8" { "&'a [u8]".to_owned() } else { format!("List<'a, {element}>") };
        self.errors.on(ty, format!("{problem}; write `{list}` with `#[overlay(count = {len})]`"));
        self.errors.positions_lost = true;
        Some(syn::parse_quote!(::core::primitive::u8))
    }

    /// Reports and drops each key whose constant names a field.
    fn refuse_fields_in_constants(&mut self, attrs: &mut Attrs, names: &[String]) {
        for key in ["at", "align", "bits", "bit", "stride", "assert_offset", "assert_bit", "default", "magic"] {
            let Some(field) = attrs.value(key).and_then(|value| field_in(value.clone(), names)) else { continue };
            let remedy = match key {
                "at" => "to lie over it write `alias = field`, and to skip bytes add a `&[u8]` with `len`",
                "magic" => "compare the two with `require`",
                _ => "write a number or a const",
            };
            let problem =
                format!("`{key}` takes a constant, but `{field}` is a field, known only at run time; {remedy}");
            self.errors.at(field.span(), problem);
            self.errors.positions_lost = true;
            attrs.remove(key);
        }
    }

    fn bits(&mut self, attrs: &Attrs) -> Option<Bits> {
        let bits = match (attrs.value("bits"), attrs.value("bit")) {
            (None, None) => return None,
            (None, Some(bit)) if tokens::range(bit).is_some() || tokens::list(bit).is_some() => {
                Err((bit, "`bit` is one bit; for several, write `bits`"))
            }
            (None, Some(bit)) => Ok(Bits::Range(tokens::range_or_single(bit))),
            (Some(bits), _) => read_bits(bits).map_err(|problem| (bits, problem)),
        };
        bits.map_err(|(value, problem)| {
            self.errors.on(value, problem);
            self.errors.positions_lost = true;
        })
        .ok()
    }

    /// Reads a field's name from the front of a value, and returns what follows.
    fn path(
        &mut self,
        value: &TokenStream,
        key: &str,
        names: &[String],
    ) -> Option<(FieldPath, Vec<proc_macro2::TokenTree>)> {
        let all = tokens::unwrap(value.clone());
        if let Some((path, used)) = expr::field_path(&all, names) {
            return Some((path, all[used..].to_vec()));
        }
        let first = all.first().map(ToString::to_string).unwrap_or_default();
        let remedy = match nearest(&first, names.iter().map(String::as_str)) {
            Some(name) => format!("did you mean `{name}`?"),
            None => "a field of a nested or flattened one is written `outer.inner`".to_owned(),
        };
        self.errors.on(value, format!("`{key}` names a field, and there is no `{first}`; {remedy}"));
        self.errors.positions_lost = true;
        None
    }

    fn alias(&mut self, value: &TokenStream, names: &[String]) -> Option<Alias> {
        let (path, rest) = self.path(value, "alias", names)?;
        match &rest[..] {
            [] => Some(Alias::Of(path, Vec::new())),
            [plus, offset @ ..] if tokens::is_punct(plus, '+') => Some(Alias::Of(path, vec![tokens::join(offset)])),
            _ => {
                self.errors
                    .on(value, "`alias` takes `field` or `field + bytes`; to start earlier, name an earlier field");
                self.errors.positions_lost = true;
                None
            }
        }
    }

    fn tag(&mut self, value: &TokenStream, names: &[String]) -> Option<FieldPath> {
        let (path, rest) = self.path(value, "tag", names)?;
        if !rest.is_empty() {
            self.errors.on(
                value,
                "`tag` takes the name of a field alone; for some of its bits, declare them as a field or an alias",
            );
        }
        Some(path)
    }

    fn expression(&mut self, attrs: &Attrs, key: &str, names: &[String]) -> Option<Node> {
        let value = attrs.value(key)?;
        match Node::parse(value, names) {
            Ok(node) => return Some(node),
            Err(Flaw::Malformed) => self.errors.on(
                value,
                format!(
                    "`{key}` takes an expression of fields, consts, operators, calls, `if` and `match`, of at most 500 tokens"
                ),
            ),
            Err(Flaw::Unchecked(span)) => self.errors.at(
                span,
                format!("this part of `{key}` cannot be checked for overflow; write it with operators, `if` and `match`, or call a function"),
            ),
        }
        // A stand-in keeps the field what it was meant to be.
        Some(Node::Integer(1))
    }

    fn variant(&mut self, source: &Variant) -> Option<Field> {
        let attrs = self.attrs(&source.attrs, keys::VARIANT);
        let unit: Type = syn::parse_quote!(());
        let payload = match &source.fields {
            Fields::Unit => &unit,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                if let Some(attribute) =
                    fields.unnamed[0].attrs.iter().find(|attribute| attribute.path().is_ident("overlay"))
                {
                    self.errors
                        .on(attribute, "a payload takes no attributes; put it in a record, and them on its field");
                }
                &fields.unnamed[0].ty
            }
            fields => {
                self.errors.on(
                    fields,
                    format!(
                        "a variant holds one type or none; put these fields in a record, and write `{}(Record)`",
                        source.ident
                    ),
                );
                return None;
            }
        };
        let mut field = self.base(source.ident.clone(), &source.attrs, attrs, payload);
        field.unit = matches!(source.fields, Fields::Unit);
        let patterns = field.attrs.value("tag").map(|value| tokens::split(value.clone(), '|')).unwrap_or_default();
        let patterns = patterns
            .iter()
            .flat_map(|pattern| tokens::split(tokens::join(pattern), '|'))
            .map(|pattern| tokens::join(&pattern));
        for pattern in patterns {
            if tokens::single_ident(&pattern).is_some_and(|name| name == "_") {
                self.errors.on(pattern, "for a variant that takes every other tag, write `#[overlay(other)]`");
            } else {
                field.tags.push(tokens::range_or_single(&pattern));
            }
        }
        Some(field)
    }

    fn value(&mut self, source: &Variant) -> Option<Value> {
        let attrs = self.attrs(&source.attrs, keys::VALUE);
        let is_other = attrs.has("other");
        let other = match &source.fields {
            Fields::Unit if !is_other => None,
            Fields::Unnamed(fields) if is_other && fields.unnamed.len() == 1 => {
                Some(fields.unnamed[0].ty.to_token_stream())
            }
            _ if is_other => {
                self.errors.at(
                    source.ident.span(),
                    format!("the `other` variant keeps the number that it was read from; write `{}(u8)`", source.ident),
                );
                return None;
            }
            fields => {
                self.errors.on(fields, "a named value holds no data; mark this variant `#[overlay(other)]` to keep unknown numbers, or the enum `#[overlay(tagged)]` for a union");
                return None;
            }
        };
        let discriminant =
            source.discriminant.as_ref().map(|(_, value)| self.rewriter.apply(value.to_token_stream(), "static"));
        Some(Value { ident: source.ident.clone(), c_name: attrs.c_name(), discriminant, other })
    }
}

/// A field that is an operand of a constant expression. A name in capitals is taken for a const.
fn field_in(value: TokenStream, names: &[String]) -> Option<Ident> {
    let all = Vec::from_iter(value);
    all.iter().enumerate().find_map(|(at, token)| {
        let follows = |symbol| at > 0 && tokens::is_punct(&all[at - 1], symbol);
        let is_member = follows(':') || (follows('.') && !(at > 1 && tokens::is_punct(&all[at - 2], '.')));
        match token {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace && !follows('!') => {
                field_in(group.stream(), names)
            }
            TokenTree::Ident(name) if !is_member && name.to_string().contains(char::is_lowercase) => {
                let is_type = at > 0 && matches!(&all[at - 1], TokenTree::Ident(word) if word == "as");
                expr::field_path(&all[at..], names).filter(|_| !is_type && !follows('<')).map(|_| name.clone())
            }
            _ => None,
        }
    })
}

/// Whether the type is written as `u8`, or as one of the usual aliases of it.
fn may_be_byte(ty: &Type) -> bool {
    let text = tokens::text(ty);
    ["u8", "c_uchar", "uint8_t", "__u8", "Byte"].contains(&text.rsplit("::").next().unwrap_or_default())
}

fn read_bits(value: &TokenStream) -> Result<Bits, &'static str> {
    let closed = |range: Range| match range {
        Range { start: Some(_), end: Some(_), .. } => Ok(range),
        _ => Err("a range of bits needs both its ends, as in `bits = 4..=6`"),
    };
    if let Some(pieces) = tokens::list(value) {
        if pieces.is_empty() || pieces.len() > MAX_PIECES {
            return Err("a value has from 1 to 32 pieces, as in `bits = [8..=11, 25..=30, 7]`");
        }
        return pieces
            .iter()
            .map(|piece| closed(tokens::range_or_single(piece)))
            .collect::<Result<_, _>>()
            .map(Bits::Pieces);
    }
    tokens::range(value).map_or_else(|| Ok(Bits::Width(value.clone())), |range| closed(range).map(Bits::Range))
}
