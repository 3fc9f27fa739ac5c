//! What the placement engine is told about one field.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::accessors::to_stored;
use super::describe::{consts, describe_condition};
use super::names::{index, number, order_type};
use super::{framing, tags};
use crate::model::{
    Access, Alias, BitRange, Field, Item, Order, Placement, Preset, Quote, Ranges, Role, Setting, Start, Transfer,
};
use crate::tokens;

/// A chain of calls to one of the engine's builders.
pub struct Calls(pub TokenStream);

impl Calls {
    pub fn add(&mut self, call: TokenStream) {
        self.0.extend(call);
    }

    /// `.method()`, if it applies.
    pub fn flag(&mut self, method: &str, applies: bool) {
        if applies {
            let method = Ident::new(method, Span::call_site());
            self.add(quote!(.#method()));
        }
    }

    /// `.method(number)`, if that is set.
    pub fn number(&mut self, method: &str, setting: Option<&Setting>) {
        if let Some(setting) = setting {
            let (method, value) = (Ident::new(method, Span::call_site()), number(&setting.value));
            self.add(quote!(.#method(#value)));
        }
    }

    pub fn endian(&mut self, order: Order) {
        let endian = match order {
            Order::Big => quote!(Big),
            Order::Little => quote!(Little),
            Order::Native => quote!(NATIVE),
            Order::Inherited => return,
        };
        self.add(quote!(.endian(__p::Endian::#endian)));
    }

    pub fn c_name(&mut self, name: Option<&String>) {
        if let Some(name) = name {
            self.add(quote!(.c_name(#name)));
        }
    }
}

/// The field's `Spec`, but for its [`preset`].
pub fn of(item: &Item, field: &Field) -> TokenStream {
    let (name, shape) = (&field.label, shape(item, field));
    let mut spec = Calls(quote!(__p::Spec::new(#name, #shape)));
    spec.flag("array", field.ty.dimensions > 0 && field.far().is_none());
    spec.flag("reserved", field.hidden && !field.is_flattened() && !matches!(field.role, Role::Variant(_)));
    if field.run > 0 {
        let run = index(field.run);
        spec.add(quote!(.run(#run)));
    }
    if let Some(extent) = field.extent().filter(|_| field.is_variable()) {
        let extent = framing::extent(item, extent);
        spec.add(quote!(.extent(#extent)));
        spec.flag("shrink", field.shrinks());
    } else if item.mirrors_rust() && field.far().is_none() {
        let (ty, ident, field_ty) = (item.ty(), &field.ident, &field.ty.outside);
        spec.add(quote!(.rust(__p::offset_of!(#ty, #ident), __p::size_of::<#field_ty>())));
    }
    if field.annotated {
        add_placement(&mut spec, item, field);
        add_use(&mut spec, item, field);
        add_conditions(&mut spec, item, field);
        spec.0.extend(framing::of(item, field));
    }
    spec.0
}

fn shape(item: &Item, field: &Field) -> TokenStream {
    let (source, shape) = match (&field.role, &field.ty.array) {
        (_, Some((element, len))) if item.is_block() => (quote!(__p::Row::<#element, { #len }>), quote!(SHAPE)),
        _ if item.is_block() => (field.as_trait("BlockPart"), quote!(SHAPE)),
        _ if field.is_tagged_word() => (field.as_trait("TaggedWord"), quote!(SHAPE)),
        (Role::Fixed(_), _) => (field.as_trait("Field"), quote!(SHAPE)),
        (Role::Far(_), _) => (quote!(<() as __p::Field>), quote!(SHAPE)),
        (Role::Union(..) | Role::Variable(_), _) => (field.as_trait("Wire"), quote!(SHAPE)),
        (Role::Variant(_), _) => (field.as_trait("Wire"), quote!(LINK_SHAPE)),
    };
    quote!(#source::#shape)
}

fn add_placement(spec: &mut Calls, item: &Item, field: &Field) {
    if let Some(placement) = field.placement() {
        add_bits(spec, item, field, placement);
    }
    match (field.start(), field.alias()) {
        (Some(Start::At(offset)), _) | (_, Some(Alias::At(offset, _))) => spec.number("at", Some(offset)),
        (Some(Start::Aligned(align)), _) => spec.number("align", Some(align)),
        _ => {}
    }
    spec.number("stride", field.stride());
    spec.number("assert_offset", field.asserted_offset.as_ref());
    spec.number("assert_bit", field.asserted_bit.as_ref());
    match field.alias() {
        Some(Alias::Of(path, offsets, _)) => {
            let (target, inner, offsets) = (index(path.index), path.inner_text(), offsets.iter().map(number));
            spec.add(quote!(.alias_of(#target, #inner, &[#(#offsets),*])));
        }
        alias => spec.flag("alias", alias.is_some()),
    }
}

fn add_bits(spec: &mut Calls, item: &Item, field: &Field, placement: &Placement) {
    let (record, name) = (&item.label, &field.label);
    let refusal = |Quote { key, value, .. }: &Quote| {
        format!(
            "the value does not fit in `{record}.{name}` (`{key} = {value}`); `try_set_{name}` returns an error instead"
        )
    };
    if let Some(width) = placement.width() {
        let (width, refusal) = (number(&width.bits), refusal(&width.quote));
        spec.add(quote!(.bits(#width, #refusal)));
    }
    let Some(bits) = placement.bits() else { return };
    let refusal = refusal(&bits.quote);
    match &bits.ranges {
        Ranges::One(range) => {
            let (start, end) = ends(range);
            spec.add(quote!(.range(#start, #end, #refusal)));
        }
        Ranges::Pieces(ranges) => {
            let mut pieces = Vec::new();
            for range in ranges {
                let (start, end) = ends(range);
                pieces.push(quote!(__p::Piece { start: #start, end: #end }));
            }
            spec.add(quote!(.pieces(const { &[#(#pieces),*] }, #refusal)));
        }
    }
}

/// A range's first bit, and the one after its last.
fn ends(range: &BitRange) -> (TokenStream, TokenStream) {
    let end = number(&range.end);
    (number(&range.start), if range.inclusive { quote!(__p::after(#end)) } else { end })
}

/// How the field is read and written.
fn add_use(spec: &mut Calls, item: &Item, field: &Field) {
    if field.has_own_order {
        spec.endian(field.order);
    }
    spec.flag("flatten", field.is_flattened());
    spec.flag("raw", field.is_converted());
    if let Some(access) = field.access.filter(|access| *access != Access::ReadWrite) {
        let access = Ident::new(&format!("{access:?}"), Span::call_site());
        spec.add(quote!(.access(__p::Access::#access)));
    }
    spec.c_name(field.c_name.as_ref());
    spec.flag("read_effect", field.read_effect.is_some());
    spec.flag("burst", matches!(field.transfer, Some(Transfer::Burst(_))));
    spec.flag("fifo", matches!(field.transfer, Some(Transfer::Fifo(_))));
    let describes_register = field.access.is_some()
        || field.read_effect.is_some()
        || field.preset().is_some()
        || field.is_narrow()
        || field.has_own_order;
    spec.flag("register_keys", item.is_block() && describes_register);
}

/// What depends on the values of fields.
fn add_conditions(spec: &mut Calls, item: &Item, field: &Field) {
    if let Some(require) = &field.require {
        let rule = &require.text;
        spec.add(quote!(.require(#rule)));
    }
    if let Some(node) = field.when().filter(|_| field.is_variable()) {
        let when = describe_condition(item, node);
        spec.add(quote!(.when(&#when)));
    }
    spec.0.extend(consts(field));
    if let Role::Variant(_) = field.role {
        let (mut ranges, spellings) = (Vec::new(), tags::Spellings::for_variant(item, field));
        for range in field.tags() {
            let (first, last) = spellings.ends(range);
            ranges.push(quote!(__p::TagRange { first: #first, last: #last }));
        }
        spec.add(quote!(.tags(const { &[#(#ranges),*] })));
    } else if let Some(path) = field.tag_field() {
        let path = item.path_text(path);
        spec.add(quote!(.tag(#path)));
    }
}

/// The call for the field's `default` or `magic`.
pub fn preset(field: &Field) -> Option<TokenStream> {
    let (method, value) = match field.preset()? {
        Preset::Default(value) => (quote!(default), value),
        Preset::Magic(value) => (quote!(magic), value),
    };
    let constant = constant(field, value);
    Some(quote!(.#method(#constant)))
}

/// A `default` or `magic`, as a `Constant`.
fn constant(field: &Field, value: &TokenStream) -> TokenStream {
    let value = match (tokens::integer(value), tokens::literal(value)) {
        // The engine checks that it fits, and gives the numbers.
        (Some(number), _) => return quote!(__p::untyped(#number)),
        (_, Some(syn::Lit::ByteStr(_))) => quote!(*#value),
        (_, Some(syn::Lit::Str(_))) if !field.ty.is_scalar() => quote!(__p::FixedStr::new(#value)),
        _ => value.clone(),
    };
    let (ty, order) = (field.field_type(), order_type(field.order, &quote!(__p::NativeEndian)));
    let raw = to_stored(field, &quote!(#ty, #order), field.ty.dimensions, field.ty.is_primitive());
    quote!(__p::constant::<__p::StoreOf<#ty, #order>>(&const { let __value: __p::ValueOf<#ty, #order> = #value; #raw }))
}
