//! Reads the keys that delimit and encode a field, and those that pass values to it.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Type;
use syn::parse::{ParseStream, Parser};

use super::attrs::Attrs;
use super::draft::{Draft, Reader};
use super::expr::Names;
use super::keys::Key;
use crate::errors::Errors;
use crate::model::{Argument, Checksum, Given, INTEGERS, Node, Prefix};
use crate::tokens::{self, is_punct};

impl Reader<'_> {
    /// `marker` is the field's type, with any `Far` around it.
    pub fn framing(&mut self, draft: &mut Draft, marker: &Type) {
        let (attrs, framing) = (&mut draft.attrs, &mut draft.framing);
        framing.len_prefix = self.prefix(attrs, Key::LenPrefix);
        framing.count_prefix = self.prefix(attrs, Key::CountPrefix);
        _ = attrs.parsed::<Type>(Key::Codec, "takes a type, without quotes", self.errors);
        framing.until = self.until(attrs);
        framing.align_to = self.expression(attrs, Key::AlignTo);
        framing.args = self.args(attrs);
        framing.far = self.expression(attrs, Key::Offset).map(|offset| (marker.to_token_stream(), offset));

        let is_known = |len: &TokenStream| !tokens::mentions(len, self.rewriter.parameters);
        framing.is_digits = attrs.has(Key::Codec)
            && draft.len.as_ref().is_some_and(Node::is_constant)
            && attrs.value(Key::Len).is_some_and(is_known)
            && !attrs.has_any(&[Key::When, Key::Terminator, Key::Offset])
            && !draft.ty.borrows()
            && draft.ty.usage.is_none();
        if framing.is_digits {
            (draft.is_variable, draft.ty.leaf) = (false, None);
        }
    }

    fn prefix(&mut self, attrs: &mut Attrs, key: Key) -> Option<Prefix> {
        const TAKES: &str = "takes `u8`, `u16`, `u24`, `u32`, `u64` or a codec";
        let ty = attrs.parsed::<Type>(key, TAKES, self.errors)?;
        let name = tokens::text(&ty);
        match ["u8", "u16", "u24", "u32", "u64"].iter().position(|known| *known == name) {
            Some(index) => Some(Prefix::Int([1, 2, 3, 4, 8][index])),
            None if INTEGERS.contains(&name.as_str()) => {
                self.errors.on(&ty, &format!("`{}` {TAKES}", key.name()));
                Some(Prefix::Int(1))
            }
            None => attrs.setting(key).map(Prefix::Codec),
        }
    }

    fn until(&mut self, attrs: &Attrs) -> Option<Node> {
        let value = attrs.value(Key::Until)?;
        if let [open, name, close, body @ ..] = &tokens::unwrap(value.clone())[..] {
            let name = tokens::single_ident(&name.clone().into());
            if let (Some(name), true) = (name, is_punct(open, '|') && is_punct(close, '|')) {
                // A layout's source text then calls it by one name, unless that means something else here.
                let (body, own) = (tokens::join(body), tokens::label(&name));
                let (body, name) = match renamed(body.clone(), ELEMENT, "_").to_string() == body.to_string() {
                    true => (renamed(body, &own, ELEMENT), ELEMENT.to_owned()),
                    false => (body, own),
                };
                return Some(self.node(&body, Key::Until, &Names { element: vec![name], ..self.names.clone() }));
            }
        }
        self.errors.on(value, "`until` takes a closure of the element, without a type: `until = |item| item.len == 0`");
        Some(Node::STAND_IN)
    }

    pub fn checksum(&mut self, attrs: &Attrs) -> Option<Checksum> {
        let Some(span) = attrs.span(Key::Checksum) else {
            let stray = attrs.span(Key::Over).or(attrs.span(Key::Verify))?;
            self.errors.at(stray, "this belongs to a checksum; add `checksum = Internet`, or another");
            return None;
        };
        let Some(over) = attrs.value(Key::Over) else {
            self.errors.at(span, "say which fields the checksum covers: `over = first..=last`, or `over = ..` for all");
            return None;
        };
        let range = tokens::range_or_single(over);
        let mut end = |name: &Option<TokenStream>| match name.as_ref().map(|name| self.path(name, Key::Over)) {
            None => Some(None),
            Some(Some((path, rest))) if path.inner.is_empty() && rest.is_empty() => Some(Some(path.index)),
            Some(Some(_)) => {
                self.errors.on(name, "`over` names the record's own fields, as in `over = first..=last`");
                None
            }
            Some(None) => None,
        };
        let (first, last) = (end(&range.start)?, end(&range.end)?);
        // A range that excludes its end stops after the field before that.
        let last =
            last.map(|last| last.checked_sub(usize::from(!range.inclusive)).filter(|last| *last >= first.unwrap_or(0)));
        if last == Some(None) {
            self.errors.on(over, "this range has no fields; write the earlier one first");
            return None;
        }
        let (value, text) = (self.expression(attrs, Key::Checksum)?, tokens::text(attrs.value(Key::Checksum)?));
        let is_value = matches!(value, Node::Code(..) | Node::Outer(_) | Node::If(_) | Node::Match(..));
        if !is_value {
            self.errors.at(span, "`checksum` takes a value whose type implements `Checksum`, such as `Internet`");
        }
        is_value.then(|| Checksum { span, value, text, first, last: last.flatten(), verify: attrs.has(Key::Verify) })
    }

    pub fn args(&mut self, attrs: &Attrs) -> Vec<Argument> {
        let (Some(value), mut args) = (attrs.value(Key::Args), Vec::new()) else { return Vec::new() };
        for entry in tokens::list(value).filter(|entries| !entries.is_empty()).unwrap_or(vec![TokenStream::new()]) {
            let all = tokens::unwrap(entry.clone());
            let name = all.first().and_then(|first| tokens::single_ident(&first.clone().into()));
            let (name, source) = match (name, &all[..]) {
                (Some(name), [_]) => (name, entry),
                (Some(name), [_, equals, next, ..]) if is_punct(equals, '=') && !is_punct(next, '=') => {
                    (name, tokens::join(&all[2..]))
                }
                _ => {
                    self.errors
                        .misplaced_on(value, "`args` passes values by name, as in `args = [kind, width = n * 2]`");
                    return Vec::new();
                }
            };
            args.push(Argument { name, value: self.node(&source, Key::Args, &self.names.clone()) });
        }
        args
    }
}

/// The values in an item's `given`.
pub fn given(attrs: &mut Attrs, errors: &mut Errors) -> Vec<Given> {
    fn list(input: ParseStream<'_>) -> syn::Result<Vec<Given>> {
        let (inside, mut all);
        syn::bracketed!(inside in input);
        all = Vec::new();
        while !inside.is_empty() {
            let (name, _) = (inside.parse()?, inside.parse::<syn::Token![:]>()?);
            all.push(Given { name, ty: inside.parse::<Type>()?.to_token_stream() });
            inside.parse::<Option<syn::Token![,]>>()?;
        }
        Ok(all)
    }
    match attrs.value(Key::Given).map(|value| list.parse2(value.clone())) {
        Some(Ok(all)) if !all.is_empty() => return all,
        Some(_) => attrs.refuse_value(Key::Given, "lists names and types, as in `given = [width: u8]`", errors),
        None => {}
    }
    Vec::new()
}

const ELEMENT: &str = "element";

/// The tokens, with another name for a variable.
fn renamed(source: proc_macro2::TokenStream, old: &str, new: &str) -> proc_macro2::TokenStream {
    use proc_macro2::{Group, Ident, TokenTree};
    let mut dots = 0;
    let each = source.into_iter().map(|token| {
        let is_member = dots == 1;
        dots = if is_punct(&token, '.') { dots + 1 } else { 0 };
        match token {
            TokenTree::Ident(name) if !is_member && tokens::label(&name) == old => Ident::new(new, name.span()).into(),
            TokenTree::Group(group) => {
                let mut inside = Group::new(group.delimiter(), renamed(group.stream(), old, new));
                inside.set_span(group.span());
                inside.into()
            }
            other => other,
        }
    });
    each.collect()
}
