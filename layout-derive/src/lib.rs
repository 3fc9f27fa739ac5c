//! The derive behind `layout-core`. Depend on that crate, which re-exports and documents it.
//!
//! This crate knows names and syntax, and never a size: those are left to the compiler.
//!
//! `parse` turns syntax into the `model`, `check` applies the rules between its parts, and `generate` writes
//! the code. The three share only the model and what lies below it: `tokens` and `errors`. `lift` carries
//! members from one derive to another, and `assertion` is the other macros.

mod assertion;
mod check;
mod errors;
mod generate;
mod lift;
mod model;
mod parse;
mod tokens;

use proc_macro::TokenStream;

use errors::Errors;

/// Describes the bytes of a struct, union or enum, and generates accessors for them.
#[proc_macro_derive(Overlay, attributes(overlay, __overlay_variant))]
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
    let Some((source, children)) = lift::read(input.into()) else {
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

/// Marks a function of `layout-core` that must fold into its caller for an accessor to cost nothing.
///
/// `#[inline]` is not enough at `opt-level = "s"`, and `#[inline(always)]` makes unoptimised code several times larger.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn folded(_: TokenStream, function: TokenStream) -> TokenStream {
    let mut output = TokenStream::from(quote::quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
    output.extend(function);
    output
}

fn analyse(input: proc_macro2::TokenStream, errors: &mut Errors) -> Option<check::Valid> {
    let item = parse::item(input, errors)?;
    Some(check::item(item, errors))
}
