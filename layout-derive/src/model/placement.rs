//! Where a field is asked to lie. The numbers are worked out in `layout-core`.

use proc_macro2::{Span, TokenStream};

use super::expr::{FieldPath, Node};
use super::setting::Setting;

pub enum Placement {
    /// From a start, as wide as its type unless a width is given.
    Start(Start, Option<Width>),
    Bits(Bits),
    /// Over other fields, taking no room.
    Alias(Alias),
}

pub enum Start {
    /// After the field before it.
    Next,
    /// After that, at a multiple of this many bytes.
    Aligned(Setting),
    /// The same, for a multiple that earlier fields give.
    AlignedTo(Node),
    /// At this byte.
    At(Setting),
}

pub enum Alias {
    /// At this byte.
    At(Setting, Option<Width>),
    Bits(Bits),
    /// At a field, with these numbers of bytes added.
    Of(FieldPath, Vec<TokenStream>, Option<Width>),
}

pub struct Width {
    pub bits: TokenStream,
    pub quote: Quote,
}

/// Bits that are counted from the start of the item.
pub struct Bits {
    pub ranges: Ranges,
    pub quote: Quote,
}

pub enum Ranges {
    One(BitRange),
    /// The pieces of a value, the lowest first.
    Pieces(Vec<BitRange>),
}

pub struct BitRange {
    pub start: TokenStream,
    pub end: TokenStream,
    pub inclusive: bool,
}

/// The user's own words, for a message to repeat.
pub struct Quote {
    pub span: Span,
    pub key: &'static str,
    pub value: String,
}

impl Placement {
    pub fn width(&self) -> Option<&Width> {
        match self {
            Self::Start(_, width) | Self::Alias(Alias::At(_, width) | Alias::Of(_, _, width)) => width.as_ref(),
            Self::Bits(_) | Self::Alias(Alias::Bits(_)) => None,
        }
    }

    pub fn bits(&self) -> Option<&Bits> {
        match self {
            Self::Bits(bits) | Self::Alias(Alias::Bits(bits)) => Some(bits),
            _ => None,
        }
    }
}

impl Alias {
    /// Stands in for an alias whose place was refused.
    pub fn anywhere(width: Option<Width>) -> Self {
        Self::At(Setting { span: Span::call_site(), value: quote::quote!(0) }, width)
    }
}
