//! Hands the attributes to the placement engine, and has it report on each field.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::describe::{consts, describe, describe_condition};
use super::names::{generated_at, index, lens_const, order_type};
use super::tagged;
use crate::model::{Alias, Bits, Extent, Field, Item, Kind, Order, Range};
use crate::parse::tokens;

/// `__PLAN`, its checks, and `impl Overlay`.
pub fn generate(item: &Item) -> TokenStream {
    let (rules, ty, count) = (rules(item), item.any_ty(), item.fields.len());
    let specs = item
        .fields
        .iter()
        .map(|field| [spec(item, field), default_and_magic(field)].into_iter().collect::<TokenStream>());
    let size = own_size(item, &rules);
    let (checks, types) = ((!item.broken).then(|| checks(item)), item.fields.iter().map(check_type));
    quote! {
        const __PLAN: &__p::Plan = &__p::Plan::new(#rules, [#(#specs),*]);
        #(#types)* #checks
        impl __p::Overlay for #ty {
            const LAYOUT: &'static __p::Layout = &__PLAN.layout(&__PLAN.fields::<#count>());
            #size
        }
    }
}

/// `SIZE` from a plan without the values of `default` and `magic`, where one of them may rest on it.
fn own_size(item: &Item, rules: &TokenStream) -> Option<TokenStream> {
    let mut values =
        item.fields.iter().flat_map(|field| ["default", "magic"].map(|key| field.attrs.value(key))).flatten();
    let may_rest_on_it =
        matches!(item.kind, Kind::Record | Kind::Union) && values.any(|value| tokens::literal(value).is_none());
    let specs = item.fields.iter().map(|field| spec(item, field));
    may_rest_on_it.then(|| quote!(const SIZE: __p::primitive::usize = __p::Plan::new(#rules, [#(#specs),*]).size();))
}

fn default_and_magic(field: &Field) -> TokenStream {
    let [default, magic] =
        ["default", "magic"].map(|key| field.attrs.value(key).map(|value| constant(field, value)).into_iter());
    quote!(#(.default(#default))* #(.magic(#magic))*)
}

/// A number from an attribute, of whichever integer type it has.
pub fn number(value: &TokenStream) -> TokenStream {
    match tokens::integer(value) {
        Some(number) => {
            proc_macro2::Literal::u64_unsuffixed(u64::try_from(number).unwrap_or(u64::MAX)).into_token_stream()
        }
        None => quote!((#value) as __p::primitive::u64),
    }
}

/// A call of the builder for each of these keys that is given.
fn numbers(attrs: &crate::parse::attrs::Attrs, keys: &[&str]) -> TokenStream {
    let calls = keys.iter().filter_map(|key| {
        let (method, value) = (Ident::new(key, Span::call_site()), number(attrs.value(key)?));
        Some(quote!(.#method(#value)))
    });
    calls.collect()
}

fn endian(order: Order) -> Option<TokenStream> {
    match order {
        Order::Big => Some(quote!(.endian(__p::Endian::Big))),
        Order::Little => Some(quote!(.endian(__p::Endian::Little))),
        Order::Native => Some(quote!(.endian(__p::Endian::NATIVE))),
        Order::Inherited => None,
    }
}

/// Whether the item's offsets must be those that Rust gives it.
fn mirrors_rust(item: &Item) -> bool {
    let changed = ["pack", "packed", "align", "pad_to"].iter().any(|key| item.attrs.has(key));
    item.repr.c && !changed && item.attrs.word("abi").is_none_or(|abi| abi == "c")
}

fn rules(item: &Item) -> TokenStream {
    let (attrs, name, ty) = (&item.attrs, item.label(), item.ty());
    let mut rules = match item.kind {
        Kind::Word { bits } => {
            let (msb0, bits) = (attrs.word("bit_order").is_some_and(|order| order == "msb0"), u64::from(bits));
            quote!(__p::Rules::new(#name, __p::Kind::Word { msb0: #msb0 }).word(#bits))
        }
        Kind::Union => quote!(__p::Rules::new(#name, __p::Kind::Union)),
        Kind::Tagged => quote!(__p::Rules::new(#name, __p::Kind::Tagged)),
        Kind::Newtype => quote!(__p::Rules::new(#name, __p::Kind::Newtype)),
        Kind::Registers => {
            let (indexed, bus_only) = (
                attrs.word("addressing").is_some_and(|mode| mode == "index"),
                attrs.has("addressing").then(|| quote!(.bus_only())),
            );
            quote!(__p::Rules::new(#name, __p::Kind::Registers { indexed: #indexed }).volatile() #bus_only)
        }
        Kind::Record | Kind::Enum => quote!(__p::Rules::new(#name, __p::Kind::Record)),
    };
    rules.extend(endian(item.order));
    rules.extend(attrs.c_name().map(|name| quote!(.c_name(#name))));
    if item.has_abi() {
        let abi = attrs.word("abi").map_or_else(|| "c".to_owned(), |abi| abi.to_string());
        let abi = Ident::new(&(abi[..1].to_uppercase() + &abi[1..]), Span::call_site());
        rules.extend(quote!(.abi(__p::Abi::#abi)));
    }
    if item.repr.c {
        rules.extend(item.repr.pack.as_ref().map(|pack| quote!(.pack(#pack))));
        rules.extend(item.repr.align.as_ref().map(|align| quote!(.align(#align))));
        rules.extend(if mirrors_rust(item) {
            quote!(.rust(__p::size_of::<#ty>(), __p::align_of::<#ty>()))
        } else {
            quote!(.diverges())
        });
    }
    rules.extend(numbers(attrs, &["size", "pad_to", "align", "pack"]));
    rules.extend(attrs.has("packed").then(|| quote!(.packed())));
    rules.extend(attrs.value("default").map(|bits| quote!(.default((#bits) as __p::primitive::u128))));
    let is_native = item.order == Order::Native || item.fields.iter().any(|field| field.order == Order::Native);
    rules.extend(is_native.then(|| quote!(.target_dependent())));
    rules.extend(item.is_variable().then(|| quote!(.variable())));
    rules.extend(attrs.has("volatile").then(|| quote!(.volatile())));
    rules.extend(item.fields.iter().filter_map(Field::has_layout).map(|answer| quote!(.broken_unless(#answer))));
    rules.extend(item.broken.then(|| quote!(.broken())));
    rules
}

fn spec(item: &Item, field: &Field) -> TokenStream {
    let (name, attrs) = (field.label(), &field.attrs);
    let (source, shape) = match item.kind {
        Kind::Tagged => (field.as_trait("Wire"), quote!(LINK_SHAPE)),
        Kind::Registers => match &field.ty.array {
            Some((element, len)) => (quote!(__p::Row::<#element, { #len }>), quote!(SHAPE)),
            None => (field.as_trait("BlockPart"), quote!(SHAPE)),
        },
        _ if field.is_variable() || attrs.has("tag") => (field.as_trait("Wire"), quote!(SHAPE)),
        _ => (field.as_trait("Field"), quote!(SHAPE)),
    };
    let mut spec = quote!(__p::Spec::new(#name, #source::#shape));
    spec.extend((field.ty.dimensions > 0).then(|| quote!(.array())));
    spec.extend((field.is_hidden() && !field.is_flattened() && item.kind != Kind::Tagged).then(|| quote!(.reserved())));
    spec.extend((field.run > 0).then(|| index(field.run)).map(|run| quote!(.run(#run))));
    spec.extend(extent(item, field));
    if mirrors_rust(item) && !field.is_variable() {
        let (ty, ident, field_ty) = (item.ty(), &field.ident, &field.ty.outside);
        spec.extend(quote!(.rust(__p::offset_of!(#ty, #ident), __p::size_of::<#field_ty>())));
    }
    if attrs.is_empty() {
        return spec;
    }
    spec.extend(field.bits.as_ref().map(|bits| bit_position(item, field, bits)));
    spec.extend(numbers(attrs, &["at", "align", "stride", "assert_offset", "assert_bit"]));
    spec.extend(field.alias.as_ref().map(alias));
    spec.extend(attrs.has("endian").then(|| endian(field.order)).flatten());
    spec.extend(attrs.has("flatten").then(|| quote!(.flatten())));
    spec.extend(attrs.has("raw").then(|| quote!(.raw())));
    spec.extend(access(field));
    spec.extend(attrs.c_name().map(|name| quote!(.c_name(#name))));
    spec.extend(attrs.has("read_effect").then(|| quote!(.read_effect())));
    let has_register_keys =
        ["access", "readonly", "read_effect", "default", "bits", "endian"].iter().any(|key| attrs.has(key));
    spec.extend((item.kind == Kind::Registers && has_register_keys).then(|| quote!(.register_keys())));
    spec.extend(attrs.value("require").map(tokens::text).map(|rule| quote!(.require(#rule))));
    spec.extend(field.when.as_ref().map(|node| describe_condition(item, node)).map(|when| quote!(.when(&#when))));
    spec.extend(consts(field));
    if item.kind == Kind::Tagged {
        spec.extend(tagged::tag_ranges(field));
    } else if attrs.has("tag") {
        let path = field.tag.as_ref().map(|path| item.path_text(path));
        spec.extend(path.map(|path| quote!(.tag(#path))));
    }
    spec
}

fn access(field: &Field) -> Option<TokenStream> {
    let access = match field.access().as_str() {
        "ro" => quote!(ReadOnly),
        "wo" => quote!(WriteOnly),
        "w1c" => quote!(WriteOneToClear),
        "w0c" => quote!(WriteZeroToClear),
        "w1s" => quote!(WriteOneToSet),
        "w0s" => quote!(WriteZeroToSet),
        "w1t" => quote!(WriteOneToToggle),
        "w0t" => quote!(WriteZeroToToggle),
        _ => return None,
    };
    Some(quote!(.access(__p::Access::#access)))
}

fn extent(item: &Item, field: &Field) -> Option<TokenStream> {
    let length = field.length().map(|node| describe(item, node));
    let extent = match field.extent {
        Extent::Fixed => return None,
        Extent::Len(_) => quote!(Len(&#length)),
        Extent::Count(_) => quote!(Count(&#length)),
        Extent::Rest => quote!(Rest),
        Extent::Own => quote!(Own),
    };
    let shrink = field.attrs.has("shrink").then(|| quote!(.shrink()));
    Some(quote!(.extent(__p::Extent::#extent) #shrink))
}

fn bit_position(item: &Item, field: &Field, bits: &Bits) -> TokenStream {
    let key = if field.attrs.has("bits") { "bits" } else { "bit" };
    let (name, written) = (field.label(), field.attrs.value(key).map(tokens::text).unwrap_or_default());
    let refusal = format!(
        "the value does not fit in `{}.{name}` (`{key} = {written}`); `try_set_{name}` returns an error instead",
        item.label()
    );
    let ends = |range: &Range| {
        let (start, end) = (range.start.as_ref().map(number), range.end.as_ref().map(number));
        (start, if range.inclusive { quote!(__p::after(#end)) } else { quote!(#end) })
    };
    match bits {
        Bits::Width(width) => {
            let width = number(width);
            quote!(.bits(#width, #refusal))
        }
        Bits::Range(range) => {
            let (start, end) = ends(range);
            quote!(.range(#start, #end, #refusal))
        }
        Bits::Pieces(pieces) => {
            let pieces = pieces.iter().map(ends).map(|(start, end)| quote!(__p::Piece { start: #start, end: #end }));
            quote!(.pieces(const { &[#(#pieces),*] }, #refusal))
        }
    }
}

fn alias(alias: &Alias) -> TokenStream {
    let Alias::Of(path, offsets) = alias else { return quote!(.alias()) };
    let inner = path.inner_text();
    let (target, offsets) = (index(path.index), offsets.iter().map(number));
    quote!(.alias_of(#target, #inner, &[#(#offsets),*]))
}

/// A `default` or `magic`, as a `Constant`.
fn constant(field: &Field, value: &TokenStream) -> TokenStream {
    let is_number = field.ty.primitive && field.ty.dimensions == 0;
    let value = match (tokens::integer(value), tokens::literal(value)) {
        // The engine checks that it fits, and gives the numbers.
        (Some(number), _) => return quote!(__p::untyped(#number)),
        (_, Some(syn::Lit::ByteStr(_))) => quote!(*#value),
        (_, Some(syn::Lit::Str(_))) if !is_number => quote!(__p::FixedStr::new(#value)),
        _ => value.clone(),
    };
    let (ty, order) = (field.field_type(), order_type(field.order, &quote!(__p::NativeEndian)));
    let raw = super::accessors::to_stored(field, &quote!(#ty, #order), field.ty.dimensions, field.ty.primitive);
    quote!(__p::constant::<__p::StoreOf<#ty, #order>>(&const { let __value: __p::ValueOf<#ty, #order> = #value; #raw }))
}

/// The one error for a type that a stand-in has replaced.
fn check_type(field: &Field) -> Option<TokenStream> {
    let (answer, ty) = (field.has_layout()?, tokens::type_text(&field.ty.written));
    let remedy =
        field.ty.remedy.as_deref().unwrap_or(
            "a variable field is a `&[u8]`, a `&CStr`, a `List`, a number or a type with `#[derive(Overlay)]`",
        );
    let message = format!("no layout is known for `{ty}`, the type of `{}`; {remedy}", field.label());
    Some(quote_spanned!(generated_at(field.ty.span)=> const _: () = __p::require_layout(#answer, #message);))
}

/// One const for each field that can be wrong, so that each mistake is an error at its own place.
/// Where it can be, that const is the field's lens too.
fn checks(item: &Item) -> TokenStream {
    let (mut checks, mut is_simple) =
        (TokenStream::new(), item.kind == Kind::Record && !item.has_abi() && !item.attrs.has("volatile"));
    let (record, ty) = (item.label(), item.ty());
    for (position, field) in item.fields.iter().enumerate() {
        // Numbers without attributes at the start of a record cannot be misplaced.
        is_simple &= field.attrs.is_empty() && field.ty.primitive && field.ty.dimensions == 0;
        if is_simple && !item.has_lens_consts() {
            continue;
        }
        let span = generated_at(if item.kind == Kind::Newtype { field.ty.span } else { field.ident.span() });
        let (lens, mut position) = (lens_const(position), index(position));
        position.set_span(span);
        if item.has_lens_consts() {
            // The local keeps the compiler from making a second constant of the call, which it would report again.
            let (name, rule) = (field.label(), field.attrs.value("require").map(tokens::text).unwrap_or_default());
            checks.extend(quote_spanned!(span=>
                const #lens: &__p::Lens = { let __lens = __p::checked_lens(__PLAN, #position, &__p::Label { record: #record, field: #name, rule: #rule }); &{ __lens } };
            ));
        } else {
            checks.extend(quote_spanned!(span=> const _: () = _ = __p::check_field(__PLAN, #position);));
        }
        if let Some(tag) = &field.tag {
            checks.extend(quote_spanned!(generated_at(tag.span)=> const _: () = __p::check_tag(<#ty as __p::Overlay>::LAYOUT, #position);));
        }
    }
    let span = generated_at(item.attrs.span("size").unwrap_or(item.name.span()));
    checks.extend(quote_spanned!(span=> const _: () = __p::check_item(__PLAN);));
    checks
}
