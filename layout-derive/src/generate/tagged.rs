//! A tagged enum, and its `FooRef` and `FooMut`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{index, order_type};
use super::output::Output;
use super::scope::Scope;
use super::variants::{Variants, unknown_name};
use super::{given, inline, part, plan, room, tags, wire};
use crate::model::{Field, Heap, Inline, Item};

pub fn generate(item: &Item) -> Output {
    let (wire, (ref_name, mut_name)) = (item.subject().implements(quote!(__p::Wire)), item.ref_and_mut_names());
    let [ref_ty, mut_ty] = [&ref_name, &mut_name].map(|name| item.instance(name, Some(quote!('__a)), &quote!(__O)));
    let (open, open_mut) = (open(item, &ref_name, "open"), open(item, &mut_name, "open_mut"));
    let (given, values) = (item.given_type(), if item.given.is_empty() { quote!(()) } else { quote!(__given) });
    let marks = quote!(__p::Selection<#given>);
    let (room, selection, owned) = (room::of_item(item), selection(item), owned_impl(item, &marks));
    let (parse, beside) = given::parsers(item, &marks, &quote!(__p::parse_union::<Self, __O>(__bytes, __cx, #values)));
    let (inspection, shapes, looks_ahead) =
        (wire::inspection("union", &marks), given::shapes(item), wire::looks_ahead(item));
    let inside = quote! {
        #wire {
            #shapes #looks_ahead
            const LINK: __p::Type = __p::Type::Link(__p::layout_of::<Self>);
            type Marks = #marks;
            type Room = #room;
            type Ref<'__a, __O: __p::ByteOrder> = #ref_ty;
            type Mut<'__a, __O: __p::ByteOrder> = #mut_ty;

            #parse
            #[inline(always)]
            fn open<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __marks: #marks) -> <Self as __p::Wire>::Ref<'_, __O> { #open }
            #[inline(always)]
            fn open_mut<__O: __p::ByteOrder>(__bytes: &mut [__p::primitive::u8], __marks: #marks) -> <Self as __p::Wire>::Mut<'_, __O> { #open_mut }
            #inspection
        }
        #beside #selection #owned
    };
    let outside = item.fields.iter().filter_map(|variant| inline::declaration(item, variant)).collect();
    let mut output = Output { outside, inside }.after(plan::generate(item));
    output.add(borrowed(item, &ref_name, "Ref"));
    output.add(borrowed(item, &mut_name, "Mut"));
    output
}

/// What a variant of `FooRef` or `FooMut` holds.
fn payload(item: &Item, variant: &Field, form: &str) -> TokenStream {
    let (ty, form, order) =
        (reader(variant), format_ident!("{form}"), order_type(variant.order, &item.order_parameter));
    if variant.ty.is_scalar() && form == "Ref" { ty } else { quote!(<#ty as __p::Wire>::#form<'a, #order>) }
}

/// `FooRef` or `FooMut`, with its standard traits.
fn borrowed(item: &Item, name: &Ident, form: &str) -> Output {
    let verb = if form == "Ref" { "read" } else { "changed" };
    let bytes = match (item.parameter(), format_ident!("{form}")) {
        // This is a slice too. It makes use of the parameter where no payload does.
        (Some(order), form) => quote!(<&'static [__p::primitive::u8] as __p::Wire>::#form<'a, #order>),
        (None, form) if form == "Ref" => quote!(&'a [__p::primitive::u8]),
        _ => quote!(&'a mut [__p::primitive::u8]),
    };
    let variants = Variants {
        item,
        name,
        doc: format!("The selected variant of a `{}`, {verb} in place.", item.label),
        payload: &|variant| payload(item, variant, form),
        rest: ("bytes", bytes),
    };
    Output {
        outside: variants.declaration(),
        inside: if form == "Ref" { variants.value_traits() } else { variants.debug() },
    }
}

/// A function from the union's values to a `Result` of what the variant's payload is given.
fn arguments(item: &Item, position: usize) -> TokenStream {
    if item.fields[position].framing().args().is_empty() {
        return quote!(__p::no_args);
    }
    let (args, given) = (Scope { item, order: &quote!(__O), owned: false }.part(position).args(), item.given_type());
    quote!(|__given: #given| __p::Ok::<_, __p::Error>(#args))
}

/// The type that reads a variant's payload.
fn reader(variant: &Field) -> TokenStream {
    if variant.framing().is_plain() && variant.ty.heap != Some(Heap::Bytes) {
        variant.ty.outside.clone()
    } else {
        variant.field_type()
    }
}

/// The body of `Wire::open` or `Wire::open_mut`.
fn open(item: &Item, name: &Ident, method: &str) -> TokenStream {
    let (method, unknown) = (format_ident!("{method}"), unknown_name(item));
    let arms = item.indexed().map(|(position, variant)| {
        let args = arguments(item, position);
        let (position, ident, ty, order) = (index(position), &variant.ident, reader(variant), order_type(variant.order, &quote!(__O)));
        if variant.is_unit() {
            return quote!(#position => return #name::#ident,);
        }
        quote!(#position => if let __p::Some(__part) = __p::payload::<#ty, #order, _, _>(__bytes, __marks, #args) { return #name::#ident(__part.#method::<#ty, #order>(__bytes)); })
    });
    quote! {
        match __marks.variant::<Self>() { #(#arms)* _ => {} }
        #name::#unknown { tag: __marks.tag, bytes: __bytes }
    }
}

fn selection(item: &Item) -> TokenStream {
    let (tagged, name, order) = (item.subject().implements(quote!(__p::Tagged)), &item.name, quote!(__O));
    let (select, mut identities, mut visits) = (tags::select(item), TokenStream::new(), TokenStream::new());
    let (spellings, given) = (tags::Spellings::of(item), item.given_type());
    for (position, variant) in item.indexed() {
        let (ident, payload, variant_order, at) =
            (&variant.ident, reader(variant), order_type(variant.order, &order), item.position(position, &order));
        let (args, position) = (arguments(item, position), index(position));
        let first = spellings.first(variant).map_or_else(|| quote!(__p::None), |first| quote!(__p::Some(#first)));
        identities.extend(quote!(#name::#ident { .. } => (#position, #first),));
        visits.extend(quote!(#position => __visitor.variant::<#payload, #variant_order, #at, _>(#position, #args),));
    }
    let is_named = (!spellings.is_empty()).then(|| {
        quote!(
            const IS_NAMED: __p::primitive::bool = true;
        )
    });
    let names = spellings.listed(item.fields.iter().flat_map(Field::tags)).into_iter();
    quote! {
        #tagged {
            type Given = #given;
            #is_named
            #(const NAMES: &'static [(&'static [__p::primitive::u8], __p::primitive::i128)] = #names;)*
            #[inline(always)]
            fn select(__tag: __p::primitive::i128) -> __p::primitive::usize { #select }
            #[inline(always)]
            fn identify(&self) -> (__p::primitive::usize, __p::Option<__p::primitive::i128>) { match *self { #identities } }
            #[inline(always)]
            fn visit<__O: __p::ByteOrder, __V: __p::Visitor<#given>>(__tag: __p::primitive::i128, __visitor: __V) -> __V::Output {
                match <Self as __p::Tagged>::select(__tag) { #visits _ => __visitor.unknown() }
            }
        }
    }
}

fn owned_impl(item: &Item, marks: &TokenStream) -> TokenStream {
    let (name, order) = (&item.name, quote!(__O));
    let (mut subject, lifetime) = wire::owned_subject(item);
    let (mut owns, mut emits) = (TokenStream::new(), TokenStream::new());
    for (position, variant) in item.indexed() {
        let (ident, ty, variant_order, at) =
            (&variant.ident, reader(variant), order_type(variant.order, &order), item.position(position, &order));
        let (arguments, args) =
            (arguments(item, position), Scope { item, order: &order, owned: true }.part(position).args());
        let (position, own, emit) =
            (index(position), part::owned_call(variant, "own"), part::owned_call(variant, "emit"));
        if variant.is_unit() {
            owns.extend(quote!(#position => __p::Ok(#name::#ident),));
            emits.extend(quote!(#name::#ident => __p::Ok(()),));
            continue;
        }
        let payload = quote!(#own::<#variant_order>(__p::parsed_payload::<#ty, #variant_order, #at, _, _>(__value, __cx, #arguments)?, __cx.field::<#at>()));
        let Some(Inline { idents, types, .. }) = variant.inline() else {
            let args = part::has_form(variant).then_some(args);
            owns.extend(quote!(#position => #payload.map(#name::#ident),));
            emits.extend(
                quote!(#name::#ident(ref __payload) => #emit::<#variant_order, _>(__payload, __out, __cx.field::<#at>(), #args),),
            );
            continue;
        };
        // A bound for one lifetime would hide, from a variant that holds the enum again, that it holds for all.
        let bounded =
            if variant.ty.borrows() || variant.ty.usage.leaf().is_some() { lifetime.clone() } else { quote!('__x) };
        let (record, emit) = (&variant.ty.written, inline::emit_trait(&bounded, types, &variant.args_type()));
        let locals: Vec<Ident> = (0..idents.len()).map(|slot| format_ident!("__field{slot}")).collect();
        subject.clauses.extend(quote!(for<'__r, '__x> #record: #emit,));
        owns.extend(quote!(#position => #payload.map(|__record| #name::#ident { #(#idents: __record.#idents),* }),));
        emits.extend(quote! {
            #name::#ident { #(#idents: ref #locals),* } => {
                <#record as __p::EmitFields<#lifetime, _, _>>::emit_fields::<#variant_order, _>((#(#locals,)*), __out, __cx.field::<#at>(), #args)
            }
        });
    }
    let own = quote!(match __value.marks.variant::<Self>() { #owns _ => __p::Err(__p::unknown_tag::<Self>(__value.marks.tag, __cx)) });
    given::owned_impls(
        item,
        &subject,
        (&lifetime, marks),
        &own,
        &quote!(__p::check_selected(self, __cx)?; match *self { #emits }),
    )
}
