//! Working with attribute values as raw tokens, which lets them be any expression without `syn`'s full parser.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Lifetime;

use crate::model::Range;

pub fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

/// Whether `tokens` start with this operator of one or more characters.
pub fn starts_with(tokens: &[TokenTree], operator: &str) -> bool {
    operator.chars().enumerate().all(|(index, symbol)| match tokens.get(index) {
        Some(TokenTree::Punct(punct)) => {
            punct.as_char() == symbol && (index + 1 == operator.len() || punct.spacing() == Spacing::Joint)
        }
        _ => false,
    })
}

pub fn join(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// The tokens, out of the invisible groups that `macro_rules!` puts around a whole value.
pub fn unwrap(stream: TokenStream) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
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
pub fn literal(stream: &TokenStream) -> Option<syn::Lit> {
    syn::parse2(stream.clone()).ok()
}

pub fn integer(stream: &TokenStream) -> Option<i128> {
    match literal(stream)? {
        syn::Lit::Int(int) => int.base10_parse().ok(),
        syn::Lit::Byte(byte) => Some(byte.value().into()),
        _ => None,
    }
}

/// The index after the `>` that closes the `<` at `open`.
pub fn skip_angles(tokens: &[TokenTree], open: usize) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(open) {
        if is_punct(token, '<') {
            depth += 1;
        } else if is_punct(token, '>') && !starts_with(&tokens[index - 1..], "->") {
            depth -= 1;
            if depth == 0 {
                return index + 1;
            }
        }
    }
    open + 1
}

/// The indices of the tokens that are not inside `::<..>`, or inside the `<..>` of a type.
fn top_level(tokens: &[TokenTree]) -> Vec<usize> {
    let (mut found, mut index, mut is_type) = (Vec::new(), 0, false);
    while let Some(token) = tokens.get(index) {
        if let TokenTree::Ident(key) = token {
            is_type |= (key == "raw" || key == "from") && tokens.get(index + 1).is_some_and(|next| is_punct(next, '='));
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
    let tokens = unwrap(stream);
    let (mut parts, mut start) = (Vec::new(), 0);
    for end in top_level(&tokens).into_iter().filter(|index| is_punct(&tokens[*index], separator)).chain([tokens.len()])
    {
        if end > start {
            parts.push(tokens[start..end].to_vec());
        }
        start = end + 1;
    }
    parts
}

/// What plainly keeps these tokens from being one value.
pub fn flaw(tokens: &[TokenTree]) -> Option<&'static str> {
    let is_operand = |token: &TokenTree| match token {
        TokenTree::Ident(word) => {
            !["as", "if", "else", "match", "const", "mut", "unsafe"].iter().any(|keyword| word == keyword)
        }
        other => matches!(other, TokenTree::Literal(_)),
    };
    match tokens.last() {
        None => return Some("is missing"),
        Some(TokenTree::Punct(last)) if !matches!(last.as_char(), '>' | '.') => return Some("ends with an operator"),
        _ => {}
    }
    if tokens.windows(2).any(|pair| matches!(pair[0], TokenTree::Literal(_)) && is_punct(&pair[1], ':')) {
        return Some("is a range as a datasheet writes it; for `15:14`, write `14..=15`");
    }
    if let [TokenTree::Group(group)] = tokens {
        let flaw_of = |piece: &Vec<TokenTree>| flaw(piece).filter(|flaw| flaw.starts_with("is a range"));
        return split(group.stream(), ',').iter().find_map(flaw_of);
    }
    let runs_on = tokens
        .windows(2)
        .any(|pair| (is_operand(&pair[0]) || matches!(pair[0], TokenTree::Group(_))) && is_operand(&pair[1]));
    runs_on.then_some("runs into the next word; add a comma")
}

/// Reads `a..b`, `a..=b`, `a..` or `..=b`.
pub fn range(stream: &TokenStream) -> Option<Range> {
    let tokens = unwrap(stream.clone());
    let dots = top_level(&tokens).into_iter().find(|index| starts_with(&tokens[*index..], ".."))?;
    let inclusive = starts_with(&tokens[dots..], "..=");
    let part = |tokens: &[TokenTree]| (!tokens.is_empty()).then(|| join(tokens));
    Some(Range { start: part(&tokens[..dots]), end: part(&tokens[dots + 2 + usize::from(inclusive)..]), inclusive })
}

pub fn range_or_single(stream: &TokenStream) -> Range {
    range(stream).unwrap_or_else(|| Range { start: Some(stream.clone()), end: Some(stream.clone()), inclusive: true })
}

/// The elements of `[a, b]`.
pub fn list(stream: &TokenStream) -> Option<Vec<TokenStream>> {
    match &unwrap(stream.clone())[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
            Some(split(group.stream(), ',').iter().map(|part| join(part)).collect())
        }
        _ => None,
    }
}

pub fn any(stream: TokenStream, test: &impl Fn(&TokenTree) -> bool) -> bool {
    stream.into_iter().any(|token| match &token {
        TokenTree::Group(group) => any(group.stream(), test),
        other => test(other),
    })
}

pub fn with_stream(group: &Group, stream: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), stream);
    new.set_span(group.span());
    new.into()
}

fn is_arithmetic(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if "+-*/%&|^<>!".contains(punct.as_char()))
        || matches!(token, TokenTree::Ident(word) if word == "as")
}

/// Whether it is an invisible group around an operand, an operator and more.
fn is_bare_sum(group: &Group) -> bool {
    let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
    let is_infix = |index: usize| is_arithmetic(&tokens[index]) && !is_punct(&tokens[index], '!');
    group.delimiter() == Delimiter::None
        && tokens.last().is_some_and(|last| !is_punct(last, '>'))
        && (1..tokens.len()).any(is_infix)
}

/// Makes tokens from inside the item mean the same outside it.
pub struct Rewriter<'a> {
    pub item: &'a Ident,
    pub lifetime: Option<&'a Lifetime>,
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
                    if is_bare_sum(group) && out.last().into_iter().chain(tokens.peek()).any(is_arithmetic) =>
                {
                    let inner = self.apply(group.stream(), lifetime);
                    out.extend(quote_spanned!(group.span()=> (#inner)));
                }
                TokenTree::Group(group) => out.push(with_stream(group, self.apply(group.stream(), lifetime))),
                TokenTree::Ident(ident) if ident == "Self" => {
                    let mut item = self.item.clone();
                    item.set_span(item.span().located_at(ident.span()));
                    out.push(item.into());
                    if self.lifetime.is_some() && !tokens.peek().is_some_and(|next| is_punct(next, ':')) {
                        let lifetime = Lifetime::new(&format!("'{lifetime}"), ident.span());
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

/// A type as a person would write it.
pub fn type_text(ty: impl ToTokens) -> String {
    text(ty).replace(" < ", "<").replace(" <", "<").replace(" >", ">")
}

/// The tokens as a person would write them, the same under every compiler.
pub fn text(tokens: impl ToTokens) -> String {
    let (mut out, mut glued, mut after_operand) = (String::new(), true, false);
    let tokens: Vec<TokenTree> = tokens.into_token_stream().into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let is_macro_bang = is_punct(token, '!') && after_operand && !starts_with(&tokens[index..], "!=");
        let (piece, tight_before, tight_after) = match token {
            TokenTree::Group(group) => match (group.delimiter(), text(group.stream())) {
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
