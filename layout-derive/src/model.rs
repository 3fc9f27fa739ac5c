//! The annotated item, as the later stages see it.

use proc_macro2::{Ident, Span, TokenStream};
use syn::ext::IdentExt;
use syn::{Lifetime, Visibility};

use crate::parse::attrs::Attrs;
use crate::parse::expr::Node;
use crate::parse::types::FieldType;

pub struct Item {
    pub name: Ident,
    pub vis: Visibility,
    pub lifetime: Option<Lifetime>,
    pub kind: Kind,
    pub attrs: Attrs,
    pub repr: Repr,
    /// The path of `layout-core`.
    pub krate: TokenStream,
    /// The name that a generated type's byte order gets.
    pub order_parameter: Ident,
    pub order: Order,
    /// The fields, members or tagged variants.
    pub fields: Vec<Field>,
    pub values: Vec<Value>,
    /// Whether it is a newtype that `bitflags!` has declared.
    pub flags: bool,
    /// Whether an error has made the fields' positions unreliable.
    pub broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Record,
    Union,
    Word { bits: u32 },
    Enum,
    Tagged,
    Newtype,
    Registers,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Big,
    Little,
    Native,
    /// That of whatever holds the item.
    Inherited,
}

#[derive(Default)]
pub struct Repr {
    pub c: bool,
    pub int: Option<Ident>,
    pub pack: Option<TokenStream>,
    pub align: Option<TokenStream>,
}

pub struct Field {
    /// The name in the item.
    pub ident: Ident,
    /// The name of the accessor.
    pub name: Ident,
    pub vis: Visibility,
    pub docs: Vec<TokenStream>,
    pub ty: FieldType,
    pub attrs: Attrs,
    pub order: Order,
    pub bits: Option<Bits>,
    pub alias: Option<Alias>,
    pub extent: Extent,
    pub when: Option<Node>,
    pub require: Option<Node>,
    pub tag: Option<FieldPath>,
    /// For a tagged variant: the tags that select it, and whether it has no payload.
    pub tags: Vec<Range>,
    pub unit: bool,
    /// The stretch of a variable record that holds the field.
    pub run: usize,
}

pub enum Bits {
    Width(TokenStream),
    Range(Range),
    Pieces(Vec<Range>),
}

/// `a..b`, `a..=b`, or one number. Only tags may leave out an end.
#[derive(Clone)]
pub struct Range {
    pub start: Option<TokenStream>,
    pub end: Option<TokenStream>,
    pub inclusive: bool,
}

/// One of the item's fields, and names inside it.
#[derive(Clone)]
pub struct FieldPath {
    pub index: usize,
    pub inner: Vec<Ident>,
    pub span: Span,
}

#[derive(Clone)]
pub enum Alias {
    /// Placed by `at` or a range of bits.
    Placed,
    /// Over a field, with these numbers of bytes added.
    Of(FieldPath, Vec<TokenStream>),
}

pub enum Extent {
    Fixed,
    Len(Node),
    Count(Node),
    Rest,
    Own,
}

/// A variant of an enum of values.
pub struct Value {
    pub ident: Ident,
    pub c_name: Option<String>,
    pub discriminant: Option<TokenStream>,
    /// The payload of the `other` variant.
    pub other: Option<TokenStream>,
}

impl Item {
    pub fn label(&self) -> String {
        self.name.unraw().to_string()
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word { .. })
    }

    pub fn is_variable(&self) -> bool {
        self.kind == Kind::Record && (self.lifetime.is_some() || self.fields.iter().any(Field::is_variable))
    }

    pub fn has_abi(&self) -> bool {
        self.attrs.has("abi") || self.repr.c
    }

    /// Whether the item's own fields allow `decode` and `encode`.
    pub fn may_be_owned(&self) -> bool {
        self.kind != Kind::Union
            && self.fields.iter().all(|field| field.alias.is_none() && !field.ty.function && !field.ty.stand_in)
    }

    pub fn path_text(&self, path: &FieldPath) -> String {
        path.inner.iter().fold(self.fields[path.index].label(), |text, name| format!("{text}.{}", name.unraw()))
    }
}

impl FieldPath {
    /// The names inside the field, with dots between them.
    pub fn inner_text(&self) -> String {
        self.inner.iter().map(|name| name.unraw().to_string()).collect::<Vec<_>>().join(".")
    }
}

impl Field {
    pub fn label(&self) -> String {
        self.name.unraw().to_string()
    }

    pub fn is_variable(&self) -> bool {
        !matches!(self.extent, Extent::Fixed)
    }

    /// Whether it has no accessors of its own.
    pub fn is_hidden(&self) -> bool {
        !self.attrs.has("rename") && self.label().starts_with('_')
    }

    /// The word after `access =`.
    pub fn access(&self) -> String {
        let default = || if self.attrs.has("readonly") { "ro" } else { "rw" }.to_owned();
        self.attrs.word("access").map_or_else(default, |access| access.to_string())
    }

    pub fn is_flattened(&self) -> bool {
        self.attrs.has("flatten")
    }

    /// The expression of its `len` or `count`.
    pub fn length(&self) -> Option<&Node> {
        match &self.extent {
            Extent::Len(node) | Extent::Count(node) => Some(node),
            _ => None,
        }
    }
}
