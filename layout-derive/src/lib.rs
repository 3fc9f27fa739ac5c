//! The derive behind `layout-core`. Depend on that crate, which re-exports and documents it.
//!
//! This crate knows names and syntax, and never a size: those are left to the compiler.

mod assertion;
mod errors;
mod generate;
mod member;
mod model;
mod parse;
mod validate;
mod walks;

use proc_macro::TokenStream;

use errors::Errors;

/// Describes the bytes of a struct, union or enum, and generates accessors for them.
#[proc_macro_derive(Overlay, attributes(overlay))]
pub fn derive_overlay(input: TokenStream) -> TokenStream {
    let (input, mut errors) = (proc_macro2::TokenStream::from(input), Errors::default());
    let mut output = match analyse(input.clone(), &mut errors) {
        Some(item) => generate::item(&item, &input, &mut errors),
        None => proc_macro2::TokenStream::new(),
    };
    output.extend(errors.into_tokens());
    output.into()
}

/// Finishes a derive, once the flattened fields' types have listed their members.
#[doc(hidden)]
#[proc_macro]
pub fn __lift(input: TokenStream) -> TokenStream {
    let Some((source, children)) = member::read_lifted(input.into()) else {
        return TokenStream::new();
    };
    // The derive has reported the item's own errors already.
    let Some(item) = analyse(source.clone(), &mut Errors::default()) else {
        return TokenStream::new();
    };
    let mut errors = Errors::default();
    let mut output = generate::lifted(&item, &source, children, &mut errors);
    output.extend(errors.into_tokens());
    output.into()
}

/// Expands `assert_layout!` and its kin.
#[doc(hidden)]
#[proc_macro]
pub fn __assertion(input: TokenStream) -> TokenStream {
    assertion::expand(input.into()).into()
}

fn analyse(input: proc_macro2::TokenStream, errors: &mut Errors) -> Option<validate::Valid> {
    let item = parse::item(input, errors)?;
    Some(validate::item(item, errors))
}
