//! Tokens as text, for messages and for the layout.

use proc_macro2::{Delimiter, Ident, Spacing, TokenTree};
use quote::ToTokens;

use super::{is_punct, starts_with, trees};

/// A name without its `r#`.
pub fn label(name: &Ident) -> String {
    let text = name.to_string();
    if let Some(rest) = text.strip_prefix("r#") { rest.to_owned() } else { text }
}

/// A type as a person would write it.
pub fn type_text(ty: &dyn ToTokens) -> String {
    text(ty).replace(" < ", "<").replace(" <", "<").replace(" >", ">")
}

/// The tokens as a person would write them, the same under every compiler.
pub fn text(tokens: &dyn ToTokens) -> String {
    let (mut out, mut glued, mut after_operand) = (String::new(), true, false);
    let tokens = trees(tokens.to_token_stream());
    for (index, token) in tokens.iter().enumerate() {
        let is_macro_bang = is_punct(token, '!') && after_operand && !starts_with(&tokens[index..], "!=");
        let (piece, tight_before, tight_after) = match token {
            TokenTree::Group(group) => match (group.delimiter(), text(&group.stream())) {
                (Delimiter::Parenthesis, inner) => (format!("({inner})"), after_operand, false),
                (Delimiter::Bracket, inner) => (format!("[{inner}]"), after_operand, false),
                (Delimiter::Brace, inner) => (format!("{{ {inner} }}"), false, false),
                (Delimiter::None, inner) => (inner, false, false),
            },
            TokenTree::Punct(punct) => {
                let continues = index > 0
                    && matches!(&tokens[index - 1], TokenTree::Punct(last) if last.spacing() == Spacing::Joint);
                let symbol = punct.as_char();
                let in_range = symbol == '=' && index > 0 && is_punct(&tokens[index - 1], '.');
                let tight = matches!(symbol, '.' | ':') || is_macro_bang || in_range;
                (
                    symbol.to_string(),
                    tight || matches!(symbol, ',' | ';'),
                    tight || punct.spacing() == Spacing::Joint || (!after_operand && !continues),
                )
            }
            other => (other.to_string(), false, false),
        };
        if !glued && !tight_before {
            out.push(' ');
        }
        out.push_str(&piece);
        (glued, after_operand) = (tight_after, !matches!(token, TokenTree::Punct(_)));
    }
    out
}
