//! Hands the attributes to the placement engine, and has it report on each field.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::names::{generated_at, index, lens_const};
use super::output::Output;
use super::spec::{self, Calls};
use super::{framing, instance};
use crate::model::{Addressing, Field, Item, Kind, Order, Padding, Preset, Record, Setting, Word};
use crate::tokens;

/// `__PLAN`, its checks, and `impl Overlay`.
pub fn generate(item: &Item) -> Output {
    let (rules, subject, count) = (rules(item), item.subject(), item.fields.len());
    let (mut specs, mut types) = (Vec::new(), TokenStream::new());
    for field in &item.fields {
        let mut spec = spec::of(item, field);
        spec.extend(spec::preset(field));
        specs.push(spec);
        types.extend(check_type(field));
    }
    let (size, overlay) = (own_size(item, &rules), subject.implements(quote!(__p::Overlay)));
    if !item.has_parameters() {
        let checks = (!item.broken).then(|| checks(item));
        let inside = quote! {
            const __PLAN: &__p::Plan = &__p::Plan::new(#rules, [#(#specs),*]);
            #types #checks
            #overlay {
                const LAYOUT: &'static __p::Layout = &__PLAN.layout(&__PLAN.fields::<#count>());
                #size
            }
        };
        return Output { inside, ..Output::default() };
    }
    let ((outside, known_checks), inherent) = (instance::known(item, &rules, &specs), subject.inherent());
    let (arguments, checks) = (instance::arguments(item), (!item.broken).then(|| instance::checks(item)));
    let inside = quote! {
        #types #known_checks
        #inherent {
            const __PLAN: &'static __p::Plan = &__p::Plan::new(#rules #arguments, [#(#specs),*]);
            const __LAYOUT: &'static __p::Layout = &Self::__PLAN.layout(&Self::__PLAN.fields::<#count>());
        }
        #overlay {
            const LAYOUT: &'static __p::Layout = { #checks Self::__LAYOUT };
            #size
        }
    };
    Output { outside, inside }
}

/// `SIZE` from a plan without the values of `default` and `magic`, where one of them may rest on it.
fn own_size(item: &Item, rules: &TokenStream) -> Option<TokenStream> {
    let may_rest_on_it = |field: &Field| matches!(field.preset(), Some(Preset::Default(value) | Preset::Magic(value)) if tokens::literal(value).is_none());
    if !matches!(item.kind, Kind::Record(_) | Kind::Union { .. }) || !item.fields.iter().any(may_rest_on_it) {
        return None;
    }
    let mut specs = Vec::new();
    for field in &item.fields {
        specs.push(spec::of(item, field));
    }
    Some(quote!(const SIZE: __p::primitive::usize = __p::Plan::new(#rules, [#(#specs),*]).size();))
}

/// What the engine is told about the item as a whole.
fn rules(item: &Item) -> TokenStream {
    let mut rules = Calls(of_kind(item));
    rules.endian(item.order);
    rules.c_name(item.c_name.as_ref());
    if let Some(abi) = item.abi() {
        let convention = Ident::new(&format!("{:?}", abi.convention), Span::call_site());
        rules.add(quote!(.abi(__p::Abi::#convention)));
    }
    if item.repr.c {
        add_repr(&mut rules, item);
    }
    rules.number("size", item.size.as_ref());
    match &item.kind {
        Kind::Record(Record { padding, .. }) | Kind::Union { padding, .. } | Kind::Tagged(padding) => {
            add_padding(&mut rules, padding)
        }
        Kind::Registers { pad_to, mirrors, .. } => {
            rules.number("pad_to", pad_to.as_ref());
            rules.number("set_offset", mirrors.set.as_ref());
            rules.number("clear_offset", mirrors.clear.as_ref());
            rules.number("toggle_offset", mirrors.toggle.as_ref());
        }
        Kind::Word(Word { default: Some(Setting { value, .. }), .. }) => {
            rules.add(quote!(.default((#value) as __p::primitive::u128)))
        }
        _ => {}
    }
    let is_native = item.order == Order::Native || item.fields.iter().any(|field| field.order == Order::Native);
    rules.flag("target_dependent", is_native);
    rules.flag("variable", item.is_variable());
    if !item.given.is_empty() {
        let (names, types) = (
            item.given.iter().map(|one| tokens::label(&one.name)),
            item.given.iter().map(|one| tokens::type_text(&one.ty)),
        );
        rules.add(quote!(.given(const { &[#(__p::parameter(#names, #types)),*] })));
    }
    rules.flag("volatile", item.is_volatile());
    for field in &item.fields {
        if let Some(answer) = field.has_layout() {
            rules.add(quote!(.broken_unless(#answer)));
        }
    }
    rules.flag("broken", item.broken);
    rules.0
}

fn of_kind(item: &Item) -> TokenStream {
    let (name, mut more) = (&item.label, Calls(TokenStream::new()));
    let kind = match &item.kind {
        Kind::Record(_) | Kind::Enum(_) => quote!(Record),
        Kind::Union { .. } => quote!(Union),
        Kind::Tagged(_) => quote!(Tagged),
        Kind::TaggedWord => {
            more.add(quote!(.of_words()));
            quote!(Tagged)
        }
        Kind::Newtype(_) => quote!(Newtype),
        Kind::Word(Word { bits, msb0, .. }) => {
            let bits = u64::from(*bits);
            more.add(quote!(.word(#bits)));
            quote!(Word { msb0: #msb0 })
        }
        Kind::Registers { addressing, .. } => {
            let indexed = matches!(addressing, Some(Addressing::Index));
            more.add(quote!(.volatile()));
            more.flag("bus_only", addressing.is_some());
            quote!(Registers { indexed: #indexed })
        }
    };
    let more = more.0;
    quote!(__p::Rules::new(#name, __p::Kind::#kind) #more)
}

fn add_repr(rules: &mut Calls, item: &Item) {
    if let Some(pack) = &item.repr.pack {
        rules.add(quote!(.pack(#pack)));
    }
    if let Some(align) = &item.repr.align {
        rules.add(quote!(.align(#align)));
    }
    let ty = item.ty();
    rules.add(if item.mirrors_rust() {
        quote!(.rust(__p::size_of::<#ty>(), __p::align_of::<#ty>()))
    } else {
        quote!(.diverges())
    });
}

fn add_padding(rules: &mut Calls, padding: &Padding) {
    rules.number("pad_to", padding.pad_to.as_ref());
    rules.number("align", padding.align.as_ref());
    if let Some(abi) = &padding.abi {
        rules.number("pack", abi.pack.as_ref());
        rules.flag("packed", abi.packed);
    }
}

/// The one error for a type that a stand-in has replaced.
fn check_type(field: &Field) -> Option<TokenStream> {
    let (answer, ty) = (field.has_layout()?, tokens::type_text(&field.ty.written));
    let remedy =
        field.ty.remedy.as_deref().unwrap_or(
            "a variable field is a `&[u8]`, a `&CStr`, a `List`, a number or a type with `#[derive(Overlay)]`",
        );
    let message = format!("no layout is known for `{ty}`, the type of `{}`; {remedy}", field.label);
    Some(quote_spanned!(generated_at(field.ty.span)=> const _: () = __p::require_layout(#answer, #message);))
}

/// One const for each field that can be wrong, so that each mistake is an error at its own place.
/// Where it can be, that const is the field's lens too.
fn checks(item: &Item) -> TokenStream {
    let (mut checks, mut is_simple) =
        (TokenStream::new(), matches!(item.kind, Kind::Record(_)) && item.abi().is_none() && !item.is_volatile());
    let (record, ty, has_lens_consts) = (&item.label, item.ty(), item.has_lens_consts());
    for (position, field) in item.indexed() {
        // Numbers without attributes at the start of a record cannot be misplaced.
        is_simple &= !field.annotated && field.ty.is_scalar();
        if is_simple && !has_lens_consts {
            continue;
        }
        let span = generated_at(if matches!(item.kind, Kind::Newtype(_)) { field.ty.span } else { field.ident.span() });
        let framed = framing::check(field, position, &quote!(<#ty as __p::Overlay>::LAYOUT));
        let (lens, mut position) = (lens_const(position), index(position));
        position.set_span(span);
        if has_lens_consts {
            // The local keeps the compiler from making a second constant of the call, which it would report again.
            let (name, rule) = (&field.label, field.require.as_ref().map_or("", |require| &require.text));
            checks.extend(quote_spanned!(span=>
                const #lens: &__p::Lens = { let __lens = __p::checked_lens(__PLAN, #position, &__p::Label { record: #record, field: #name, rule: #rule }); &{ __lens } };
            ));
        } else {
            checks.extend(quote_spanned!(span=> const _: () = _ = __p::check_field(__PLAN, #position);));
        }
        checks.extend(framed.map(|check| quote_spanned!(span=> const _: () = #check;)));
        if let Some(tag) = field.tag_field() {
            checks.extend(quote_spanned!(generated_at(tag.span)=> const _: () = __p::check_tag(<#ty as __p::Overlay>::LAYOUT, #position);));
        }
    }
    let span = generated_at(item.size.as_ref().map_or(item.name.span(), |size| size.span));
    checks.extend(quote_spanned!(span=> const _: () = __p::check_item(__PLAN);));
    checks
}
