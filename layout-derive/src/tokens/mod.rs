//! Working with attribute values as raw tokens, which lets them be any expression without `syn`'s full parser.

mod rewrite;
mod text;

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::TokenStreamExt;
use syn::Lit;

pub use rewrite::Rewriter;
pub use text::{label, text, type_text};

/// `a..b`, `a..=b`, or one number. Either end may be left out.
pub struct Range {
    pub start: Option<TokenStream>,
    pub end: Option<TokenStream>,
    pub inclusive: bool,
}

pub fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

pub fn is_among(name: &Ident, words: &[&str]) -> bool {
    words.contains(&name.to_string().as_str())
}

/// Whether `tokens` start with this operator of one or more characters.
pub fn starts_with(mut tokens: &[TokenTree], operator: &str) -> bool {
    let mut symbols = operator.as_bytes();
    while let [symbol, more @ ..] = symbols {
        let [TokenTree::Punct(punct), rest @ ..] = tokens else { return false };
        if punct.as_char() != *symbol as char || !(more.is_empty() || punct.spacing() == Spacing::Joint) {
            return false;
        }
        (symbols, tokens) = (more, rest);
    }
    true
}

pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for token in stream {
        trees.push(token);
    }
    trees
}

pub fn join(tokens: &[TokenTree]) -> TokenStream {
    let mut stream = TokenStream::new();
    for token in tokens {
        stream.append(token.clone());
    }
    stream
}

/// The tokens, out of the invisible groups that `macro_rules!` puts around a whole value.
pub fn unwrap(stream: TokenStream) -> Vec<TokenTree> {
    let tokens = trees(stream);
    match &tokens[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => unwrap(group.stream()),
        _ => tokens,
    }
}

pub fn single_ident(stream: &TokenStream) -> Option<Ident> {
    match &unwrap(stream.clone())[..] {
        [TokenTree::Ident(ident)] => Some(ident.clone()),
        _ => None,
    }
}

/// The literal, with its sign if it is a number.
pub fn literal(stream: &TokenStream) -> Option<Lit> {
    syn::parse2(stream.clone()).ok()
}

/// The bytes of a string or a byte string.
pub fn literal_bytes(stream: &TokenStream) -> Option<Vec<u8>> {
    match literal(stream)? {
        Lit::ByteStr(bytes) => Some(bytes.value()),
        Lit::Str(text) => Some(text.value().into_bytes()),
        _ => None,
    }
}

pub fn integer(stream: &TokenStream) -> Option<i128> {
    // Most are plain decimals, which `syn` is slow to read.
    if let [TokenTree::Literal(only)] = &unwrap(stream.clone())[..] {
        if let Ok(number) = only.to_string().parse() {
            return Some(number);
        }
    }
    match literal(stream)? {
        Lit::Int(int) => int.base10_digits().parse().ok(),
        Lit::Byte(byte) => Some(byte.value().into()),
        _ => None,
    }
}

/// The index after the `>` that closes the `<` at `open`.
pub fn skip_angles(tokens: &[TokenTree], open: usize) -> usize {
    let mut depth = 0;
    for index in open..tokens.len() {
        if is_punct(&tokens[index], '<') {
            depth += 1;
        } else if is_punct(&tokens[index], '>') && !starts_with(&tokens[index - 1..], "->") {
            depth -= 1;
            if depth == 0 {
                return index + 1;
            }
        }
    }
    open + 1
}

/// The indices of the tokens that are not inside `::<..>`, or inside the `<..>` of a type after `type_key =`.
fn top_level(tokens: &[TokenTree], type_keys: &[&str]) -> Vec<usize> {
    let (mut found, mut index, mut is_type) = (Vec::new(), 0, false);
    while let Some(token) = tokens.get(index) {
        if let [TokenTree::Ident(key), equals, ..] = &tokens[index..] {
            is_type |= is_punct(equals, '=') && is_among(key, type_keys);
        }
        is_type &= !is_punct(token, ',');
        if is_punct(token, '<') && (is_type || (index >= 2 && starts_with(&tokens[index - 2..], "::"))) {
            index = skip_angles(tokens, index);
        } else {
            found.push(index);
            index += 1;
        }
    }
    found
}

/// Splits at a separator, and drops empty parts.
pub fn split(stream: TokenStream, separator: char) -> Vec<Vec<TokenTree>> {
    split_entries(stream, separator, &[])
}

/// The same for `key = value` entries, in which the values of `type_keys` are types.
pub fn split_entries(stream: TokenStream, separator: char, type_keys: &[&str]) -> Vec<Vec<TokenTree>> {
    let tokens = unwrap(stream);
    let (mut parts, mut start, mut ends) = (Vec::new(), 0, top_level(&tokens, type_keys));
    ends.push(tokens.len());
    for end in ends {
        if end == tokens.len() || is_punct(&tokens[end], separator) {
            if end > start {
                parts.push(tokens[start..end].to_vec());
            }
            start = end + 1;
        }
    }
    parts
}

/// Reads `a..b`, `a..=b`, `a..` or `..=b`.
pub fn range(stream: &TokenStream) -> Option<Range> {
    let tokens = unwrap(stream.clone());
    let part = |tokens: &[TokenTree]| if tokens.is_empty() { None } else { Some(join(tokens)) };
    for dots in top_level(&tokens, &[]) {
        if starts_with(&tokens[dots..], "..") {
            let inclusive = starts_with(&tokens[dots..], "..=");
            let end = part(&tokens[dots + 2 + usize::from(inclusive)..]);
            return Some(Range { start: part(&tokens[..dots]), end, inclusive });
        }
    }
    None
}

pub fn range_or_single(stream: &TokenStream) -> Range {
    range(stream).unwrap_or(Range { start: Some(stream.clone()), end: Some(stream.clone()), inclusive: true })
}

/// The elements of `[a, b]`.
pub fn list(stream: &TokenStream) -> Option<Vec<TokenStream>> {
    let [TokenTree::Group(group)] = &unwrap(stream.clone())[..] else { return None };
    if group.delimiter() != Delimiter::Bracket {
        return None;
    }
    let mut elements = Vec::new();
    for part in split(group.stream(), ',') {
        elements.push(join(&part));
    }
    Some(elements)
}

pub fn is_range_or_list(stream: &TokenStream) -> bool {
    range(stream).is_some() || list(stream).is_some()
}

/// Whether any token passes the test, at any depth of groups.
pub fn any(stream: TokenStream, test: &mut dyn FnMut(&TokenTree) -> bool) -> bool {
    for token in stream {
        let passes = if let TokenTree::Group(group) = &token { any(group.stream(), test) } else { test(&token) };
        if passes {
            return true;
        }
    }
    false
}

pub fn with_stream(group: &Group, stream: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), stream);
    new.set_span(group.span());
    new.into()
}

/// Whether one of `names` stands in the tokens, other than after a `.` or a `::` or as a lifetime.
pub fn mentions(stream: &TokenStream, names: &[Ident]) -> bool {
    if names.is_empty() {
        return false;
    }
    let all = trees(stream.clone());
    let follows = |at: usize, symbols: &str| at >= symbols.len() && starts_with(&all[at - symbols.len()..], symbols);
    (0..all.len()).any(|at| match &all[at] {
        TokenTree::Group(group) => mentions(&group.stream(), names),
        TokenTree::Ident(name) => {
            let is_member = follows(at, "::") || follows(at, "'") || (follows(at, ".") && !follows(at, ".."));
            names.contains(name) && !is_member
        }
        _ => false,
    })
}

/// Other tokens, and the number that they replace.
type Replacement = Option<(TokenStream, usize)>;

/// Calls `replace` at each token, at any depth.
pub fn substitute(stream: TokenStream, replace: &dyn Fn(&[TokenTree]) -> Replacement) -> TokenStream {
    let (all, mut out, mut at) = (trees(stream), TokenStream::new(), 0);
    while at < all.len() {
        let (new, used) = match (replace(&all[at..]), &all[at]) {
            (Some(replacement), _) => replacement,
            (None, TokenTree::Group(group)) => (with_stream(group, substitute(group.stream(), replace)).into(), 1),
            (None, token) => (token.clone().into(), 1),
        };
        out.extend(new);
        at += used;
    }
    out
}
