//! A field, a union's member, a register or a tagged variant.

use proc_macro2::{Ident, Span, TokenStream};
use syn::Visibility;

use super::expr::{FieldPath, Node};
use super::framing::{Checksum, Coding, Framing, Prefix};
use super::placement::{Alias, Bits, Placement, Ranges, Start};
use super::setting::{Order, Setting};
use super::ty::FieldType;
use crate::tokens::Range;

pub struct Field {
    /// The name in the item.
    pub ident: Ident,
    /// The name of the accessor, and the same without an `r#`.
    pub name: Ident,
    pub label: String,
    /// Whether it has no accessors of its own.
    pub hidden: bool,
    pub c_name: Option<String>,
    pub vis: Visibility,
    pub docs: Vec<TokenStream>,
    pub ty: FieldType,
    pub role: Role,
    pub order: Order,
    /// Whether that order is the field's own, rather than the item's.
    pub has_own_order: bool,
    /// What may be done with it, if that is stated.
    pub access: Option<Access>,
    pub read_effect: Option<Span>,
    pub transfer: Option<Transfer>,
    pub require: Option<Requirement>,
    pub checksum: Option<Checksum>,
    /// The byte and the bit at which it is asserted to start.
    pub asserted_offset: Option<Setting>,
    pub asserted_bit: Option<Setting>,
    /// Whether any attribute applies to it.
    pub annotated: bool,
    /// The stretch of a variable record that holds the field.
    pub run: usize,
}

/// How a register goes over a bus, where its type does not say. The span is that of the key.
#[derive(Clone, Copy)]
pub enum Transfer {
    /// All its elements at once.
    Burst(Span),
    /// Any number of bytes at one address.
    Fifo(Span),
}

pub enum Role {
    Fixed(Fixed),
    /// A tagged union that is always there, and as large as its largest variant.
    Union(Start, Tag),
    Variable(Variable),
    Far(Far),
    Variant(Variant),
}

/// A marker that takes no room, for a value elsewhere. The field's type is that value's.
pub struct Far {
    /// The marker's type as it is written, but for the `Option` of a field with `when`.
    pub marker: TokenStream,
    pub offset: Node,
    pub target: Variable,
}

/// A number in a codec that has a constant length.
pub struct Digits {
    pub codec: Setting,
    pub len: Setting,
    pub exact: bool,
}

/// A value of fixed size.
pub struct Fixed {
    pub placement: Placement,
    pub content: Content,
    pub preset: Option<Preset>,
}

pub enum Content {
    /// Stored as its type says.
    Plain {
        stride: Option<Setting>,
        /// The path of its type, if that type's fields are lifted.
        flatten: Option<TokenStream>,
    },
    /// Converted from and to this type.
    Raw(Setting),
    Digits(Digits),
    /// A tagged enum of words, in a word.
    Tagged(Tag),
}

/// What a new view holds.
pub enum Preset {
    Default(TokenStream),
    /// `view` insists on it too.
    Magic(TokenStream),
}

/// A field whose size is known only at run time.
pub struct Variable {
    pub start: Start,
    pub extent: Extent,
    pub when: Option<Node>,
    pub framing: Framing,
}

/// What says where a variable field ends. With a tag, the field is a tagged union.
pub enum Extent {
    Len(Node, Option<Tag>),
    Count(Node),
    LenPrefix(Prefix, Option<Tag>),
    CountPrefix(Prefix),
    Rest(Option<Tag>),
    /// Its type does.
    Own(Option<Tag>),
    /// The selected variant does.
    Shrink(Tag),
}

/// What selects a tagged union's variant.
pub struct Tag {
    pub span: Span,
    pub source: TagSource,
}

pub enum TagSource {
    /// A field of fixed size, which a setter can write.
    Field(FieldPath),
    Computed(Node),
    /// An array of bytes that is too long for a number, or a `FixedStr`.
    Name(Node),
    Refused,
}

pub struct Variant {
    pub selector: Selector,
    /// Whether it has no payload.
    pub unit: bool,
    /// The record that is its payload, if it has named fields.
    pub inline: Option<Inline>,
    pub framing: Framing,
}

/// The named fields of a variant, as a record.
pub struct Inline {
    pub name: Ident,
    /// The enum's parameters that the fields use, in angle brackets, and the `where` clauses on those.
    pub generics: TokenStream,
    /// The keys that it takes from the variant and the enum.
    pub keys: TokenStream,
    pub attributes: Vec<TokenStream>,
    pub idents: Vec<Ident>,
    pub types: Vec<TokenStream>,
}

pub enum Selector {
    Tags(Vec<Range>),
    Other,
}

/// The variants are those of `layout_core::layout::Access`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    ReadWrite,
    ReadOnly,
    WriteOnly,
    WriteOneToClear,
    WriteZeroToClear,
    WriteOneToSet,
    WriteZeroToSet,
    WriteOneToToggle,
    WriteZeroToToggle,
}

pub struct Requirement {
    pub condition: Node,
    /// The condition as it is written.
    pub text: String,
}

impl Field {
    pub fn is_variable(&self) -> bool {
        matches!(self.role, Role::Variable(_))
    }

    pub fn is_readonly(&self) -> bool {
        matches!(self.access, Some(Access::ReadOnly))
    }

    pub fn is_writeonly(&self) -> bool {
        matches!(self.access, Some(Access::WriteOnly))
    }

    /// Whether it is a variant without a payload.
    pub fn is_unit(&self) -> bool {
        matches!(self.role, Role::Variant(Variant { unit: true, .. }))
    }

    pub fn inline(&self) -> Option<&Inline> {
        if let Role::Variant(variant) = &self.role { variant.inline.as_ref() } else { None }
    }

    /// Whether it is a tagged union in a word.
    pub fn is_tagged_word(&self) -> bool {
        matches!(self.content(), Some(Content::Tagged(_)))
    }

    /// Whether it takes room in its run, and a parameter decides how much.
    pub fn is_sized_by_parameter(&self) -> bool {
        self.ty.usage.decides_size() && self.variable().is_none() && self.alias().is_none() && !self.is_narrow()
    }

    pub fn start(&self) -> Option<&Start> {
        match &self.role {
            Role::Fixed(Fixed { placement: Placement::Start(start, _), .. })
            | Role::Union(start, _)
            | Role::Variable(Variable { start, .. }) => Some(start),
            _ => None,
        }
    }

    pub fn is_aligned(&self) -> bool {
        matches!(self.start(), Some(Start::Aligned(_)))
    }

    pub fn align_to(&self) -> Option<&Node> {
        if let Start::AlignedTo(node) = self.start()? { Some(node) } else { None }
    }

    pub fn placement(&self) -> Option<&Placement> {
        if let Role::Fixed(fixed) = &self.role { Some(&fixed.placement) } else { None }
    }

    pub fn alias(&self) -> Option<&Alias> {
        if let Placement::Alias(alias) = self.placement()? { Some(alias) } else { None }
    }

    /// Whether its bits are given, as a width or as ranges.
    pub fn is_narrow(&self) -> bool {
        matches!(self.placement(), Some(placement) if placement.width().is_some() || placement.bits().is_some())
    }

    /// The number of its pieces, or 0 if it is not given in pieces.
    pub fn pieces(&self) -> usize {
        let Some(placement) = self.placement() else { return 0 };
        if let Some(Bits { ranges: Ranges::Pieces(pieces), .. }) = placement.bits() { pieces.len() } else { 0 }
    }

    fn content(&self) -> Option<&Content> {
        if let Role::Fixed(fixed) = &self.role { Some(&fixed.content) } else { None }
    }

    pub fn raw(&self) -> Option<&Setting> {
        if let Content::Raw(raw) = self.content()? { Some(raw) } else { None }
    }

    pub fn digits(&self) -> Option<&Digits> {
        if let Content::Digits(digits) = self.content()? { Some(digits) } else { None }
    }

    /// Whether its value is stored as another type's.
    pub fn is_converted(&self) -> bool {
        self.raw().is_some() || self.digits().is_some()
    }

    pub fn stride(&self) -> Option<&Setting> {
        if let Content::Plain { stride, .. } = self.content()? { stride.as_ref() } else { None }
    }

    /// The path of its type, if it is flattened.
    pub fn flattened(&self) -> Option<&TokenStream> {
        if let Content::Plain { flatten, .. } = self.content()? { flatten.as_ref() } else { None }
    }

    pub fn is_flattened(&self) -> bool {
        self.flattened().is_some()
    }

    pub fn preset(&self) -> Option<&Preset> {
        if let Role::Fixed(fixed) = &self.role { fixed.preset.as_ref() } else { None }
    }

    pub fn far(&self) -> Option<&Far> {
        if let Role::Far(far) = &self.role { Some(far) } else { None }
    }

    /// How the field is found at run time, or the target of a `Far`.
    pub fn variable(&self) -> Option<&Variable> {
        if let Role::Variable(own) | Role::Far(Far { target: own, .. }) = &self.role { Some(own) } else { None }
    }

    pub fn variable_mut(&mut self) -> Option<&mut Variable> {
        if let Role::Variable(own) | Role::Far(Far { target: own, .. }) = &mut self.role { Some(own) } else { None }
    }

    pub fn framing(&self) -> &Framing {
        match &self.role {
            Role::Variant(variant) => &variant.framing,
            _ => self.variable().map_or(Framing::PLAIN, |variable| &variable.framing),
        }
    }

    pub fn coding(&self) -> &Coding {
        &self.framing().coding
    }

    pub fn extent(&self) -> Option<&Extent> {
        Some(&self.variable()?.extent)
    }

    pub fn prefix(&self) -> Option<&Prefix> {
        if let Extent::LenPrefix(own, _) | Extent::CountPrefix(own) = self.extent()? { Some(own) } else { None }
    }

    /// Whether it has bytes of its own, which its value need not fill.
    pub fn is_bounded(&self) -> bool {
        matches!(self.extent(), Some(Extent::Len(..) | Extent::LenPrefix(..) | Extent::Rest(_)))
    }

    pub fn shrinks(&self) -> bool {
        matches!(self.extent(), Some(Extent::Shrink(_)))
    }

    /// The expression of its `len` or `count`.
    pub fn length(&self) -> Option<&Node> {
        if let Extent::Len(node, _) | Extent::Count(node) = self.extent()? { Some(node) } else { None }
    }

    pub fn when(&self) -> Option<&Node> {
        self.variable()?.when.as_ref()
    }

    /// The expressions that are needed to find it.
    pub fn locating(&self) -> Vec<&Node> {
        let mut nodes = Vec::new();
        nodes.extend(self.length());
        nodes.extend(self.when());
        nodes.extend(self.align_to());
        nodes.extend(self.computed_tag());
        nodes.extend(self.framing().until());
        nodes.extend(self.far().map(|far| &far.offset));
        for argument in self.framing().args() {
            nodes.push(&argument.value);
        }
        nodes
    }

    /// All its expressions.
    pub fn expressions(&self) -> Vec<&Node> {
        let mut nodes = self.locating();
        nodes.extend(self.required());
        nodes.extend(self.checksum.as_ref().map(|checksum| &checksum.value));
        nodes
    }

    /// Whether an expression asks for its position, or for the bytes that remain there.
    pub fn asks_where(&self) -> bool {
        self.expressions().iter().any(|node| node.outers().iter().any(|outer| outer.is_here()))
    }

    pub fn required(&self) -> Option<&Node> {
        Some(&self.require.as_ref()?.condition)
    }

    pub fn tag(&self) -> Option<&Tag> {
        if let Role::Union(_, tag) | Role::Fixed(Fixed { content: Content::Tagged(tag), .. }) = &self.role {
            return Some(tag);
        }
        match self.extent()? {
            Extent::Len(_, tag) | Extent::LenPrefix(_, tag) | Extent::Rest(tag) | Extent::Own(tag) => tag.as_ref(),
            Extent::Shrink(tag) => Some(tag),
            Extent::Count(_) | Extent::CountPrefix(_) => None,
        }
    }

    pub fn tag_mut(&mut self) -> Option<&mut Tag> {
        match &mut self.role {
            Role::Union(_, tag) | Role::Fixed(Fixed { content: Content::Tagged(tag), .. }) => Some(tag),
            Role::Variable(variable) | Role::Far(Far { target: variable, .. }) => match &mut variable.extent {
                Extent::Len(_, tag) | Extent::LenPrefix(_, tag) | Extent::Rest(tag) | Extent::Own(tag) => tag.as_mut(),
                Extent::Shrink(tag) => Some(tag),
                Extent::Count(_) | Extent::CountPrefix(_) => None,
            },
            _ => None,
        }
    }

    /// Whether it holds a tagged union.
    pub fn is_tagged(&self) -> bool {
        self.tag().is_some()
    }

    /// The field that holds its tag.
    pub fn tag_field(&self) -> Option<&FieldPath> {
        if let TagSource::Field(path) = &self.tag()?.source { Some(path) } else { None }
    }

    /// The expression that gives its tag, if no field simply holds that.
    pub fn computed_tag(&self) -> Option<&Node> {
        if let TagSource::Computed(node) | TagSource::Name(node) = &self.tag()?.source { Some(node) } else { None }
    }

    /// The tags that select it, if it is a variant.
    pub fn tags(&self) -> &[Range] {
        if let Role::Variant(Variant { selector: Selector::Tags(tags), .. }) = &self.role { tags } else { &[] }
    }

    /// Whether it is the variant for every other tag.
    pub fn is_other(&self) -> bool {
        matches!(self.role, Role::Variant(Variant { selector: Selector::Other, .. }))
    }
}
