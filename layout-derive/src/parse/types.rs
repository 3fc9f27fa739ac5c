//! Reads what the way a type is written tells.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type, TypePath};

use crate::model::{Class, FieldType, Heap, INTEGERS, Leaf, LeafForm, Number, Usage};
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
        listed: element_of(ty).map(|element| outside(element)),
        heap: heap(ty),
        dimensions,
        leaf,
        stand_in: false,
        remedy: if raw.is_none() && class != Class::Function && !is_allocated(ty) { remedy(innermost) } else { None },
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
        _ if is_allocated(ty) => match element_of(ty) {
            Some(element) if leaf(peel(element)).is_some() || may_be_byte(element) => Class::Unbounded,
            Some(_) => Class::Recursive,
            None => Class::Boxed,
        },
        _ if matches!(peel(argument_of(ty, "Option").unwrap_or(ty)), Type::BareFn(_)) => Class::Function,
        _ if matches!(ty, Type::Ptr(_)) || argument_of(ty, "PhantomData").is_some() || !borrows(ty) => Class::Plain,
        (_, Some(element)) if borrows(element) => Class::Recursive,
        (_, Some(_)) => Class::Unbounded,
        (Type::Reference(reference), _) if is_unsized(peel(&reference.elem)) => Class::Unbounded,
        _ => Class::Borrowed,
    }
}

/// Whether it is a `Vec` or a `Box`, and those can be fields.
fn is_allocated(ty: &Type) -> bool {
    cfg!(feature = "alloc") && argument(ty).is_some_and(|(name, _)| name == "Vec" || name == "Box")
}

/// Why a `Box` or a list cannot hold this, and what to write instead.
pub fn objection(ty: &Type) -> Option<&'static str> {
    let is_text = |ty: &Type| {
        heap(ty) == Some(Heap::Text)
            || matches!(ty, Type::Reference(to) if is_unsized(&to.elem) && !matches!(*to.elem, Type::Slice(_)))
    };
    match (argument_of(ty, "Box").filter(|_| is_allocated(ty)).map(peel), element_of(ty).map(peel)) {
        (Some(inner), _) if is_unsized(inner) => Some("a `Box` holds one record; write `Vec<T>` or `String`"),
        (_, Some(inner)) if is_text(inner) || heap(inner).is_some() => Some(
            "nothing says where each element ends; put it in a record, with `len_prefix` or `terminator`, and list that",
        ),
        _ => None,
    }
}

fn element_of(ty: &Type) -> Option<&Type> {
    argument_of(ty, "List").or_else(|| argument_of(ty, "Vec").filter(|_| is_allocated(ty)))
}

fn heap(ty: &Type) -> Option<Heap> {
    match (ty, argument_of(ty, "Vec")) {
        _ if cfg!(not(feature = "alloc")) => None,
        (_, Some(element)) => Some(if may_be_byte(element) { Heap::Bytes } else { Heap::Elements }),
        (Type::Path(path), _) => path
            .path
            .segments
            .last()
            .filter(|last| last.ident == "String" && last.arguments.is_none())
            .map(|_| Heap::Text),
        _ => None,
    }
}

fn is_unsized(ty: &Type) -> bool {
    matches!(ty, Type::Slice(_)) || matches!(ty, Type::Path(path) if path.path.is_ident("str"))
}

/// Whether the type is text of fixed size, or more bytes than a number holds.
pub fn is_name(ty: &Type) -> bool {
    match peel(ty) {
        Type::Array(array) => {
            may_be_byte(&array.elem) && tokens::integer(&array.len.to_token_stream()).is_some_and(|len| len > 15)
        }
        Type::Path(path) => path.path.segments.last().is_some_and(|last| last.ident == "FixedStr"),
        _ => false,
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
        leaf = match (
            leaf,
            element_of(leaf).or_else(|| argument_of(leaf, "Box").filter(|_| is_allocated(leaf))),
            argument_of(leaf, "ManuallyDrop"),
        ) {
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
    matches!(peel(ty), Type::Path(_)) && leaf(peel(ty)).is_none() && !borrows(ty) && !is_allocated(ty)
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
            "turn on the feature `alloc` of `layout-core`, or write `&'a [u8]`".to_owned()
        }
        ("Vec", Some(element)) => {
            format!("turn on the feature `alloc` of `layout-core`, or write `List<'a, {}>`", tokens::type_text(element))
        }
        ("Box", Some(_)) => {
            "turn on the feature `alloc` of `layout-core`, or hold the value itself or a `List`".to_owned()
        }
        ("String", None) if cfg!(feature = "alloc") => {
            "say where it ends with `len`, a prefix or a `terminator`, or write `FixedStr<N>`".to_owned()
        }
        ("String" | "CString", None) => "write `FixedStr<N>`, `&'a CStr`, or `&'a str` with `len`".to_owned(),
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
    if path.qself.is_some() || borrows(ty) || is_allocated(ty) || is_marker(ty) || argument_of(ty, "Option").is_some() {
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
    argument(ty).filter(|(own, _)| *own == name).map(|(_, argument)| argument)
}

/// The name and the first type argument of a type that has one.
pub fn argument(ty: &Type) -> Option<(&Ident, &Type)> {
    let Type::Path(path) = peel(ty) else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    for argument in &arguments.args {
        if let GenericArgument::Type(ty) = argument {
            return Some((&last.ident, ty));
        }
    }
    None
}
