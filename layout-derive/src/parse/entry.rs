//! Reads one `key` or `key = value`, whatever the key.

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::keys::{self, Key};
use crate::errors::Errors;
use crate::tokens::{self, is_punct};

pub struct Entry {
    pub ident: Ident,
    /// It is absent if no key has that name.
    pub key: Option<Key>,
    pub value: Option<TokenStream>,
}

pub fn read(entry: &[TokenTree], errors: &mut Errors) -> Option<Entry> {
    let problem = match (tokens::single_ident(&tokens::join(&entry[..1])), &entry[1..]) {
        (None, _) => "expected `key` or `key = value`".to_owned(),
        (Some(ident), []) => return Some(Entry { key: keys::named(&ident.to_string()), ident, value: None }),
        (Some(ident), [equals, value @ ..]) if is_punct(equals, '=') => match flaw(value) {
            Some(flaw) => format!("the value of `{ident}` {flaw}"),
            None => {
                return Some(Entry { key: keys::named(&ident.to_string()), ident, value: Some(tokens::join(value)) });
            }
        },
        (Some(ident), _) => format!("expected `{ident}` or `{ident} = value`, then a comma"),
    };
    errors.misplaced_on(&tokens::join(entry), &problem);
    None
}

const DATASHEET_RANGE: &str = "is a range as a datasheet writes it; for `15:14`, write `14..=15`";

/// What plainly keeps these tokens from being one value.
fn flaw(value: &[TokenTree]) -> Option<&'static str> {
    match value {
        [] => Some("is missing"),
        [.., TokenTree::Punct(last)] if !matches!(last.as_char(), '>' | '.') => Some("ends with an operator"),
        _ if has_datasheet_range(value) => Some(DATASHEET_RANGE),
        _ if any_pair(value, runs_on) => Some("runs into the next word; add a comma"),
        _ => None,
    }
}

fn has_datasheet_range(value: &[TokenTree]) -> bool {
    let [TokenTree::Group(group)] = value else {
        return any_pair(value, |first, second| matches!(first, TokenTree::Literal(_)) && is_punct(second, ':'));
    };
    tokens::split(group.stream(), ',').iter().any(|piece| flaw(piece) == Some(DATASHEET_RANGE))
}

fn runs_on(first: &TokenTree, second: &TokenTree) -> bool {
    let is_operand = |token: &TokenTree| match token {
        TokenTree::Ident(word) => !tokens::is_among(word, &["as", "if", "else", "match", "const", "mut", "unsafe"]),
        other => matches!(other, TokenTree::Literal(_)),
    };
    (is_operand(first) || matches!(first, TokenTree::Group(_))) && is_operand(second)
}

fn any_pair(mut tokens: &[TokenTree], test: fn(&TokenTree, &TokenTree) -> bool) -> bool {
    while let [first, second, ..] = tokens {
        if test(first, second) {
            return true;
        }
        tokens = &tokens[1..];
    }
    false
}
