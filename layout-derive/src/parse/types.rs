//! What the way a type is written tells. It only chooses between forms of generated code, all of
//! which reach the type's meaning through traits.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type};

use super::tokens::{self, Rewriter};

pub const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

pub struct FieldType {
    /// The type as it is written, but for the `Option` of a field with `when`.
    pub written: TokenStream,
    /// The same with `'static` for the item's lifetime, for use outside the item.
    pub outside: TokenStream,
    /// The type that `raw` names.
    pub raw: Option<TokenStream>,
    /// The spans of its first and its last token.
    pub span: Span,
    pub last_span: Span,
    /// The element and the length, if it is an array.
    pub array: Option<(TokenStream, TokenStream)>,
    /// How deep arrays nest in what is stored.
    pub dimensions: usize,
    /// Whether what is stored, or its innermost element, is a number or `bool`.
    pub primitive: bool,
    pub borrows: bool,
    /// Whether it takes all the bytes that it is given: a slice or a `List`.
    pub unbounded: bool,
    /// Whether it is a list whose elements borrow, and so may be the record itself.
    pub may_recurse: bool,
    pub function: bool,
    /// Whether it stands in for a type that was refused.
    pub stand_in: bool,
    /// What to write instead, if it is named as a type of `std` that has no layout. It may be the user's own.
    pub remedy: Option<String>,
    /// The type's path, if that is all it is.
    pub path: Option<TokenStream>,
}

impl FieldType {
    pub fn new(ty: &Type, raw: Option<&Type>, rewriter: &Rewriter<'_>) -> Self {
        let (ty, written) = (peel(ty), ty.to_token_stream());
        let (mut leaf, mut dimensions) = (raw.map_or(ty, peel), 0);
        while let Type::Array(array) = leaf {
            (leaf, dimensions) = (peel(&array.elem), dimensions + 1);
        }
        let function = matches!(argument_of(ty, "Option").map_or(ty, peel), Type::BareFn(_));
        let element = argument_of(ty, "List");
        let plain = argument_of(ty, "ManuallyDrop").map_or(ty, peel);
        Self {
            outside: rewriter.apply(written.clone(), "static"),
            raw: raw.map(ToTokens::to_token_stream),
            span: ty.span(),
            last_span: ty.to_token_stream().into_iter().last().map_or_else(|| ty.span(), |last| last.span()),
            array: match ty {
                Type::Array(array) => Some(
                    [array.elem.to_token_stream(), array.len.to_token_stream()]
                        .map(|part| rewriter.apply(part, "static"))
                        .into(),
                ),
                _ => None,
            },
            dimensions,
            primitive: is_primitive(leaf),
            borrows: !function
                && !matches!(ty, Type::Ptr(_))
                && argument_of(ty, "PhantomData").is_none()
                && borrows(ty),
            unbounded: element.is_some()
                || matches!(ty, Type::Reference(reference) if matches!(peel(&reference.elem), Type::Slice(_))),
            may_recurse: element.is_some_and(borrows),
            function,
            stand_in: false,
            remedy: (raw.is_none() && !function).then(|| remedy(leaf)).flatten(),
            path: match plain {
                Type::Path(path)
                    if path.qself.is_none() && path.path.segments.iter().all(|segment| segment.arguments.is_none()) =>
                {
                    Some(path.to_token_stream())
                }
                _ => None,
            },
            written,
        }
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

fn remedy(ty: &Type) -> Option<String> {
    let Type::Path(path) = ty else { return None };
    let name = path.path.segments.last()?.ident.to_string();
    let inner = argument_of(ty, &name).map(tokens::type_text);
    Some(match (name.as_str(), inner) {
        ("Option", Some(_)) => "say when it is present with `#[overlay(when = ...)]`, on a record's field".to_owned(),
        ("Vec", Some(byte)) if byte == "u8" => "write `&'a [u8]`, with `len`, `count` or `rest`".to_owned(),
        ("Vec", Some(element)) => format!("write `List<'a, {element}>`, with `len`, `count` or `rest`"),
        ("Box", Some(_)) => "hold the value itself, or for a record that holds itself a `List`".to_owned(),
        ("String" | "CString", None) => "write `FixedStr<N>`, `&'a CStr`, or `&'a [u8]` with `len`".to_owned(),
        ("char", None) => "write `u8`, or add `#[overlay(raw = u32)]`".to_owned(),
        _ => return None,
    })
}

fn is_primitive(ty: &Type) -> bool {
    let Type::Path(path) = ty else { return false };
    path.path
        .get_ident()
        .is_some_and(|name| INTEGERS.iter().chain(&["bool", "f32", "f64"]).any(|primitive| name == primitive))
}

fn borrows(ty: &Type) -> bool {
    let test =
        |token: &TokenTree| tokens::is_punct(token, '\'') || matches!(token, TokenTree::Ident(name) if name == "Self");
    tokens::any(ty.to_token_stream(), &test)
}

/// `T`, for a type that is written `name<T>` or `name<'a, T>`.
pub fn argument_of<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    let Type::Path(path) = peel(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == name)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    arguments.args.iter().find_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}
