//! Reads the values of a field's keys, each on its own.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Iter;
use syn::{Attribute, Meta, Type, Visibility};

use super::attrs::{Attrs, Choices, KNOWN_ORDERS};
use super::expr::{self, Flaw, Names};
use super::keys::{self, Key, Places};
use super::types::{self, argument_of};
use crate::errors::{Errors, nearest};
use crate::model::{
    Access, Argument, BitRange, Bits, Checksum, FieldPath, FieldType, Node, Order, Prefix, Quote, Ranges, TagSource,
    Variant, Width,
};
use crate::tokens::{self, Range, Rewriter, is_punct};

/// The most pieces that a value may be in.
const MAX_PIECES: usize = 32;

const ACCESSES: Choices<Access> = Choices(
    &["rw", "ro", "wo", "w1c", "w0c", "w1s", "w0s", "w1t", "w0t"],
    &[
        Access::ReadWrite,
        Access::ReadOnly,
        Access::WriteOnly,
        Access::WriteOneToClear,
        Access::WriteZeroToClear,
        Access::WriteOneToSet,
        Access::WriteZeroToSet,
        Access::WriteOneToToggle,
        Access::WriteZeroToToggle,
    ],
);

/// A field whose keys may still contradict each other. A value counts only while `attrs` has its key.
pub struct Draft {
    pub ident: Ident,
    pub name: Ident,
    pub label: String,
    pub vis: Visibility,
    pub docs: Vec<TokenStream>,
    pub attrs: Attrs,
    pub ty: FieldType,
    /// The type's path, if it is flattened and that is all it is.
    pub path: Option<TokenStream>,
    pub order: Order,
    pub access: Option<Access>,
    pub narrowing: Option<Narrowing>,
    /// What `alias` names, and the bytes that it adds.
    pub under: Option<(FieldPath, Vec<TokenStream>)>,
    pub tag: TagSource,
    pub is_in_word: bool,
    pub is_variable: bool,
    pub len: Option<Node>,
    pub count: Option<Node>,
    pub when: Option<Node>,
    pub require: Option<Node>,
    pub checksum: Option<Checksum>,
    pub framing: FramingDraft,
    pub variant: Option<Variant>,
}

/// The values of the keys that delimit and encode a field.
#[derive(Default)]
pub struct FramingDraft {
    pub len_prefix: Option<Prefix>,
    pub count_prefix: Option<Prefix>,
    pub until: Option<Node>,
    pub align_to: Option<Node>,
    pub args: Vec<Argument>,
    /// The type of a `Far`, and its offset.
    pub far: Option<(TokenStream, Node)>,
    /// Whether it has a codec and a constant length, and so is of fixed size.
    pub is_digits: bool,
}

/// The value of `bits` or `bit`.
pub enum Narrowing {
    Width(Width),
    Bits(Bits),
}

pub struct Reader<'a> {
    pub rewriter: Rewriter<'a>,
    pub order: Order,
    pub names: Names,
    pub errors: &'a mut Errors,
}

impl Reader<'_> {
    pub fn fields(&mut self, fields: Iter<'_, syn::Field>, place: Places) -> Vec<Draft> {
        for field in fields.clone() {
            self.names.fields.extend(field.ident.as_ref().map(tokens::label));
        }
        let mut drafts = Vec::new();
        for field in fields.clone() {
            drafts.push(self.field(field, place));
        }
        if place == keys::RECORD_FIELD {
            settle_tags(&mut drafts, &fields);
        }
        drafts
    }

    pub fn attrs(&mut self, attributes: &[Attribute], place: Places) -> Attrs {
        Attrs::read(attributes, &self.rewriter, self.errors).keep_valid(place, self.errors)
    }

    /// A draft with what fields and variants have in common.
    pub fn base(&mut self, ident: Ident, attributes: &[Attribute], mut attrs: Attrs, ty: &Type) -> Draft {
        let raw = attrs.parsed::<Type>(Key::Raw, "takes a type, without quotes", self.errors);
        let order = attrs.choice(Key::Endian, &KNOWN_ORDERS, self.errors).unwrap_or(self.order);
        let name = attrs.name(Key::Rename, self.errors).unwrap_or(ident.clone());
        let mut docs = Vec::new();
        for attribute in attributes {
            match &attribute.meta {
                Meta::NameValue(doc) if doc.path.is_ident("doc") => docs.push(doc.value.to_token_stream()),
                _ => {}
            }
        }
        Draft {
            ident,
            label: tokens::label(&name),
            name,
            vis: Visibility::Inherited,
            docs,
            ty: types::read(ty, raw.as_ref(), &self.rewriter),
            path: if attrs.has(Key::Flatten) { types::plain_path(ty) } else { None },
            attrs,
            order,
            access: None,
            narrowing: None,
            under: None,
            tag: TagSource::Refused,
            is_in_word: false,
            is_variable: false,
            len: None,
            count: None,
            when: None,
            require: None,
            checksum: None,
            framing: FramingDraft::default(),
            variant: None,
        }
    }

    fn field(&mut self, source: &syn::Field, place: Places) -> Draft {
        let mut attrs = self.attrs(&source.attrs, place);
        let access = attrs.choice(Key::Access, &ACCESSES, self.errors);
        self.refuse_fields_in_constants(&mut attrs);
        let ty = self.without_option(&source.ty, &mut attrs);
        let (marker, ty) = (ty, self.without_far(ty, &mut attrs));
        let stand_in = self.refuse_slice(ty).or_else(|| self.refuse_array(ty)).or_else(|| self.refuse_contents(ty));
        let ident = source.ident.clone().unwrap_or_else(|| Ident::new("value", Span::call_site()));
        let mut draft = self.base(ident, &source.attrs, attrs, stand_in.as_ref().unwrap_or(ty));
        (draft.vis, draft.access, draft.ty.stand_in) = (source.vis.clone(), access, stand_in.is_some());
        draft.is_in_word = place == keys::WORD_FIELD;
        let attrs = &draft.attrs;
        draft.narrowing = self.narrowing(attrs);
        draft.under = self.under(attrs);
        draft.when = self.expression(attrs, Key::When);
        draft.require = self.expression(attrs, Key::Require);
        draft.tag = self.tag(attrs, draft.is_in_word);
        draft.checksum = self.checksum(attrs);
        draft.len = self.expression(attrs, Key::Len);
        draft.count = self.expression(attrs, Key::Count);
        // A type that names `Self` or `'static` may be of fixed size, and is if a key says so.
        let is_said_fixed =
            self.rewriter.lifetime.is_none() && attrs.has_any(keys::FIXED_KEYS) && draft.ty.heap.is_none();
        let borrows = place == keys::RECORD_FIELD && draft.ty.borrows() && !is_said_fixed;
        draft.is_variable = borrows || attrs.has_any(keys::VARIABLE_KEYS) || attrs.has(Key::Offset);
        if draft.is_variable || attrs.has(Key::AlignTo) {
            self.framing(&mut draft, marker);
        }
        draft
    }

    /// The type inside the `Option` of a field with `when`.
    fn without_option<'t>(&mut self, ty: &'t Type, attrs: &mut Attrs) -> &'t Type {
        if attrs.has(Key::When) {
            if let Some(inner) = argument_of(ty, "Option") {
                return inner;
            }
            let problem =
                format!("a field with `when` may be absent; write its type as `Option<{}>`", tokens::text(ty));
            self.errors.misplaced_on(ty, &problem);
            attrs.remove(Key::When);
        }
        ty
    }

    /// The type inside the `Far` of a field with `offset`.
    fn without_far<'t>(&mut self, ty: &'t Type, attrs: &mut Attrs) -> &'t Type {
        if let Some(span) = attrs.span(Key::Offset) {
            if let Some((_, inner)) = types::argument(ty).filter(|_| argument_of(ty, "List").is_none()) {
                return inner;
            }
            let problem = format!(
                "a field with `offset` lies elsewhere, so write its type as `Far<{}>`; for a constant place in the record, write `at`",
                tokens::type_text(ty)
            );
            self.errors.misplaced_at(span, &problem);
            attrs.remove(Key::Offset);
        }
        ty
    }

    /// Reports a slice of anything but bytes, and returns `&[u8]` to stand in for it.
    fn refuse_slice(&mut self, ty: &Type) -> Option<Type> {
        let Type::Reference(reference) = ty else { return None };
        let lifetime = reference.lifetime.as_ref()?;
        let problem = match &*reference.elem {
            Type::Slice(slice) if !types::may_be_byte(&slice.elem) => {
                let element = tokens::text(&slice.elem);
                format!(
                    "elements have a byte order and no alignment, so they are no slice; write `List<{lifetime}, {element}>`"
                )
            }
            _ => return None,
        };
        self.errors.on(ty, &problem);
        syn::parse2(quote!(&#lifetime [::core::primitive::u8])).ok()
    }

    /// Reports what a `Box` or a list cannot hold, and returns a type to stand in for it.
    fn refuse_contents(&mut self, ty: &Type) -> Option<Type> {
        self.errors.misplaced_on(ty, types::objection(ty)?);
        syn::parse2(quote!(&'static [::core::primitive::u8])).ok()
    }

    /// Reports an array of variable size, and returns a byte to stand in for it.
    fn refuse_array(&mut self, ty: &Type) -> Option<Type> {
        let Type::Array(array) = ty else { return None };
        let (element, len) = (tokens::type_text(&array.elem), tokens::text(&array.len));
        let problem = match field_in(array.len.to_token_stream(), &self.names.fields) {
            Some(field) => format!("an array's length is a constant, but `{field}` is a field"),
            None if types::read(&array.elem, None, &self.rewriter).borrows() => {
                format!("an array's elements are of fixed size, but `{element}` is not")
            }
            None => return None,
        };
        let list = if element == "u8" { "&'a [u8]".to_owned() } else { format!("List<'a, {element}>") };
        self.errors.misplaced_on(ty, &format!("{problem}; write `{list}` with `#[overlay(count = {len})]`"));
        syn::parse2(quote!(::core::primitive::u8)).ok()
    }

    /// Reports and drops each key whose constant names a field.
    fn refuse_fields_in_constants(&mut self, attrs: &mut Attrs) {
        for key in keys::CONSTANT_KEYS {
            let Some(value) = attrs.value(*key) else { continue };
            let Some(field) = field_in(value.clone(), &self.names.fields) else { continue };
            let remedy = match key {
                Key::At => "to lie over it write `alias = field`, and to skip bytes add a `&[u8]` with `len`",
                Key::Align => "write `align_to`",
                Key::Terminator => "for a list, test each element with `until`",
                Key::Magic => "compare the two with `require`",
                _ => "write a number or a const",
            };
            let problem = format!(
                "`{}` takes a constant, but `{field}` is a field, known only at run time; {remedy}",
                key.name()
            );
            self.errors.misplaced_at(field.span(), &problem);
            attrs.remove(*key);
        }
    }

    fn narrowing(&mut self, attrs: &Attrs) -> Option<Narrowing> {
        let key = if attrs.has(Key::Bits) { Key::Bits } else { Key::Bit };
        let (span, value) = (attrs.span(key)?, attrs.value(key)?);
        let quote = Quote { span, key: key.name(), value: tokens::text(value) };
        let ranges = match (key, tokens::list(value), tokens::range(value)) {
            (Key::Bits, None, None) => return Some(Narrowing::Width(Width { bits: value.clone(), quote })),
            (Key::Bits, Some(list), _) => pieces(&list),
            (Key::Bits, _, Some(range)) => closed(range).map(Ranges::One),
            (_, None, None) => Ok(Ranges::One(BitRange { start: value.clone(), end: value.clone(), inclusive: true })),
            _ => Err("`bit` is one bit; for several, write `bits`"),
        };
        match ranges {
            Ok(ranges) => return Some(Narrowing::Bits(Bits { ranges, quote })),
            Err(problem) => self.errors.misplaced_on(value, problem),
        }
        None
    }

    /// Reads a field's name from the front of a value, and returns what follows.
    pub fn path(&mut self, value: &TokenStream, key: Key) -> Option<(FieldPath, Vec<TokenTree>)> {
        let all = tokens::unwrap(value.clone());
        if let Some((path, used)) = expr::field_path(&all, &self.names.fields) {
            return Some((path, all[used..].to_vec()));
        }
        let (first, mut names) = (all.first().map(ToString::to_string).unwrap_or_default(), Vec::new());
        for name in &self.names.fields {
            names.push(name.as_str());
        }
        let remedy = match nearest(&first, &names) {
            Some(name) => format!("did you mean `{name}`?"),
            None => "a field of a nested or flattened one is written `outer.inner`".to_owned(),
        };
        self.errors
            .misplaced_on(value, &format!("`{}` names a field, and there is no `{first}`; {remedy}", key.name()));
        None
    }

    fn under(&mut self, attrs: &Attrs) -> Option<(FieldPath, Vec<TokenStream>)> {
        let value = attrs.value(Key::Alias)?;
        let (path, rest) = self.path(value, Key::Alias)?;
        match &rest[..] {
            [] => Some((path, Vec::new())),
            [plus, offset @ ..] if is_punct(plus, '+') => Some((path, vec![tokens::join(offset)])),
            _ => {
                self.errors.misplaced_on(
                    value,
                    "`alias` takes `field` or `field + bytes`; to start earlier, name an earlier field",
                );
                None
            }
        }
    }

    fn tag(&mut self, attrs: &Attrs, is_in_word: bool) -> TagSource {
        let Some(value) = attrs.value(Key::Tag) else { return TagSource::Refused };
        // A word in lower case that names nothing is likelier a slip than a const.
        let is_slip = tokens::single_ident(value).is_some_and(|name| name.to_string().chars().any(char::is_lowercase));
        match self.node(value, Key::Tag, &self.names.clone()) {
            Node::Field(path) => return TagSource::Field(path),
            Node::Code(..) if is_slip => _ = self.path(value, Key::Tag),
            _ if is_in_word => self.errors.on(
                value,
                "in a word, `tag` takes the name of a field alone; for some of its bits, declare them as a field or an alias",
            ),
            node => return TagSource::Computed(node),
        }
        TagSource::Refused
    }

    pub fn expression(&mut self, attrs: &Attrs, key: Key) -> Option<Node> {
        Some(self.node(attrs.value(key)?, key, &self.names.clone()))
    }

    /// An expression in the value of `key`, or a stand-in for one that is refused.
    pub fn node(&mut self, value: &TokenStream, key: Key, names: &Names) -> Node {
        let key = key.name();
        match expr::read(value, names) {
            Ok(node) => return node,
            Err(Flaw::Malformed) => self.errors.on(
                value,
                &format!("`{key}` takes an expression of fields, consts, operators, calls, `if` and `match`, of at most 500 tokens"),
            ),
            Err(Flaw::Unchecked(span)) => self.errors.at(
                span,
                &format!("this part of `{key}` cannot be checked for overflow; write it with operators, `if` and `match`, or call a function"),
            ),
        }
        Node::STAND_IN
    }
}

/// Makes a tag that names a field an expression, unless that field is a number of fixed size which a setter can write.
fn settle_tags(drafts: &mut [Draft], fields: &Iter<'_, syn::Field>) {
    for index in 0..drafts.len() {
        if let TagSource::Field(path) = &drafts[index].tag {
            let (holder, node) = (&drafts[path.index], Node::Field(path.clone()));
            if path.inner.is_empty() && fields.clone().nth(path.index).is_some_and(|field| types::is_name(&field.ty)) {
                drafts[index].tag = TagSource::Name(node);
            } else if holder.is_variable || holder.framing.is_digits || drafts[index].attrs.has(Key::Offset) {
                drafts[index].tag = TagSource::Computed(node);
            }
        }
        drafts[index].is_variable |= matches!(drafts[index].tag, TagSource::Computed(_) | TagSource::Name(_));
    }
}

/// A field that is an operand of a constant expression. A name in capitals is taken for a const.
fn field_in(value: TokenStream, names: &[String]) -> Option<Ident> {
    let all = tokens::trees(value);
    for at in 0..all.len() {
        let follows = |symbol| at > 0 && is_punct(&all[at - 1], symbol);
        let is_member = follows(':') || (follows('.') && !(at > 1 && is_punct(&all[at - 2], '.')));
        let found = match &all[at] {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace && !follows('!') => {
                field_in(group.stream(), names)
            }
            TokenTree::Ident(name) if !is_member && name.to_string().chars().any(char::is_lowercase) => {
                let is_type =
                    follows('<') || (at > 0 && matches!(&all[at - 1], TokenTree::Ident(word) if word == "as"));
                if !is_type && expr::field_path(&all[at..], names).is_some() { Some(name.clone()) } else { None }
            }
            _ => None,
        };
        if found.is_some() {
            return found;
        }
    }
    None
}

fn closed(range: Range) -> Result<BitRange, &'static str> {
    match range {
        Range { start: Some(start), end: Some(end), inclusive } => Ok(BitRange { start, end, inclusive }),
        _ => Err("a range of bits needs both its ends, as in `bits = 4..=6`"),
    }
}

fn pieces(list: &[TokenStream]) -> Result<Ranges, &'static str> {
    if list.is_empty() || list.len() > MAX_PIECES {
        return Err("a value has from 1 to 32 pieces, as in `bits = [8..=11, 25..=30, 7]`");
    }
    let mut pieces = Vec::new();
    for piece in list {
        pieces.push(closed(tokens::range_or_single(piece))?);
    }
    Ok(Ranges::Pieces(pieces))
}
