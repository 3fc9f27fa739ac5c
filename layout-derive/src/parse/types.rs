//! Reads what the way a type is written tells.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type, TypePath};

use crate::model::{Class, FieldType, INTEGERS, Leaf, LeafForm, Number, Usage};
use crate::tokens::{self, Rewriter};

/// A field's type. With `raw`, that is what is stored.
pub fn read(ty: &Type, raw: Option<&Type>, rewriter: &Rewriter<'_>) -> FieldType {
    let (written, ty) = (ty.to_token_stream(), peel(ty));
    let (mut innermost, mut dimensions) = (peel(raw.unwrap_or(ty)), 0);
    while let Type::Array(array) = innermost {
        (innermost, dimensions) = (peel(&array.elem), dimensions + 1);
    }
    let (peeled, leaf) = (ty.to_token_stream(), leaf(innermost));
    let class = if leaf.is_some() && raw.is_none() && dimensions == 0 { Class::Plain } else { class(ty) };
    let outside = |part: &dyn ToTokens| rewriter.apply(part.to_token_stream(), "static");
    FieldType {
        usage: usage(ty, class, rewriter),
        outside: outside(&written),
        written,
        span: peeled.span(),
        last_span: tokens::trees(peeled).last().map_or(Span::call_site(), TokenTree::span),
        class,
        array: if let Type::Array(array) = ty { Some((outside(&array.elem), outside(&array.len))) } else { None },
        dimensions,
        leaf,
        stand_in: false,
        remedy: if raw.is_none() && class != Class::Function { remedy(innermost) } else { None },
    }
}

/// The type inside parentheses, or inside the invisible group of a `macro_rules!` argument.
fn peel(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => peel(&group.elem),
        Type::Paren(paren) => peel(&paren.elem),
        _ => ty,
    }
}

fn class(ty: &Type) -> Class {
    match (ty, argument_of(ty, "List")) {
        _ if matches!(peel(argument_of(ty, "Option").unwrap_or(ty)), Type::BareFn(_)) => Class::Function,
        _ if matches!(ty, Type::Ptr(_)) || argument_of(ty, "PhantomData").is_some() || !borrows(ty) => Class::Plain,
        (_, Some(element)) if borrows(element) => Class::Recursive,
        (_, Some(_)) => Class::Unbounded,
        (Type::Reference(reference), _) if matches!(peel(&reference.elem), Type::Slice(_)) => Class::Unbounded,
        _ => Class::Borrowed,
    }
}

fn usage(ty: &Type, class: Class, rewriter: &Rewriter<'_>) -> Usage {
    if rewriter.parameters.is_empty() {
        return Usage::None;
    }
    let outside = |ty: &Type| rewriter.apply(ty.to_token_stream(), "static");
    match ty {
        _ if !tokens::mentions(&outside(ty), rewriter.parameters) => return Usage::None,
        _ if is_marker(ty) => return Usage::Marker,
        _ if class == Class::Function || matches!(ty, Type::Ptr(_)) => return Usage::Pointer,
        _ if !tokens::mentions(&outside(ty), rewriter.types) => return Usage::Const,
        _ => {}
    }
    let (mut leaf, mut is_listed) = (ty, false);
    loop {
        leaf = match (leaf, argument_of(leaf, "List"), argument_of(leaf, "ManuallyDrop")) {
            (Type::Array(array), ..) => peel(&array.elem),
            (_, Some(element), _) => {
                is_listed = true;
                peel(element)
            }
            (_, _, Some(inner)) => peel(inner),
            _ => break,
        };
    }
    let form = match leaf {
        Type::Path(TypePath { qself, path }) if qself.is_some() || rewriter.types.contains(&path.segments[0].ident) => {
            match path.segments.last() {
                Some(last) if qself.is_some() || path.segments.len() > 1 => {
                    LeafForm::Associated(last.ident.to_string())
                }
                _ => LeafForm::Parameter,
            }
        }
        _ => LeafForm::Within,
    };
    Usage::Type(Leaf { ty: outside(leaf), form, is_listed })
}

pub fn is_marker(ty: &Type) -> bool {
    argument_of(ty, "PhantomData").is_some()
}

/// Whether the type may be a word: it is a name, and no number, and it borrows nothing.
pub fn may_be_word(ty: &Type) -> bool {
    matches!(peel(ty), Type::Path(_)) && leaf(peel(ty)).is_none() && !borrows(ty)
}

fn leaf(ty: &Type) -> Option<Number> {
    let Type::Path(path) = ty else { return None };
    Some(match path.path.get_ident()?.to_string().as_str() {
        "bool" => Number::Flag,
        "f32" | "f64" => Number::Float,
        name if !INTEGERS.contains(&name) => return None,
        name if name.as_bytes()[0] == b'i' => Number::Signed,
        _ => Number::Unsigned,
    })
}

fn remedy(ty: &Type) -> Option<String> {
    let Type::Path(path) = ty else { return None };
    let name = path.path.segments.last()?.ident.to_string();
    Some(match (name.as_str(), argument_of(ty, &name)) {
        ("Option", Some(_)) => "say when it is present with `#[overlay(when = ...)]`, on a record's field".to_owned(),
        ("Vec", Some(byte)) if tokens::text(byte) == "u8" => {
            "write `&'a [u8]`, with `len`, `count` or `rest`".to_owned()
        }
        ("Vec", Some(element)) => {
            format!("write `List<'a, {}>`, with `len`, `count` or `rest`", tokens::type_text(element))
        }
        ("Box", Some(_)) => "hold the value itself, or for a record that holds itself a `List`".to_owned(),
        ("String" | "CString", None) => "write `FixedStr<N>`, `&'a CStr`, or `&'a [u8]` with `len`".to_owned(),
        ("char", None) => "write `u8`, or add `#[overlay(raw = u32)]`".to_owned(),
        _ => return None,
    })
}

fn borrows(ty: &Type) -> bool {
    tokens::any(ty.to_token_stream(), &mut |token| {
        tokens::is_punct(token, '\'') || matches!(token, TokenTree::Ident(name) if name == "Self")
    })
}

/// The type's path without its arguments, if it is one.
pub fn plain_path(ty: &Type) -> Option<TokenStream> {
    let Type::Path(path) = peel(argument_of(ty, "ManuallyDrop").unwrap_or(ty)) else { return None };
    if path.qself.is_some() || borrows(ty) || is_marker(ty) || argument_of(ty, "Option").is_some() {
        return None;
    }
    let mut path = path.path.clone();
    path.segments.last_mut()?.arguments = PathArguments::None;
    Some(path.to_token_stream())
}

/// Whether the type is written as `u8`, or as one of the usual aliases of it.
pub fn may_be_byte(ty: &Type) -> bool {
    let Type::Path(path) = peel(ty) else { return false };
    let Some(last) = path.path.segments.last() else { return false };
    last.arguments.is_none() && tokens::is_among(&last.ident, &["u8", "c_uchar", "uint8_t", "__u8", "Byte"])
}

/// `T`, for a type that is written `name<T>` or `name<'a, T>`.
pub fn argument_of<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    let Type::Path(path) = peel(ty) else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    for argument in &arguments.args {
        if let GenericArgument::Type(ty) = argument {
            return (last.ident == name).then_some(ty);
        }
    }
    None
}
