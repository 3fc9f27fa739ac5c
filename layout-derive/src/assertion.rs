//! `assert_layout!` and its kin. Each entry becomes a const that carries the entry's own span.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{Error, Result};

use crate::tokens::{self, is_punct, join};

/// The input is `[crate] kind`, then what the user wrote.
pub fn expand(input: TokenStream) -> TokenStream {
    let input = tokens::trees(input);
    let [TokenTree::Group(krate), TokenTree::Ident(kind), rest @ ..] = &input[..] else { return TokenStream::new() };
    let krate = krate.stream();
    let assertion = Assertion { hidden: quote!(#krate::__private) };
    let expansion = match kind.to_string().as_str() {
        "layout" => assertion.layout(rest),
        "same" => assertion.same(rest),
        "offset" => assertion.offset(rest),
        other => assertion.relation(rest, other),
    };
    expansion.unwrap_or_else(Error::into_compile_error)
}

/// A type, and whether it is taken as a plain Rust type.
struct Subject {
    ty: TokenStream,
    repr: bool,
    span: Span,
}

struct Assertion {
    hidden: TokenStream,
}

/// Reads a type and the comma after it.
fn subject(input: &[TokenTree]) -> Result<(Subject, &[TokenTree])> {
    let repr = matches!(input, [TokenTree::Ident(word), next, ..] if word == "repr" && !is_punct(next, ',') && !is_punct(next, '<'));
    let input = &input[usize::from(repr)..];
    let mut end = 0;
    while input.get(end).is_some_and(|token| !is_punct(token, ',')) {
        end = if is_punct(&input[end], '<') { tokens::skip_angles(input, end) } else { end + 1 };
    }
    let (ty, span) = (join(&input[..end]), input.first().map_or_else(Span::call_site, TokenTree::span));
    syn::parse2::<syn::Type>(ty.clone()).map_err(|_| Error::new(span, "expected a type, then a comma"))?;
    Ok((Subject { ty, repr, span }, input.get(end + 1..).unwrap_or_default()))
}

/// The entries of `{ a: b, c }`, each split at its colon.
fn entries(part: &[TokenTree]) -> Option<Vec<(Vec<TokenTree>, Vec<TokenTree>)>> {
    let [TokenTree::Group(group)] = part else { return None };
    let split = |entry: Vec<TokenTree>| match entry.iter().position(|token| is_punct(token, ':')) {
        Some(colon) if colon > 0 => (entry[..colon].to_vec(), entry[colon + 1..].to_vec()),
        _ => (entry, Vec::new()),
    };
    (group.delimiter() == Delimiter::Brace).then(|| tokens::split(group.stream(), ',').into_iter().map(split).collect())
}

/// `function(arguments)`, at `span`.
fn call(span: Span, function: &TokenStream, arguments: &TokenStream) -> TokenStream {
    let span = Span::call_site().located_at(span);
    let function = function.clone().into_iter().map(|mut token| {
        token.set_span(span);
        token
    });
    quote_spanned!(span=> #(#function)*(#arguments))
}

impl Subject {
    fn layout(&self) -> TokenStream {
        let ty = &self.ty;
        quote!(<#ty as __p::Overlay>::LAYOUT)
    }

    fn outline(&self) -> TokenStream {
        let (ty, name, layout) = (&self.ty, tokens::text(&self.ty), self.layout());
        if self.repr { quote!(__p::Outline::of_repr::<#ty>(#name)) } else { quote!(__p::Outline::of(#layout)) }
    }

    fn stretch(&self, path: &[TokenTree]) -> TokenStream {
        let (ty, name, layout, span) = (&self.ty, tokens::text(&self.ty), self.layout(), path[0].span());
        let (path, text) = (join(path), tokens::text(&join(path)).replace("r#", "").replace(' ', ""));
        if !self.repr {
            return call(span, &quote!(__p::Stretch::of), &quote!(#layout, #text));
        }
        // The closure is never called, and names a union's member as it does a struct's field.
        quote!(__p::Stretch::of_repr(#name, #text, __p::offset_of!(#ty, #path), |__value: &#ty| unsafe { &raw const __value.#path }))
    }
}

impl Assertion {
    /// A const that calls `function`, and fails at `span`.
    fn check(&self, span: Span, function: &TokenStream, arguments: &TokenStream) -> TokenStream {
        let (hidden, call) = (&self.hidden, call(span, function, arguments));
        quote! {
            #[allow(long_running_const_eval, unused_unsafe, clippy::all, clippy::pedantic)]
            const _: () = { use #hidden as __p; #call };
        }
    }

    fn layout(&self, input: &[TokenTree]) -> Result<TokenStream> {
        let (subject, rest) = subject(input)?;
        let (mut checks, outline) = (TokenStream::new(), subject.outline());
        for part in tokens::split(join(rest), ',') {
            let span = part[0].span();
            match (&part[..], entries(&part)) {
                (_, Some(entries)) => {
                    for (path, value) in entries {
                        checks.extend(self.position(&subject, &path, &value)?);
                    }
                }
                ([TokenTree::Ident(key), equals, value @ ..], _)
                    if is_punct(equals, '=') && !value.is_empty() && (key == "size" || key == "align") =>
                {
                    let (function, value) = (quote::format_ident!("check_{key}"), join(value));
                    checks.extend(self.check(
                        span,
                        &quote!(__p::Outline::#function),
                        &quote!(#outline, (#value) as __p::primitive::u64),
                    ));
                }
                _ => return Err(Error::new(span, "expected `size = N`, `align = N` or `{ field: offset }`")),
            }
        }
        if checks.is_empty() {
            return Err(Error::new(
                subject.span,
                "nothing is asserted; add `size = N`, `align = N` or `{ field: offset }`",
            ));
        }
        Ok(checks)
    }

    fn position(&self, subject: &Subject, path: &[TokenTree], value: &[TokenTree]) -> Result<TokenStream> {
        let (function, value) = match value {
            [] => return Err(Error::new(path[0].span(), "expected `field: offset` or `field: bit N`")),
            [TokenTree::Ident(word), bit @ ..] if word == "bit" && !bit.is_empty() => (quote!(check_bit), join(bit)),
            _ => (quote!(check_offset), join(value)),
        };
        let stretch = subject.stretch(path);
        Ok(self.check(
            path[0].span(),
            &quote!(__p::Stretch::#function),
            &quote!(#stretch, (#value) as __p::primitive::u64),
        ))
    }

    fn same(&self, input: &[TokenTree]) -> Result<TokenStream> {
        let (left, rest) = subject(input)?;
        let (right, rest) = subject(rest)?;
        let pairs = match &tokens::split(join(rest), ',')[..] {
            [] if !left.repr && !right.repr => {
                let (left_layout, right_layout) = (left.layout(), right.layout());
                return Ok(self.check(left.span, &quote!(__p::check_same), &quote!(#left_layout, #right_layout)));
            }
            [] => Some(Vec::new()),
            [list] => entries(list),
            _ => None,
        };
        let pairs = pairs.ok_or_else(|| Error::new_spanned(join(rest), "expected a list such as `{ sec: tv_sec }`"))?;
        let (left_outline, right_outline) = (left.outline(), right.outline());
        let mut checks =
            self.check(left.span, &quote!(__p::Outline::check_same), &quote!(#left_outline, #right_outline));
        for (ours, theirs) in pairs {
            let (first, second) = (left.stretch(&ours), right.stretch(if theirs.is_empty() { &ours } else { &theirs }));
            checks.extend(self.check(ours[0].span(), &quote!(__p::Stretch::check_same), &quote!(#first, #second)));
        }
        Ok(checks)
    }

    /// `assert_starts_with!` or `assert_extends!`
    fn relation(&self, input: &[TokenTree], kind: &str) -> Result<TokenStream> {
        let (new, rest) = subject(input)?;
        let (old, rest) = subject(rest)?;
        if new.repr || old.repr || !rest.is_empty() {
            return Err(Error::new(
                new.span,
                format!("`assert_{kind}!` takes two types, both with `#[derive(Overlay)]`"),
            ));
        }
        let (function, new_layout, old_layout) = (quote::format_ident!("check_{kind}"), new.layout(), old.layout());
        Ok(self.check(new.span, &quote!(__p::#function), &quote!(#new_layout, #old_layout)))
    }

    /// The offset for `container_of!`.
    fn offset(&self, input: &[TokenTree]) -> Result<TokenStream> {
        let (subject, rest) = subject(input)?;
        let [path] = &tokens::split(join(rest), ',')[..] else {
            return Err(Error::new(subject.span, "expected the path of one field"));
        };
        let (hidden, offset) =
            (&self.hidden, call(path[0].span(), &quote!(__p::Stretch::offset), &subject.stretch(path)));
        // A named const is evaluated by `cargo check` too, where an inline one is not.
        Ok(quote!({ use #hidden as __p; const __OFFSET: __p::primitive::usize = #offset; __OFFSET }))
    }
}
