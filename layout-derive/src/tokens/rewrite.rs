//! Makes tokens from inside the item mean the same outside it.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::Lifetime;

use super::{is_punct, trees, with_stream};

fn is_arithmetic(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if "+-*/%&|^<>!".contains(punct.as_char()))
        || matches!(token, TokenTree::Ident(word) if word == "as")
}

/// Whether it is an invisible group around an operand, an operator and more.
fn is_bare_sum(group: &Group) -> bool {
    if group.delimiter() != Delimiter::None {
        return false;
    }
    let tokens = trees(group.stream());
    let is_infix = |index: usize| is_arithmetic(&tokens[index]) && !is_punct(&tokens[index], '!');
    tokens.last().is_some_and(|last| !is_punct(last, '>')) && (1..tokens.len()).any(is_infix)
}

/// The item that the tokens come from.
pub struct Rewriter<'a> {
    pub item: &'a Ident,
    pub lifetime: Option<&'a Lifetime>,
    /// Its type and const parameters, in order, and the former alone.
    pub parameters: &'a [Ident],
    pub types: &'a [Ident],
}

impl Rewriter<'_> {
    /// Replaces `Self` with the item, and the item's lifetime with the one named `lifetime`.
    pub fn apply(&self, stream: TokenStream, lifetime: &str) -> TokenStream {
        let mut out = Vec::new();
        let mut tokens = stream.into_iter().peekable();
        while let Some(token) = tokens.next() {
            match &token {
                // The compiler forgets invisible groups that come back from a derive, and with them that
                // `4 * $len` means `4 * (1 + 2)`.
                TokenTree::Group(group)
                    if is_bare_sum(group)
                        && (out.last().is_some_and(is_arithmetic) || tokens.peek().is_some_and(is_arithmetic)) =>
                {
                    let inner = self.apply(group.stream(), lifetime);
                    out.extend(quote_spanned!(group.span()=> (#inner)));
                }
                TokenTree::Group(group) => out.push(with_stream(group, self.apply(group.stream(), lifetime))),
                TokenTree::Ident(ident) if ident == "Self" => {
                    let mut item = self.item.clone();
                    item.set_span(item.span().located_at(ident.span()));
                    out.push(item.into());
                    let lifetime = Lifetime::new(&format!("'{lifetime}"), ident.span());
                    if !self.parameters.is_empty() {
                        let (lifetime, parameters) = (self.lifetime.map(|_| lifetime).into_iter(), self.parameters);
                        out.extend(quote_spanned!(ident.span()=> ::<#(#lifetime,)* #(#parameters),*>));
                    } else if self.lifetime.is_some() && !tokens.peek().is_some_and(|next| is_punct(next, ':')) {
                        out.extend(quote_spanned!(ident.span()=> <#lifetime>));
                    }
                }
                TokenTree::Ident(ident)
                    if out.last().is_some_and(|last| is_punct(last, '\''))
                        && self.lifetime.is_some_and(|own| own.ident == *ident) =>
                {
                    out.push(Ident::new(lifetime, ident.span()).into());
                }
                _ => out.push(token),
            }
        }
        out.into_iter().collect()
    }
}
