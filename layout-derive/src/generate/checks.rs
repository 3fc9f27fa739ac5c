//! What `view` checks in fields of fixed size: `magic`, `require`, nested records and selected variants.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::accessors::Access;
use super::expr::Scope;
use super::names::{order_type, run_local};
use super::tagged_field::read_tag;
use crate::member::Member;
use crate::model::Kind;

/// The checks of the fields of one run that read nothing else: `magic`, and those inside a type.
pub fn of_run(scope: Scope<'_>, run: usize) -> TokenStream {
    let (item, bytes) = (scope.item, run_local(run).into_token_stream());
    let mut checks = TokenStream::new();
    let checked = item
        .fields
        .iter()
        .enumerate()
        .filter(|(_, field)| field.run == run && field.alias.is_none() && !field.is_variable());
    for (index, field) in checked.filter(|(_, field)| item.kind != Kind::Union && !field.attrs.has("tag")) {
        let has_magic = field.attrs.has("magic");
        if !has_magic && field.ty.primitive {
            continue;
        }
        let member = Member::of(item, index);
        let access = Access::new(item, &member, scope.order);
        let (Access { order, lens, .. }, bytes) = (&access, access.source(&bytes));
        if has_magic {
            let position = access.position();
            checks.extend(quote!(__p::check_magic::<#position>(#bytes)?;));
        }
        if !field.ty.primitive {
            let source = field.as_trait("Field");
            checks.extend(quote!(#source::verify::<#order>(#bytes, #lens)?;));
        }
    }
    checks
}

/// The `require` of one field.
pub fn requirement(scope: Scope<'_>, index: usize) -> Option<TokenStream> {
    let field = &scope.item.fields[index];
    let (holds, position) =
        (scope.of_field(index).condition(field.require.as_ref()?), scope.item.position(index, scope.order));
    let member = Member::of(scope.item, index);
    let bytes = Access::new(scope.item, &member, scope.order).source(&run_local(field.run).into_token_stream());
    Some(if field.is_variable() {
        quote!(__p::require::<#position>(#holds)?;)
    } else {
        quote!(__p::require_of::<#position>(#holds, #bytes)?;)
    })
}

/// The checks of the selected variants of the unions of fixed size.
pub fn of_unions(scope: Scope<'_>) -> TokenStream {
    let item = scope.item;
    let each = item.fields.iter().enumerate().filter(|(_, field)| field.tag.is_some() && !field.is_variable()).map(
        |(index, field)| {
            let (ty, order, position) =
                (field.field_type(), order_type(field.order, scope.order), item.position(index, scope.order));
            let (bytes, tag) = (run_local(field.run), read_tag(item, index, scope.order));
            quote!(__p::check_union::<#ty, #order, #position>(#bytes, #tag)?;)
        },
    );
    each.collect()
}

/// `Field::verify` for a word or a record of fixed size, if there is anything to check.
/// `bind` declares the local of its one run, from `__bytes` and `__at`.
pub fn verify_method(scope: Scope<'_>, bind: &TokenStream) -> Option<TokenStream> {
    let mut checks = of_run(scope, 0);
    checks.extend((0..scope.item.fields.len()).filter_map(|index| requirement(scope, index)));
    checks.extend(of_unions(scope));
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
