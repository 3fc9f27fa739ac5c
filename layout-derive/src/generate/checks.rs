//! What `view` checks in fields of fixed size: `magic`, `require`, nested records and selected variants.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::accessors::Accessor;
use super::expr::Scope;
use super::names::{order_type, run_local};
use super::tags::read_tag;
use crate::model::{Member, Preset, Role};

/// The checks of the fields of one run that read nothing else: `magic`, and those inside a type.
pub fn of_run(scope: Scope<'_>, run: usize) -> TokenStream {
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
            checks.extend(quote!(__p::check_magic::<#position>(#bytes)?;));
        }
        if !field.ty.is_primitive() {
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
        (scope.of_field(index).condition(field.required()?), scope.item.position(index, scope.order));
    let member = Member::of(scope.item, index);
    let bytes = Accessor::new(scope.item, &member, scope.order).source(&run_local(field.run).into_token_stream());
    Some(if field.is_variable() {
        quote!(__p::require::<#position>(#holds)?;)
    } else {
        quote!(__p::require_of::<#position>(#holds, #bytes)?;)
    })
}

/// The checks of the selected variants of the unions of fixed size.
pub fn of_unions(scope: Scope<'_>) -> TokenStream {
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
            checks.extend(quote!(__p::check_union::<#ty, #order, #position>(#bytes, #tag)?;));
        }
    }
    checks
}

/// `Field::verify` for a word or a record of fixed size, if there is anything to check.
/// `bind` declares the local of its one run, from `__bytes` and `__at`.
pub fn verify_method(scope: Scope<'_>, bind: &TokenStream) -> Option<TokenStream> {
    let mut checks = of_run(scope, 0);
    for index in 0..scope.item.fields.len() {
        checks.extend(requirement(scope, index));
    }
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
