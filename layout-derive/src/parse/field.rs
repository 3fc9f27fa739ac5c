//! Says what a field is, from a draft whose keys agree.

use super::draft::{Draft, Narrowing};
use super::keys::Key;
use crate::model::{
    Access, Alias, Class, Coding, Content, Digits, Ending, Extent, Far, Field, Fixed, Framing, Placement, Preset,
    Requirement, Role, Start, Tag, TagSource, Transfer, Variable,
};
use crate::tokens;

pub fn of(mut draft: Draft) -> Field {
    let role = role(&mut draft);
    let Draft { ident, name, label, vis, docs, attrs, ty, order, access, require, checksum, .. } = draft;
    Field {
        ident,
        name,
        hidden: label.starts_with('_') && !attrs.has(Key::Rename),
        label,
        c_name: attrs.c_name(),
        vis,
        docs,
        ty,
        role,
        order,
        has_own_order: attrs.has(Key::Endian),
        access: if attrs.has(Key::Readonly) { Some(Access::ReadOnly) } else { access },
        read_effect: attrs.span(Key::ReadEffect),
        transfer: attrs.span(Key::Burst).map(Transfer::Burst).or(attrs.span(Key::Fifo).map(Transfer::Fifo)),
        require: match (require, attrs.value(Key::Require)) {
            (Some(condition), Some(source)) => Some(Requirement { condition, text: tokens::text(source) }),
            _ => None,
        },
        checksum,
        asserted_offset: attrs.setting(Key::AssertOffset),
        asserted_bit: attrs.setting(Key::AssertBit),
        annotated: !attrs.is_empty(),
        run: 0,
    }
}

fn role(draft: &mut Draft) -> Role {
    if let Some(mut variant) = draft.variant.take() {
        if draft.ty.class == Class::Boxed && variant.framing.is_plain() {
            variant.framing.coding = Coding::Boxed { is_optional: false };
        }
        return Role::Variant(variant);
    }
    match draft
        .attrs
        .span(Key::Tag)
        .map(|span| Tag { span, source: std::mem::replace(&mut draft.tag, TagSource::Refused) })
    {
        tag if draft.is_variable => {
            let (when, framing) = (draft.when.take(), framing(draft));
            let target = Variable { start: start(draft), extent: extent(draft, tag), when, framing };
            match draft.framing.far.take().filter(|_| draft.attrs.has(Key::Offset)) {
                Some((marker, offset)) => Role::Far(Far { marker, offset, target }),
                None => Role::Variable(target),
            }
        }
        Some(tag) if draft.is_in_word => {
            Role::Fixed(Fixed { placement: placement(draft), content: Content::Tagged(tag), preset: None })
        }
        Some(tag) => Role::Union(start(draft), tag),
        None => Role::Fixed(Fixed { placement: placement(draft), content: content(draft), preset: preset(draft) }),
    }
}

fn framing(draft: &mut Draft) -> Framing {
    let (attrs, args) = (&draft.attrs, std::mem::take(&mut draft.framing.args));
    let coding = match (attrs.setting(Key::Codec), attrs.setting(Key::Bits)) {
        (Some(codec), _) => Coding::Codec(codec),
        _ if attrs.has(Key::Args) && !args.is_empty() => Coding::Args(args),
        (_, width) if attrs.has(Key::Peek) => Coding::Peek(width),
        (_, Some(width)) => Coding::Bits(width),
        _ if draft.ty.class == Class::Boxed => Coding::Boxed { is_optional: attrs.has(Key::When) },
        _ => Coding::Plain,
    };
    let until = draft.framing.until.take().filter(|_| attrs.has(Key::Until));
    let ending = attrs.setting(Key::Terminator).map(Ending::Terminator).or(until.map(Ending::Until));
    Framing { coding, ending, exact: attrs.has(Key::Exact) }
}

fn start(draft: &mut Draft) -> Start {
    if let Some(multiple) = draft.framing.align_to.take().filter(|_| draft.attrs.has(Key::AlignTo)) {
        return Start::AlignedTo(multiple);
    }
    match (draft.attrs.setting(Key::At), draft.attrs.setting(Key::Align)) {
        (Some(offset), _) => Start::At(offset),
        (_, Some(align)) => Start::Aligned(align),
        _ => Start::Next,
    }
}

fn placement(draft: &mut Draft) -> Placement {
    let is_alias = draft.attrs.has(Key::Alias);
    let width = match draft.narrowing.take() {
        Some(Narrowing::Bits(bits)) if is_alias => return Placement::Alias(Alias::Bits(bits)),
        Some(Narrowing::Bits(bits)) => return Placement::Bits(bits),
        Some(Narrowing::Width(width)) => Some(width),
        None => None,
    };
    match (start(draft), draft.under.take()) {
        (start, _) if !is_alias => Placement::Start(start, width),
        (_, Some((field, offsets))) => Placement::Alias(Alias::Of(field, offsets, width)),
        (Start::At(offset), _) => Placement::Alias(Alias::At(offset, width)),
        _ => Placement::Alias(Alias::anywhere(width)),
    }
}

fn content(draft: &mut Draft) -> Content {
    let flatten = if draft.attrs.has(Key::Flatten) { draft.path.take() } else { None };
    if let (Some(codec), Some(len)) = (draft.attrs.setting(Key::Codec), draft.attrs.setting(Key::Len)) {
        return Content::Digits(Digits { codec, len, exact: draft.attrs.has(Key::Exact) });
    }
    match draft.attrs.setting(Key::Raw) {
        Some(raw) => Content::Raw(raw),
        None => Content::Plain { stride: draft.attrs.setting(Key::Stride), flatten },
    }
}

fn preset(draft: &Draft) -> Option<Preset> {
    match draft.attrs.value(Key::Magic) {
        Some(magic) => Some(Preset::Magic(magic.clone())),
        None => Some(Preset::Default(draft.attrs.value(Key::Default)?.clone())),
    }
}

fn extent(draft: &mut Draft, tag: Option<Tag>) -> Extent {
    let attrs = &draft.attrs;
    if let Some(prefix) = draft.framing.len_prefix.take().filter(|_| attrs.has(Key::LenPrefix)) {
        return Extent::LenPrefix(prefix, tag);
    } else if let Some(prefix) = draft.framing.count_prefix.take().filter(|_| attrs.has(Key::CountPrefix)) {
        return Extent::CountPrefix(prefix);
    }
    match (draft.len.take().filter(|_| attrs.has(Key::Len)), draft.count.take(), tag) {
        (Some(len), _, tag) => Extent::Len(len, tag),
        (_, Some(count), _) => Extent::Count(count),
        (_, _, tag) if draft.attrs.has(Key::Rest) => Extent::Rest(tag),
        (_, _, Some(tag)) if draft.attrs.has(Key::Shrink) => Extent::Shrink(tag),
        (_, _, tag) => Extent::Own(tag),
    }
}
