//! Reads what lies between an expression's operators: calls, indices and `match`.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::{Parser, first_brace, is_group, is_word, operator_at, prefix_len};
use crate::model::{Arm, Fragment, INTEGERS, Node, Operator};
use crate::tokens::{self, is_punct, starts_with};

/// The integers' methods that `Wide` has, with their numbers of arguments. Most can overflow or divide
/// by zero; `min` and `max` are here so that they take operands of any two types.
const METHODS: [(&str, usize); 10] = [
    ("abs", 0),
    ("div_ceil", 1),
    ("div_euclid", 1),
    ("ilog2", 0),
    ("max", 1),
    ("min", 1),
    ("next_multiple_of", 1),
    ("next_power_of_two", 0),
    ("pow", 1),
    ("rem_euclid", 1),
];

/// Whether the token before `index` ends an operand, so that the one at `index` applies to it.
fn follows_operand(tokens: &[TokenTree], index: usize) -> bool {
    match index.checked_sub(1).map(|before| &tokens[before]) {
        None | Some(TokenTree::Punct(_)) => false,
        Some(TokenTree::Ident(word)) => word != "if" && word != "match",
        Some(_) => true,
    }
}

/// The checked method that is called at `dot`, and its arguments.
fn method_at(tokens: &[TokenTree], dot: usize) -> Option<(&Ident, Vec<Vec<TokenTree>>)> {
    let [punct, TokenTree::Ident(name), TokenTree::Group(group), ..] = &tokens[dot..] else { return None };
    let arguments = tokens::split(group.stream(), ',');
    let is_known = METHODS.iter().any(|(known, count)| name == known && *count == arguments.len());
    (is_punct(punct, '.') && is_known).then_some((name, arguments))
}

/// An argument without an `.into()` at its end, which a wide number does not need.
fn without_into(argument: &[TokenTree]) -> &[TokenTree] {
    match argument {
        [value @ .., dot, name, TokenTree::Group(_)] if is_punct(dot, '.') && is_word(Some(name), "into") => value,
        _ => argument,
    }
}

/// Whether it is a block, perhaps one that a macro's `$name:block` stands for.
fn is_block(token: &TokenTree) -> bool {
    matches!(&tokens::unwrap(token.clone().into())[..], [only] if is_group(only, Delimiter::Brace))
}

fn push_tokens(fragments: &mut Vec<Fragment>, tokens: &[TokenTree]) {
    for token in tokens {
        fragments.push(Fragment::Token(token.clone()));
    }
}

impl Parser<'_> {
    /// Whether the tokens read a field, or a name that a pattern has bound.
    fn is_dynamic(&self, tokens: &[TokenTree]) -> bool {
        tokens.iter().enumerate().any(|(index, token)| match token {
            TokenTree::Group(group) => self.is_dynamic(&tokens::unwrap(group.stream())),
            TokenTree::Ident(name) if self.scope.bound.contains(&name.to_string()) => true,
            _ => self.field_at(tokens, index).is_some(),
        })
    }

    /// Whether Rust would compute something at `index` in an integer's own type, or name a value for that.
    fn is_unchecked(&self, tokens: &[TokenTree], index: usize) -> bool {
        let rest = &tokens[index..];
        let is_operator = ["+", "-", "*", "/", "%", "<<", ">>"].iter().any(|symbol| starts_with(rest, symbol));
        let negates = is_punct(&rest[0], '-') && self.is_dynamic(rest.get(1..2).unwrap_or_default());
        (is_operator && follows_operand(tokens, index))
            || negates
            || method_at(tokens, index).is_some()
            || matches!(&rest[0], TokenTree::Ident(word) if tokens::is_among(word, &["as", "let", "for", "while", "loop"]))
    }

    fn field_at(&self, tokens: &[TokenTree], index: usize) -> Option<(Fragment, usize)> {
        let before = |back: usize, symbol| index >= back && is_punct(&tokens[index - back], symbol);
        let is_member = (before(1, '.') && !before(2, '.')) || before(1, ':');
        self.scope.operand(&tokens[index..]).filter(|_| !is_member)
    }

    /// An operand that is neither a literal nor a field.
    pub(super) fn compound(&self, operand: &[TokenTree]) -> Option<Node> {
        let source = tokens::join(operand);
        if let Some(cast) = self.conversion(operand) {
            return Some(cast);
        }
        let start = prefix_len(operand);
        let last = (start + 1..operand.len()).rev().find_map(|dot| Some((dot, method_at(operand, dot)?)));
        let Some((dot, (name, arguments))) = last.filter(|_| self.is_dynamic(operand)) else {
            return Some(Node::Code(self.code(operand), source));
        };
        let mut operands = vec![Parser::whole(&operand[start..dot], self.scope)?];
        for argument in &arguments {
            operands.push(Parser::whole(without_into(argument), self.scope)?);
        }
        let node = Node::Method(name.clone(), operands, tokens::join(&operand[start..dot + 3]));
        if start == 0 && operand.len() == dot + 3 {
            return Some(node);
        }
        let mut fragments = Vec::new();
        push_tokens(&mut fragments, &operand[..start]);
        fragments.push(Fragment::Arithmetic { node, argument: false });
        Some(Node::Code(self.continued(fragments, operand, dot + 3), source))
    }

    /// `usize::from(a * 4)` as a cast, since `from` does not say which type the product should have.
    fn conversion(&self, operand: &[TokenTree]) -> Option<Node> {
        let [TokenTree::Ident(ty), _, _, from, TokenTree::Group(group)] = operand else { return None };
        let inner = tokens::unwrap(group.stream());
        let has_operator = (1..inner.len()).any(|index| operator_at(&inner[index..]).is_some());
        let is_conversion = is_word(Some(from), "from") && tokens::is_among(ty, &INTEGERS);
        let node =
            (is_conversion && has_operator && self.is_dynamic(&inner)).then(|| Parser::whole(&inner, self.scope))??;
        Some(Node::Cast(Box::new(node), quote!(#ty)))
    }

    /// `match`, which is an operand like any other where it reads no field.
    pub(super) fn selection(&mut self) -> Option<Node> {
        let length = first_brace(self.rest)?;
        let whole = self.take(length + 1);
        let [_, subject @ .., TokenTree::Group(body)] = whole else { return None };
        if !self.is_dynamic(whole) {
            return Some(Node::Code(self.code(whole), tokens::join(whole)));
        }
        let subject = Parser::whole(subject, self.scope)?;
        let (body, mut arms) = (tokens::unwrap(body.stream()), Vec::new());
        let mut rest = &body[..];
        while !rest.is_empty() {
            let arrow = (0..rest.len()).find(|index| starts_with(&rest[*index..], "=>"))?;
            let (head, tail) = (&rest[..arrow], &rest[arrow + 2..]);
            let guard = head.iter().position(|token| is_word(Some(token), "if"));
            let pattern = tokens::join(&head[..guard.unwrap_or(arrow)]);
            let scope = self.scope.with_pattern(&pattern);
            let guard = match guard {
                Some(at) => Some(Parser::whole(&head[at + 1..], &scope)?),
                None => None,
            };
            let mut parser = Parser { rest: tail, scope: &scope };
            // An arm that is a block ends there, with or without a comma.
            let value = if is_block(tail.first()?) {
                let block = &parser.take(1)[0];
                parser.block(block)?
            } else {
                parser.binary(0)?
            };
            let comma = parser.rest.first().is_some_and(|token| is_punct(token, ','));
            rest = &tail[tail.len() - parser.rest.len() + usize::from(comma)..];
            arms.push(Arm { pattern, guard, value });
        }
        Some(Node::Match(Box::new(subject), arms, tokens::join(whole)))
    }

    /// A group that is an operand: one expression, or else a tuple, a range or statements.
    pub(super) fn block(&self, group: &TokenTree) -> Option<Node> {
        let tokens = std::slice::from_ref(group);
        let is_compound = |inner: TokenStream| tokens::range(&inner).is_some() || tokens::split(inner, ',').len() > 1;
        let is_single = matches!(group, TokenTree::Group(group) if group.delimiter() == Delimiter::None || !is_compound(group.stream()));
        is_single
            .then(|| self.inside(group))
            .flatten()
            .or_else(|| Some(Node::Code(self.code(tokens), tokens::join(tokens))))
    }

    fn code(&self, tokens: &[TokenTree]) -> Vec<Fragment> {
        self.continued(Vec::new(), tokens, 0)
    }

    /// Adds the tokens from `index` on to the fragments of those before.
    fn continued(&self, mut fragments: Vec<Fragment>, tokens: &[TokenTree], mut index: usize) -> Vec<Fragment> {
        let is_dynamic = self.is_dynamic(tokens);
        while let Some(token) = tokens.get(index) {
            // Types hold nothing to check, and their `>>` is no shift.
            if is_punct(token, '<') && (index == 0 || is_punct(&tokens[index - 1], ':')) {
                let end = tokens::skip_angles(tokens, index);
                push_tokens(&mut fragments, &tokens[index..end]);
                index = end;
                continue;
            } else if is_dynamic && self.is_unchecked(tokens, index) {
                self.scope.refuse(token.span());
            }
            let (fragment, used) = self.field_at(tokens, index).unwrap_or_else(|| {
                let TokenTree::Group(group) = token else { return (Fragment::Token(token.clone()), 1) };
                let applies = follows_operand(tokens, index);
                let is_index = is_dynamic && applies && group.delimiter() == Delimiter::Bracket;
                let is_call = applies || (index > 0 && is_punct(&tokens[index - 1], '>'));
                let checked = is_index.then(|| self.index(group)).flatten();
                (checked.unwrap_or_else(|| Fragment::Group(group.clone(), self.arguments(group, is_call))), 1)
            });
            fragments.push(fragment);
            index += used;
        }
        fragments
    }

    fn index(&self, group: &Group) -> Option<Fragment> {
        let node = |stream: TokenStream| Parser::whole(&tokens::unwrap(stream), self.scope);
        let Some(range) = tokens::range(&group.stream()) else { return node(group.stream()).map(Fragment::Index) };
        let start = range.start.map_or(Some(Node::Integer(0)), node)?;
        let end = match range.end.map(node) {
            Some(end) if range.inclusive => {
                Some(Node::Binary(Box::new(end?), Operator::Add, Box::new(Node::Integer(1))))
            }
            Some(end) => Some(end?),
            None => None,
        };
        Some(Fragment::Slice(start, end))
    }

    fn arguments(&self, group: &Group, argument: bool) -> Vec<Fragment> {
        let (mut fragments, mut in_closure) = (Vec::new(), false);
        for part in tokens::split(group.stream(), ',') {
            if !fragments.is_empty() {
                fragments.push(Fragment::Token(Punct::new(',', Spacing::Alone).into()));
            }
            // A comma may be among a closure's parameters, so all that follows its start counts as the closure.
            in_closure |= is_punct(&part[0], '|') || is_word(part.first(), "move");
            if in_closure {
                fragments.extend(self.verbatim(&part));
                continue;
            }
            match tokens::range(&tokens::join(&part)).filter(|_| self.is_dynamic(&part)) {
                Some(range) => {
                    let end = |end: Option<TokenStream>| self.value(&tokens::unwrap(end.unwrap_or_default()), true);
                    fragments.extend(end(range.start));
                    push_tokens(&mut fragments, &tokens::trees(if range.inclusive { quote!(..=) } else { quote!(..) }));
                    fragments.extend(end(range.end));
                }
                None => fragments.extend(self.value(&part, argument)),
            }
        }
        fragments
    }

    fn value(&self, tokens: &[TokenTree], argument: bool) -> Vec<Fragment> {
        match self.is_dynamic(tokens).then(|| Parser::whole(tokens, self.scope)).flatten() {
            Some(Node::Code(code, _)) => code,
            Some(Node::Field(path)) => vec![Fragment::Field(path)],
            Some(Node::Outer(outer)) => vec![Fragment::Outer(outer)],
            Some(node) => vec![Fragment::Arithmetic { node, argument }],
            None => self.code(tokens),
        }
    }

    /// Ordinary Rust, from which no error can be returned, with the fields in it picked out.
    fn verbatim(&self, tokens: &[TokenTree]) -> Vec<Fragment> {
        let (mut fragments, mut index) = (Vec::new(), 0);
        while let Some(token) = tokens.get(index) {
            let (fragment, used) = self.field_at(tokens, index).unwrap_or_else(|| match token {
                TokenTree::Group(group) => {
                    (Fragment::Group(group.clone(), self.verbatim(&tokens::trees(group.stream()))), 1)
                }
                other => (Fragment::Token(other.clone()), 1),
            });
            fragments.push(fragment);
            index += used;
        }
        fragments
    }
}
