//! What cannot depend on a parameter, since stable Rust could not work out the size of the view.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::errors::Errors;
use crate::model::{
    Class, Content, Field, Fixed, Framing, Item, Kind, LeafForm, Number, Padding, Parameters, Placement, Ranges, Role,
    Start, Usage,
};

pub fn check(item: &mut Item, errors: &mut Errors) {
    if !item.has_parameters() {
        return;
    }
    for index in 0..item.fields.len() {
        if let Some((span, problem)) = objection(item, &item.fields[index]) {
            errors.misplaced_at(span, &problem);
            replace(&mut item.fields[index]);
        }
    }
    check_places(item, errors);
    check_padding(item, errors);
    check_zerocopy(item, errors);
}

/// Why a field cannot be as it is.
fn objection(item: &Item, field: &Field) -> Option<(Span, String)> {
    let (name, usage) = (&field.label, &field.ty.usage);
    let refusal = |span: Span, key: &str, remedy: &str| {
        Some((span, format!("`{name}` depends on a parameter, so it cannot have `{key}`; {remedy}")))
    };
    let is_in_bytes = matches!(item.kind, Kind::Record(_) | Kind::Union { .. }) && field.alias().is_none();
    let is_spread = field.ty.dimensions > 0 && (usage.leaf().is_some() || (is_in_bytes && !usage.is_none()));
    let bits = field.placement().and_then(|placement| {
        Some(placement.width().map(|width| &width.quote).or(placement.bits().map(|bits| &bits.quote))?.span)
    });
    match (field.raw(), field.stride(), bits) {
        (Some(raw), ..) if !usage.is_none() || item.parameters.are_in(&raw.value) => {
            refusal(raw.span, "raw", "give it the stored type, and convert what its getter returns")
        }
        _ if !field.framing().args().is_empty() && usage.leaf().is_some_and(|leaf| leaf.form != LeafForm::Within) => {
            refusal(field.ty.span, "args", "name a type that has `given`")
        }
        _ if field.is_flattened() && !usage.is_none() => {
            refusal(field.ty.span, "flatten", "reach its fields through its getter")
        }
        (_, Some(stride), _) if is_spread && !item.is_block() => {
            refusal(stride.span, "stride", "make each element a record with `pad_to`")
        }
        (.., Some(span)) if is_spread && !item.is_block() => {
            refusal(span, "bits", "group the elements in a word or a record of whole bytes")
        }
        (.., Some(span)) if usage.leaf().is_some() && field.pieces() > 0 => {
            refusal(span, "bits", "only a type that is known can be in pieces")
        }
        _ if item.is_word() && is_spread => Some((
            field.ty.span,
            format!("in a word, the elements of `{name}` cannot depend on a type parameter; name their type"),
        )),
        _ if matches!(item.kind, Kind::Newtype(_)) && usage.leaf().is_some() => Some((
            field.ty.span,
            "a newtype's value cannot depend on a type parameter; make it a record with a named field".to_owned(),
        )),
        _ if (matches!(item.kind, Kind::TaggedWord) || field.is_tagged_word())
            && usage.leaf().is_some_and(|leaf| leaf.form != LeafForm::Within) =>
        {
            Some((
                field.ty.span,
                format!(
                    "in a word, the variants of a tagged union must be known, but `{name}` is a type parameter; name its type"
                ),
            ))
        }
        _ if is_in_bytes => {
            let (span, key) = placing_key(field, &item.parameters)?;
            let remedy = "write a number or a const, or make the field an array whose length is the parameter";
            Some((
                span,
                format!("the `{key}` of `{name}` is a parameter, from which no size can be worked out; {remedy}"),
            ))
        }
        _ => None,
    }
}

/// A key that places the field, and whose value names a parameter.
fn placing_key(field: &Field, parameters: &Parameters) -> Option<(Span, &'static str)> {
    let named = |span: Span, key: &'static str, value: &TokenStream| parameters.are_in(value).then_some((span, key));
    let start = match field.start() {
        Some(Start::At(at)) => named(at.span, "at", &at.value),
        Some(Start::Aligned(align)) => named(align.span, "align", &align.value),
        _ => None,
    };
    let bits = match field.placement() {
        Some(Placement::Start(_, Some(width))) => named(width.quote.span, "bits", &width.bits),
        Some(Placement::Bits(bits)) => {
            let ranges = match &bits.ranges {
                Ranges::One(range) => std::slice::from_ref(range),
                Ranges::Pieces(ranges) => ranges,
            };
            ranges.iter().find_map(|range| {
                [&range.start, &range.end].into_iter().find_map(|end| named(bits.quote.span, bits.quote.key, end))
            })
        }
        _ => None,
    };
    start.or(bits).or_else(|| named(field.stride()?.span, "stride", &field.stride()?.value))
}

/// Puts a plain byte in the field's place.
fn replace(field: &mut Field) {
    let byte = quote!(::core::primitive::u8);
    let ty = &mut field.ty;
    (ty.written, ty.outside, ty.usage, ty.class, ty.stand_in) = (byte.clone(), byte, Usage::None, Class::Plain, true);
    (ty.array, ty.dimensions, ty.leaf, ty.remedy) = (None, 0, None::<Number>, None);
    field.require = None;
    match &mut field.role {
        Role::Variant(variant) => variant.framing = Framing::default(),
        Role::Variable(variable) => (variable.start, variable.framing) = (Start::Next, Framing::default()),
        role => {
            let content = Content::Plain { stride: None, flatten: None };
            *role = Role::Fixed(Fixed { placement: Placement::Start(Start::Next, None), content, preset: None });
        }
    }
}

/// In a record, no field can be given a place after one whose size is a parameter's.
fn check_places(item: &mut Item, errors: &mut Errors) {
    if !matches!(item.kind, Kind::Record(_)) {
        return;
    }
    let mut open: Option<(usize, String)> = None;
    for field in &mut item.fields {
        let key = match (field.start(), field.placement()) {
            (Some(Start::At(at)), _) => Some((at.span, "at")),
            (Some(Start::Aligned(align)), _) if field.when().is_none() => Some((align.span, "align")),
            (_, Some(Placement::Bits(bits))) => Some((bits.quote.span, bits.quote.key)),
            _ => None,
        };
        if let (Some((span, key)), Some((_, earlier))) = (key, open.as_ref().filter(|(run, _)| *run == field.run)) {
            let name = &field.label;
            errors.misplaced_at(span, &format!("`{name}` follows `{earlier}`, whose size depends on a parameter, so it cannot have `{key}`; move it before `{earlier}`, or declare the padding as a field"));
            replace(field);
        } else if field.is_sized_by_parameter() {
            open = Some((field.run, field.label.clone()));
        }
    }
}

fn check_padding(item: &mut Item, errors: &mut Errors) {
    let is_variable = item.is_variable();
    let Item { kind, fields, parameters, repr, label, .. } = item;
    let (Kind::Record(crate::model::Record { padding, .. }) | Kind::Union { padding, .. } | Kind::Tagged(padding)) =
        kind
    else {
        return;
    };
    let Padding { abi, align, pad_to } = padding;
    let mut refuse = |span: Span, key: &str, cause: &str, remedy: &str| {
        errors.misplaced_at(
            span,
            &format!("the padding that `{key}` adds to `{label}` depends on a parameter, through {cause}; {remedy}"),
        );
    };
    let mut pack = abi.as_mut().and_then(|abi| abi.pack.take());
    for (setting, key) in [(&mut *pad_to, "pad_to"), (&mut *align, "align"), (&mut pack, "pack")] {
        if let Some(refused) = setting.take_if(|setting| parameters.are_in(&setting.value)) {
            refuse(refused.span, key, "its value", "write a number or a const");
        }
    }
    let open = fields.iter().find(|field| field.is_sized_by_parameter());
    if let (Some(field), Some(refused)) = (open, pad_to.take_if(|_| open.is_some())) {
        refuse(refused.span, "pad_to", &format!("`{}`", field.label), "remove it, and declare the padding as a field");
    }
    let Some(rules) = abi else { return };
    rules.pack = pack;
    let is_packed = (rules.packed || repr.pack.as_ref().is_some_and(|pack| pack.to_string() == "1"))
        && align.is_none()
        && repr.align.is_none();
    // An array of a known element is left to placement, which knows whether it needs padding.
    let decides = |field: &&Field| {
        let has_known_element = field.ty.array.as_ref().is_some_and(|(element, _)| !parameters.are_in(element));
        field.ty.usage.decides_size()
            && field.alias().is_none()
            && !has_known_element
            && (field.is_narrow() || !is_packed || is_variable)
    };
    if let Some(field) = fields.iter().find(decides) {
        let remedy = "remove `abi` or `repr(C)`, give an `endian`, and declare the padding as fields";
        refuse(field.ty.span, "abi", &format!("`{}`", field.label), remedy);
        (*abi, repr.c) = (None, false);
    }
}

fn check_zerocopy(item: &mut Item, errors: &mut Errors) {
    let span = match &mut item.kind {
        Kind::Record(record) => record.zerocopy.take(),
        Kind::Union { zerocopy, .. } => std::mem::take(zerocopy).then(|| item.name.span()),
        _ => None,
    };
    if let Some(span) = span {
        errors.at(span, "zerocopy's derives cannot see the size of a view with parameters; remove `zerocopy`, and use `view` and `as_bytes`");
    }
}
