//! How a variable record is parsed, walked and decoded.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::generics::Subject;
use super::names::{covered_local, here_local, order_type, part_local, run_local};
use super::runs::{bind_locals, keeps_here, marks_type, run_count, run_starts, run_type, start_mark, variable_field};
use super::scope::Scope;
use super::tags::read_tag;
use super::{checks, checksum, emit, framing, given, inline, owned, part};
use crate::model::{Coding, Field, Item, Role};

pub fn generate(item: &Item) -> TokenStream {
    let (subject, head, order, marks) = (item.subject(), run_type(item, 0), quote!(__O), marks_type(item));
    let (wire, variable) = (subject.implements(quote!(__p::Wire)), subject.implements(quote!(__p::Variable)));
    let (ref_name, mut_name) = item.ref_and_mut_names();
    let [ref_ty, mut_ty] = [&ref_name, &mut_name].map(|name| item.instance(name, Some(quote!('__a)), &order));
    let phantom = item.marker_field();
    let (parse, walk) = (parse(Scope { item, order: &order, owned: false }), walk(item, &order));
    let ((parse, beside), shapes, looks_ahead) =
        (given::parsers(item, &marks, &parse), given::shapes(item), looks_ahead(item));
    let (inspection, owned) = (
        inspection("record", &marks_type(item)),
        if item.may_be_owned() { owned_impl(item, &order) } else { owned::mark_read(item) },
    );
    quote! {
        #wire {
            #shapes #looks_ahead
            const LINK: __p::Type = __p::Type::Link(__p::layout_of::<Self>);
            const HEAD: __p::primitive::usize = __p::size_of::<#head>();
            type Marks = #marks;
            type Room = ();
            type Ref<'__a, __O: __p::ByteOrder> = #ref_ty;
            type Mut<'__a, __O: __p::ByteOrder> = #mut_ty;

            #parse
            #[inline(always)]
            fn open<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __marks: #marks) -> Self::Ref<'_, __O> { #ref_name { bytes: __bytes, size: __bytes.len(), marks: __marks, #phantom } }
            #[inline(always)]
            fn open_front<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __size: __p::primitive::usize, __marks: #marks) -> Self::Ref<'_, __O> { #ref_name { bytes: __bytes, size: __size, marks: __marks, #phantom } }
            #[inline(always)]
            fn open_mut<__O: __p::ByteOrder>(__bytes: &mut [__p::primitive::u8], __marks: #marks) -> Self::Mut<'_, __O> { #mut_name { bytes: __bytes, marks: __marks, #phantom } }
            #inspection
        }
        #variable {
            fn walk<__O: __p::ByteOrder>(__left: __p::Parsed<'_, #marks>, __right: __p::Parsed<'_, #marks>, __inspector: &mut impl __p::Inspector) {
                #walk
            }
        }
        #beside #owned
    }
}

/// `Wire`'s `print`, `same` and `digest`, through the functions for a "record" or a "union".
pub fn inspection(kind: &str, marks: &TokenStream) -> TokenStream {
    let [print, same, hash] = ["print", "same", "hash"].map(|verb| format_ident!("{verb}_{kind}"));
    quote! {
        fn print<__O: __p::ByteOrder, __P: __p::Printer>(__value: __p::Parsed<'_, #marks>, __printer: __P) -> __P::Output {
            __p::#print::<Self, __O, __P>(__value, __printer)
        }
        fn same<__O: __p::ByteOrder>(__left: __p::Parsed<'_, #marks>, __right: __p::Parsed<'_, #marks>) -> __p::primitive::bool {
            __p::#same::<Self, __O>(__left, __right)
        }
        fn digest<__O: __p::ByteOrder>(__value: __p::Parsed<'_, #marks>, __state: &mut impl __p::Hasher) {
            __p::#hash::<Self, __O>(__value, __state)
        }
    }
}

fn if_checking(checks: TokenStream) -> Option<TokenStream> {
    (!checks.is_empty()).then(|| quote!(if __cx.checks { #checks }))
}

/// Gives the error of a check of a field its position in the record.
fn place(scope: Scope<'_>, index: usize, check: TokenStream) -> TokenStream {
    let (field, lens) = (&scope.item.fields[index], scope.item.lens(index, scope.order));
    match (here_local(index), start_mark(field.run)) {
        (here, _) if field.is_variable() => quote!(__reader.check(#here.position, #check)),
        _ if field.run == 0 => quote!(__reader.check(0, __p::placed(#lens, #check))),
        (_, start) => quote!(__reader.check(#start, __p::placed(#lens, #check))),
    }
}

fn requirements(scope: Scope<'_>, step: usize) -> TokenStream {
    let each = checks::due(scope.item, step)
        .into_iter()
        .map(|(index, _)| place(scope, index, checks::whole_requirement(scope, index)));
    quote!(#(#each?;)*)
}

fn parse(scope: Scope<'_>) -> TokenStream {
    let (item, starts) = (scope.item, run_starts(scope.item));
    let (mut steps, mut marks) = (TokenStream::new(), Vec::new());
    let place = |index, check| place(scope, index, check);
    for run in 0..run_count(item) {
        let (local, ty) = (run_local(run), run_type(item, run));
        if let Some(&first) = starts.get(run).filter(|_| run > 0) {
            let (start, position, field) = (start_mark(run), item.position(first, scope.order), &item.fields[first]);
            if let Some(node) = field.align_to().filter(|_| !field.is_variable()) {
                let (here, multiple) = (here_local(first), scope.of_field(first).length(node));
                steps.extend(quote!(let #here = __reader.here(); __reader.align_to::<#position>(#multiple)?;));
            }
            steps.extend(quote!(let (#start, #local) = __reader.run::<#position, #ty>()?;));
            marks.push(start);
        } else {
            steps.extend(quote!(let #local = __reader.head::<Self, #ty>()?;));
        }
        steps.extend(checksum::note_end(item, 2 * run, &quote!(__reader.here())));
        steps.extend(checks::places_in_run(scope, run, &quote!(__reader.here())));
        steps.extend(if_checking(
            [checks::of_run(scope, run, &place), requirements(scope, 2 * run)].into_iter().collect(),
        ));
        let Some((index, field)) = variable_field(item, run) else { continue };
        let (local, here, part) = (part_local(index), here_local(index), scope.part(index).read());
        steps.extend((field.asks_where() || field.require.is_some()).then(|| quote!(let #here = __reader.here();)));
        steps.extend(match field.when().map(|node| scope.of_field(index).condition(node)) {
            Some(when) => quote!(let #local = if #when { __p::Some(#part) } else { __p::None };),
            None => quote!(let #local = #part;),
        });
        steps.extend(checksum::note_end(item, 2 * run + 1, &quote!(__reader.here())));
        steps.extend(if_checking(requirements(scope, 2 * run + 1)));
        marks.push(local);
    }
    marks.extend(item.indexed().filter(|(_, field)| keeps_here(item, field)).map(|(index, _)| here_local(index)));
    marks.extend((!item.given.is_empty()).then(|| format_ident!("__given")));
    marks.extend(checksum::all(item).into_iter().map(|(index, _)| covered_local(index)));
    steps.extend(checksum::cover(scope, &quote!(__reader.here().position)));
    let sums = checksum::checks(scope, &quote!(__bytes)).into_iter().map(|(index, check)| place(index, check));
    steps.extend(if_checking(quote!(#(#sums?;)*)));
    let unions = if_checking(checks::of_unions(scope, &place));
    let marker = item.has_parameters().then(|| quote!(__marker: __p::PhantomData));
    quote! {
        __p::Reader::read(__bytes, __cx, #[inline(always)] |__reader| {
            #steps #unions
            __p::Ok((__reader.finish::<Self>(), __Marks { #(#marks,)* #marker }))
        })
    }
}

/// An `Option<Parsed>` of a variable field or a tagged union, from the locals.
fn parsed(item: &Item, index: usize, order: &TokenStream) -> TokenStream {
    let (field, part) = (&item.fields[index], part_local(index));
    let tag = (field.is_tagged() && field.computed_tag().is_none()).then(|| read_tag(item, index, order));
    let marked = tag.as_ref().map(|tag| quote!(.marked(#tag)));
    if !field.is_variable() {
        let (position, run) = (item.position(index, order), run_local(field.run));
        quote!(__p::Some(__p::fixed_union::<#position>(#tag).of(#run)))
    } else if field.when().is_some() {
        quote!(#part.map(|__part| __part #marked.of(__bytes)))
    } else {
        quote!(__p::Some(#part #marked.of(__bytes)))
    }
}

fn walk(item: &Item, order: &TokenStream) -> TokenStream {
    let own_order = order_type(item.order, order);
    let (mut values, mut visits) = (Vec::new(), TokenStream::new());
    for run in 0..run_count(item) {
        let slot = syn::Index::from(values.len());
        visits.extend(quote!(__inspector.run::<Self, #own_order>(#run, __left.#slot, __right.#slot);));
        values.push(run_local(run).into_token_stream());
        let walked = |field: &Field| {
            field.run == run && !field.hidden && (field.is_variable() || field.is_tagged() && field.far().is_none())
        };
        for (index, field) in item.indexed().filter(|(_, field)| walked(field)) {
            let (ty, field_order, position) =
                (field.field_type(), order_type(field.order, order), item.position(index, order));
            let slot = syn::Index::from(values.len());
            visits.extend(quote!(__inspector.part::<#ty, #field_order, #position>((__left.#slot, __right.#slot));));
            values.push(parsed(item, index, order));
        }
    }
    let locals = bind_locals(item, &quote!(__record.bytes), &quote!(__record.marks));
    quote! {
        let [__left, __right] = [__left, __right].map(|__record| { #locals (#(#values,)*) });
        #visits
    }
}

/// The item with the bounds of its owned form, and the lifetime that this is for.
pub fn owned_subject(item: &Item) -> (Subject, TokenStream) {
    let lifetime = item.lifetime.as_ref().map_or_else(|| quote!('__a), ToTokens::to_token_stream);
    let (own, subject) = (item.generics(), item.subject().provided(&owned::bounds(item, &lifetime)));
    (Subject { ty: item.with_lifetime(&lifetime), generics: quote!(#lifetime, #own), ..subject }, lifetime)
}

fn owned_impl(item: &Item, order: &TokenStream) -> TokenStream {
    let ((subject, lifetime), marks) = (owned_subject(item), marks_type(item));
    let locals = bind_locals(item, &quote!(__value.bytes), &quote!(__value.marks));
    let fields = item.indexed().map(|(index, field)| {
        let ident = &field.ident;
        if !field.is_variable() {
            let load = owned::load(item, index);
            return quote!(#ident: #load);
        }
        let (part, own, field_order, position) = (
            part_local(index),
            part::owned_call(field, "own"),
            order_type(field.order, order),
            item.position(index, order),
        );
        let own = quote!(#own::<#field_order>(#part.of(__value.bytes), __cx.field::<#position>())?);
        match field.when() {
            Some(_) => quote!(#ident: match #part { __p::Some(#part) => __p::Some(#own), __p::None => __p::None }),
            None => quote!(#ident: #own),
        }
    });
    let emit = |again: &TokenStream| emit::body(Scope { item, order, owned: true }, again);
    let again = match item.given.is_empty() {
        true => quote!(<Self as __p::OwnedAs<#lifetime, #marks>>::emit::<__O, _>(self, __out, __cx)),
        false => {
            quote!(<Self as __p::Form<#lifetime, __p::ByArgs, #marks, _>>::emit::<__O, _>(self, __out, __cx, __given))
        }
    };
    let inline = inline::emit_impl(item, &subject, &emit);
    let impls = given::owned_impls(
        item,
        &subject,
        (&lifetime, &marks),
        &quote!(#locals __p::Ok(Self { #(#fields),* })),
        &emit(&again),
    );
    quote!(#inline #impls)
}

/// `Wire::LOOKS_AHEAD`, unless it is plainly false. Only what has no length of its own can look past the item's end.
pub fn looks_ahead(item: &Item) -> Option<TokenStream> {
    let mut answers = Vec::new();
    for field in item.fields.iter().filter(|field| field.far().is_none()) {
        let is_closed = field.is_bounded()
            || field.is_unit()
            || field.ty.may_recurse()
            || field.ty.is_unbounded()
            || field.ty.is_primitive();
        if framing::reads_remaining(field) || matches!(field.coding(), Coding::Peek(_)) {
            answers.push(quote!(true));
        } else if matches!(field.role, Role::Variable(_) | Role::Variant(_)) && !is_closed {
            let wire = field.as_trait("Wire");
            answers.push(quote!(#wire::LOOKS_AHEAD));
        }
    }
    (!answers.is_empty()).then(|| quote!(const LOOKS_AHEAD: __p::primitive::bool = #(#answers)||*;))
}
