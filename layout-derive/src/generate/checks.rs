//! What `view` checks in fields of fixed size: `magic`, `require`, nested records and selected variants.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::accessors::Accessor;
use super::names::{here_local, order_type, run_local};
use super::scope::Scope;
use super::tags::read_tag;
use crate::model::{Item, Member, Node, Preset, Role};

/// Makes of a field's index and a `Checked` about it one whose error has the field's position.
pub type Place<'a> = &'a dyn Fn(usize, TokenStream) -> TokenStream;

/// The checks of the fields of one run that read nothing else: `magic`, and those inside a type.
pub fn of_run(scope: Scope<'_>, run: usize, place: Place<'_>) -> TokenStream {
    let (item, bytes) = (scope.item, run_local(run).into_token_stream());
    let mut checks = TokenStream::new();
    for (index, field) in item.indexed() {
        let Role::Fixed(fixed) = &field.role else { continue };
        let has_magic = matches!(fixed.preset, Some(Preset::Magic(_)));
        if item.is_union()
            || field.is_tagged()
            || field.run != run
            || field.alias().is_some()
            || (!has_magic && field.ty.is_primitive())
        {
            continue;
        }
        let member = Member::of(item, index);
        let access = Accessor::new(item, &member, scope.order);
        let (Accessor { order, lens, .. }, bytes) = (&access, access.source(&bytes));
        if has_magic {
            let position = access.position();
            let check = place(index, quote!(__p::check_magic::<#position>(#bytes)));
            checks.extend(quote!(#check?;));
        }
        if !field.ty.is_primitive() {
            let source = field.as_trait("Field");
            let check = place(index, quote!(#source::verify::<#order>(#bytes, #lens)));
            checks.extend(quote!(#check?;));
        }
    }
    checks
}

/// The fields whose `require` can be evaluated after a step: step `2r` reads run `r`, and `2r + 1` its variable field.
pub fn due(item: &Item, step: usize) -> Vec<(usize, &Node)> {
    let step_of = |index: usize| 2 * item.fields[index].run + usize::from(item.fields[index].is_variable());
    let rules = item.indexed().filter_map(|(index, field)| Some((index, field.required()?)));
    let last = |index, node: &Node| {
        node.readings().iter().map(|read| step_of(read.path.index)).fold(step_of(index), usize::max)
    };
    rules.filter(|(index, node)| last(*index, node) == step).collect()
}

/// Declares the places of the fixed fields of a run that ask for theirs. `end` is that of the run's end.
pub fn places_in_run(scope: Scope<'_>, run: usize, end: &TokenStream) -> TokenStream {
    let asking =
        scope.item.indexed().filter(|(_, field)| field.run == run && !field.is_variable() && field.asks_where());
    let each = asking.map(|(index, _)| {
        let (here, lens, local) = (here_local(index), scope.item.lens(index, scope.order), run_local(run));
        quote!(let #here = #end.in_run(__p::bytes_of(#local).len(), #lens);)
    });
    each.collect()
}

/// The same as [`requirement`], as a value that holds the errors of the expression too.
pub fn whole_requirement(scope: Scope<'_>, index: usize) -> TokenStream {
    let check = requirement(scope, index);
    quote!(__p::now(#[inline(always)] || #check))
}

/// The `require` of one field, as a `Checked`.
pub fn requirement(scope: Scope<'_>, index: usize) -> Option<TokenStream> {
    let field = &scope.item.fields[index];
    let (holds, position) =
        (scope.of_field(index).condition(field.required()?), scope.item.position(index, scope.order));
    let member = Member::of(scope.item, index);
    let bytes = Accessor::new(scope.item, &member, scope.order).source(&run_local(field.run).into_token_stream());
    Some(if field.is_variable() {
        quote!(__p::require::<#position>(#holds))
    } else {
        quote!(__p::require_of::<#position>(#holds, #bytes))
    })
}

/// The checks of the selected variants of the unions of fixed size.
pub fn of_unions(scope: Scope<'_>, place: Place<'_>) -> TokenStream {
    let (item, mut checks) = (scope.item, TokenStream::new());
    for (index, field) in item.indexed() {
        if field.tag_field().is_some() && field.is_tagged_word() {
            let member = Member::of(item, index);
            let (union, positions) =
                (field.as_trait("TaggedWord"), Accessor::new(item, &member, scope.order).tagged_word().1);
            checks.extend(quote!(#union::verify::<#positions>(__run0)?;));
        } else if field.tag_field().is_some() && !field.is_variable() {
            let (ty, order, position) =
                (field.field_type(), order_type(field.order, scope.order), item.position(index, scope.order));
            let (bytes, tag) = (run_local(field.run), read_tag(item, index, scope.order));
            let check = place(index, quote!(__p::check_union::<#ty, #order, #position>(#bytes, #tag)));
            checks.extend(quote!(#check?;));
        }
    }
    checks
}

/// `Field::verify` for a word or a record of fixed size, if there is anything to check.
/// `bind` declares the local of its one run, from `__bytes` and `__at`.
pub fn verify_method(scope: Scope<'_>, bind: &TokenStream) -> Option<TokenStream> {
    // The fields of a word have no bytes of their own.
    let place = |index, check| match scope.item.lens(index, scope.order) {
        _ if scope.item.is_word() => check,
        lens => quote!(__p::placed(#lens, #check)),
    };
    let mut checks = of_run(scope, 0, &place);
    for (index, _) in due(scope.item, 0) {
        let check = place(index, whole_requirement(scope, index));
        checks.extend(quote!(#check?;));
    }
    checks.extend(of_unions(scope, &place));
    let sums: Vec<_> =
        super::checksum::checks(scope, &quote!(__run0)).into_iter().map(|(index, check)| place(index, check)).collect();
    let cover = (!sums.is_empty()).then(|| super::checksum::cover_fixed(scope));
    checks.extend(quote!(#cover #(#sums?;)*));
    (!checks.is_empty()).then(|| {
        quote! {
            #[inline(always)]
            fn verify<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> __p::Checked {
                if const { __p::is_checked(<Self as __p::Overlay>::LAYOUT) } {
                    #bind
                    #checks
                }
                __p::Ok(())
            }
        }
    })
}
