//! How a variable record is parsed, walked, decoded and encoded.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::expr::Scope;
use super::generics::Subject;
use super::names::{order_type, part_local, run_local};
use super::runs::{bind_locals, marks_type, run_count, run_starts, run_type, start_mark};
use super::tags::read_tag;
use super::{checks, inline, owned};
use crate::model::{Extent, Field, Item};

pub fn generate(item: &Item) -> TokenStream {
    let (subject, head, order, marks) = (item.subject(), run_type(item, 0), quote!(__O), marks_type(item));
    let (wire, variable) = (subject.implements(quote!(__p::Wire)), subject.implements(quote!(__p::Variable)));
    let (ref_name, mut_name) = item.ref_and_mut_names();
    let [ref_ty, mut_ty] = [&ref_name, &mut_name].map(|name| item.instance(name, Some(quote!('__a)), &order));
    let phantom = item.marker_field();
    let (parse, walk) = (parse(Scope { item, order: &order, owned: false }), walk(item, &order));
    let (inspection, owned) = (
        inspection("record", &marks_type(item)),
        if item.may_be_owned() { owned_impl(item, &order) } else { owned::mark_read(item) },
    );
    quote! {
        #wire {
            const SHAPE: &'static __p::Shape = &__p::Shape::of(__p::Type::Described(<Self as __p::Overlay>::LAYOUT));
            const LINK: __p::Type = __p::Type::Link(__p::layout_of::<Self>);
            const HEAD: __p::primitive::usize = __p::size_of::<#head>();
            type Marks = #marks;
            type Room = ();
            type Ref<'__a, __O: __p::ByteOrder> = #ref_ty;
            type Mut<'__a, __O: __p::ByteOrder> = #mut_ty;

            #[inline(always)]
            fn parse<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __cx: __p::Context) -> __p::Result<(__p::primitive::usize, #marks), __p::Error> {
                #parse
            }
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
        #owned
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

fn variable_field(item: &Item, run: usize) -> Option<(usize, &Field)> {
    item.indexed().find(|(_, field)| field.run == run && field.is_variable())
}

/// The `Bound` and the `Given` of a variable field.
fn bounds(scope: Scope<'_>, index: usize) -> (TokenStream, TokenStream) {
    let (item, field) = (scope.item, &scope.item.fields[index]);
    let length = field.length().map(|node| scope.of_field(index).length(node));
    let tag = field.is_tagged().then(|| read_tag(item, index, scope.order));
    let (bound, counted) = match field.extent() {
        Some(Extent::Len(..)) => (quote!(__p::Bound::Len(#length)), None),
        Some(Extent::Rest(_)) => {
            let kept = run_type(item, field.run + 1);
            (quote!(__p::Bound::Rest(__p::size_of::<#kept>())), None)
        }
        Some(Extent::Count(_)) => (quote!(__p::Bound::Own), Some(field.as_trait("Counted"))),
        // A union of fixed size that may be absent is as large as its largest variant.
        Some(Extent::Own(Some(_))) => {
            let overlay = field.as_trait("Overlay");
            (quote!(__p::Bound::Len(#overlay::SIZE as __p::primitive::u64)), None)
        }
        _ => (quote!(__p::Bound::Own), None),
    };
    let given = match (counted, tag) {
        (Some(counted), _) => quote!(#counted::given(#length)),
        (_, Some(tag)) => {
            let (tagged, shrink) = (field.as_trait("Tagged"), field.shrinks());
            quote!(#tagged::given(#tag, #shrink))
        }
        _ if item.is_tallied(index) => quote!(__p::Given::Tally),
        _ => quote!(__p::Given::Nothing),
    };
    (bound, given)
}

/// The step after which each `require` can be evaluated: step `2r` reads run `r`, and `2r + 1` its variable field.
fn requirements(scope: Scope<'_>, step: usize) -> TokenStream {
    let fields = &scope.item.fields;
    let step_of = |index: usize| 2 * fields[index].run + usize::from(fields[index].is_variable());
    let mut checks = TokenStream::new();
    for (index, field) in scope.item.indexed() {
        let Some(node) = field.required() else { continue };
        let mut due = step_of(index);
        for reading in &node.readings() {
            due = due.max(step_of(reading.path.index));
        }
        if due == step {
            checks.extend(checks::requirement(scope, index));
        }
    }
    checks
}

fn if_checking(checks: TokenStream) -> Option<TokenStream> {
    (!checks.is_empty()).then(|| quote!(if __cx.checks { #checks }))
}

fn parse(scope: Scope<'_>) -> TokenStream {
    let (item, starts) = (scope.item, run_starts(scope.item));
    let (mut steps, mut marks) = (TokenStream::new(), Vec::new());
    for run in 0..run_count(item) {
        let (local, ty) = (run_local(run), run_type(item, run));
        if let Some(first) = starts.get(run).filter(|_| run > 0) {
            let (start, position) = (start_mark(run), item.position(*first, scope.order));
            steps.extend(quote!(let (#start, #local) = __reader.run::<#position, #ty>()?;));
            marks.push(start);
        } else {
            steps.extend(quote!(let #local = __reader.head::<Self, #ty>()?;));
        }
        steps.extend(if_checking([checks::of_run(scope, run), requirements(scope, 2 * run)].into_iter().collect()));
        let Some((index, field)) = variable_field(item, run) else { continue };
        let (ty, order, position) =
            (field.field_type(), order_type(field.order, scope.order), item.position(index, scope.order));
        let (local, (bound, given)) = (part_local(index), bounds(scope, index));
        let walks = item.walks(index);
        let part = quote!(__reader.part::<#ty, #order, #position>(#bound, #given, #walks)?);
        steps.extend(match field.when().map(|node| scope.of_field(index).condition(node)) {
            Some(when) => quote!(let #local = if #when { __p::Some(#part) } else { __p::None };),
            None => quote!(let #local = #part;),
        });
        steps.extend(if_checking(requirements(scope, 2 * run + 1)));
        marks.push(local);
    }
    let unions = if_checking(checks::of_unions(scope));
    let marker = item.has_parameters().then(|| quote!(__marker: __p::PhantomData));
    quote! {
        let mut __reader = __p::Reader::new(__bytes, __cx);
        #steps #unions
        __p::Ok((__reader.finish::<Self>(), __Marks { #(#marks,)* #marker }))
    }
}

/// An `Option<Parsed>` of a variable field or a tagged union, from the locals.
fn parsed(item: &Item, index: usize, order: &TokenStream) -> TokenStream {
    let (field, part) = (&item.fields[index], part_local(index));
    let tag = field.is_tagged().then(|| read_tag(item, index, order));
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
        let walked = |field: &Field| field.run == run && !field.hidden && (field.is_variable() || field.is_tagged());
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

/// The receiver of `own` and `emit` for a variable field or a payload, as a prefix of their calls.
pub fn codec(field: &Field, method: &str) -> TokenStream {
    let (written, method) = (&field.ty.written, format_ident!("{method}"));
    if field.ty.may_recurse() {
        quote!((&__p::ListCodec::<#written>(__p::PhantomData)).#method)
    } else {
        let outside = field.field_type();
        quote!(<#written as __p::OwnedAs<'_, <#outside as __p::Wire>::Marks>>::#method)
    }
}

/// The item with the bounds of its owned form, and the lifetime that this is for.
pub fn owned_subject(item: &Item) -> (Subject, TokenStream) {
    let lifetime = item.lifetime.as_ref().map_or_else(|| quote!('__a), ToTokens::to_token_stream);
    let (own, subject) = (item.generics(), item.subject().provided(&owned::bounds(item, &lifetime)));
    (Subject { ty: item.with_lifetime(&lifetime), generics: quote!(#lifetime, #own), ..subject }, lifetime)
}

/// The start of `impl OwnedAs`.
pub fn owned_header(item: &Item, subject: &Subject, lifetime: &TokenStream, marks: &TokenStream) -> TokenStream {
    let imports = item.fields.iter().any(|field| field.ty.may_recurse()).then(|| {
        quote!(
            use __p::{NoOwnedForm as _, OwnedForm as _};
        )
    });
    let head = subject.implements(quote!(__p::OwnedAs<#lifetime, #marks>));
    quote!(#imports #head)
}

fn owned_impl(item: &Item, order: &TokenStream) -> TokenStream {
    let ((subject, lifetime), marks) = (owned_subject(item), marks_type(item));
    let header = owned_header(item, &subject, &lifetime, &marks);
    let locals = bind_locals(item, &quote!(__value.bytes), &quote!(__value.marks));
    let fields = item.indexed().map(|(index, field)| {
        let ident = &field.ident;
        if !field.is_variable() {
            let load = owned::load(item, index);
            return quote!(#ident: #load);
        }
        let (part, own, field_order, position) =
            (part_local(index), codec(field, "own"), order_type(field.order, order), item.position(index, order));
        let own = quote!(#own::<#field_order>(#part.of(__value.bytes), __cx.field::<#position>())?);
        match field.when() {
            Some(_) => quote!(#ident: match #part { __p::Some(#part) => __p::Some(#own), __p::None => __p::None }),
            None => quote!(#ident: #own),
        }
    });
    let emit = emit(Scope { item, order, owned: true });
    let inline = inline::emit_impl(item, &subject, &|| emit.clone());
    quote! {
        #inline
        #header {
            #[inline]
            fn own<__O: __p::ByteOrder>(__value: __p::Parsed<#lifetime, #marks>, __cx: __p::Context) -> __p::Result<Self, __p::Error> {
                #locals
                __p::Ok(Self { #(#fields),* })
            }
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn emit<__O: __p::ByteOrder>(&self, __out: &mut __p::Writer<'_>, __cx: __p::Context) -> __p::Result<(), __p::Error> {
                #emit
            }
        }
    }
}

/// Builds each run's fixed fields, checks them as `view` would, and then appends everything.
fn emit(scope: Scope<'_>) -> TokenStream {
    let (item, starts) = (scope.item, run_starts(scope.item));
    let (mut scratch, mut steps) = (TokenStream::new(), TokenStream::new());
    for run in 0..run_count(item) {
        let (local, ty) = (run_local(run), run_type(item, run));
        scratch.extend(quote!(let #local = &mut __p::zeroed::<#ty>();));
        steps.extend([checks::of_run(scope, run), requirements(scope, 2 * run), requirements(scope, 2 * run + 1)]);
        steps.extend(match starts.get(run).filter(|_| run > 0).map(|first| item.position(*first, scope.order)) {
            Some(position) => quote!(__out.run::<#position, _>(&__record, #local);),
            None => quote!(__out.put_fixed(#local);),
        });
        let Some((index, field)) = variable_field(item, run) else { continue };
        let (position, order, emit) =
            (item.position(index, scope.order), order_type(field.order, scope.order), codec(field, "emit"));
        let (value, (bound, given)) = (owned::borrow(item, field), bounds(scope, index));
        let walks = item.walks(index);
        let part = quote! {
            let (__start, __bound, __inner) = (__out.start_part::<#position>(&__record), #bound, __cx.given::<#position>(#given).walked(#walks));
            #emit::<#order>(__part, __out, __inner)?;
            __out.end_part(&mut __record, __start, __bound, __inner)?;
        };
        steps.extend(match field.when().map(|node| scope.of_field(index).condition(node)) {
            Some(when) => quote! {
                let __part = #value;
                __p::Writer::expect::<#position>(#when, __part.is_some())?;
                if let __p::Some(__part) = __part { #part }
            },
            None => quote!(let __part = #value; #part),
        });
    }
    let (store, locals) = (owned::store(item), (0..run_count(item)).map(run_local));
    quote! {
        #scratch #store
        #(let #locals = &*#locals;)*
        let mut __record = __out.start_record();
        #steps
        __out.end_record::<Self>(&__record)
    }
}
