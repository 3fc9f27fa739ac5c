//! Writes an attribute's expression as data for the layout.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::expr::{is_no_integer, is_written_as};
use super::names::order_type;
use crate::model::{Field, Item, Order};
use crate::parse::expr::{Fragment, Node};
use crate::parse::tokens;

/// A number, as a `layout::Expr`.
pub fn describe(item: &Item, node: &Node) -> TokenStream {
    let binary = |left: TokenStream, operator: &str, right: TokenStream| {
        let operator = Ident::new(operator, Span::call_site());
        quote!(__p::Expr::Binary(&#left, __p::Operator::#operator, &#right))
    };
    match node {
        Node::Integer(number) => quote!(__p::Expr::Number(#number)),
        Node::Field(path) => {
            let path = item.path_text(path);
            quote!(__p::Expr::Field(#path))
        }
        Node::Binary(left, operator @ ("And" | "Or"), right) => {
            binary(describe_condition(item, left), operator, describe_condition(item, right))
        }
        Node::Binary(left, operator, right) => {
            // Bytes in a const count as those of the field that they are compared with.
            let beside = |side: &Node, other: &Node| match (side, other) {
                (Node::Code(_, source), Node::Field(path)) if is_const(side) && node.is_condition() => {
                    constant(source, item.fields[path.index].order)
                }
                _ => describe(item, side),
            };
            binary(beside(left, right), operator, beside(right, left))
        }
        Node::Negate(inner) => binary(quote!(__p::Expr::Number(0)), "Sub", describe(item, inner)),
        Node::Not(_) if node.is_condition() => describe_condition(item, node),
        Node::Not(inner) if matches!(&**inner, Node::Field(path) if is_written_as(item, path, "bool")) => {
            describe_condition(item, node)
        }
        Node::Not(inner) => binary(describe(item, inner), "BitXor", quote!(__p::Expr::Number(-1))),
        Node::Cast(inner, _) => describe(item, inner),
        Node::If(parts) => {
            let (condition, then, otherwise) =
                (describe_condition(item, &parts[0]), describe(item, &parts[1]), describe(item, &parts[2]));
            quote!(__p::Expr::If(&#condition, &#then, &#otherwise))
        }
        Node::Code(_, source) if is_const(node) => constant(source, item.order),
        Node::Code(_, source) | Node::Match(.., source) | Node::Method(.., source) => {
            let text = tokens::text(source);
            quote!(__p::Expr::Opaque(#text))
        }
    }
}

fn is_const(node: &Node) -> bool {
    node.fields().is_empty() && !is_no_integer(node)
}

fn constant(source: &TokenStream, order: Order) -> TokenStream {
    let order = order_type(order, &quote!(__p::BigEndian));
    quote!(__p::Expr::Const(|| __p::const_number(&#source, __p::Endian::of::<#order>())))
}

/// A condition, as a `layout::Expr`.
pub fn describe_condition(item: &Item, node: &Node) -> TokenStream {
    let Node::Not(inner) = node else { return describe(item, node) };
    let inner = describe_condition(item, inner);
    quote!(__p::Expr::Binary(&#inner, __p::Operator::Eq, &__p::Expr::Number(0)))
}

/// The call that gives the values of the consts which the layout otherwise has only as source text.
pub fn consts(field: &Field) -> Option<TokenStream> {
    let mut found = BTreeMap::new();
    field.require.iter().for_each(|node| find_consts(node, true, &mut found));
    field.when.iter().chain(field.length()).for_each(|node| find_consts(node, false, &mut found));
    let (names, paths) = (found.keys(), found.values().map(|path| constant(path, Order::Big)));
    (!found.is_empty()).then(|| quote!(.consts(&[#((#names, #paths)),*])))
}

/// Looks only at operands, since nothing else is sure to be a number.
fn find_consts<'a>(node: &'a Node, in_text: bool, found: &mut BTreeMap<String, &'a TokenStream>) {
    let (inner, in_text): (Vec<&Node>, bool) = match node {
        Node::Integer(_) | Node::Field(_) => return,
        Node::Binary(left, _, right) if is_no_integer(left) || is_no_integer(right) => return,
        Node::Binary(left, _, right) => (vec![left, right], in_text),
        Node::Negate(inner) | Node::Not(inner) | Node::Cast(inner, _) => (vec![inner], in_text),
        Node::If(parts) => (parts.iter().collect(), in_text),
        Node::Method(_, operands, _) => (operands.iter().collect(), true),
        Node::Match(_, arms, _) => (arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.value])).collect(), true),
        Node::Code(fragments, source) => {
            // A name in lower case may be one that a pattern binds.
            let last = syn::parse2::<syn::Path>(source.clone()).ok().and_then(|mut path| path.segments.pop());
            if in_text && last.is_some_and(|last| last.value().ident.to_string().starts_with(char::is_uppercase)) {
                found.insert(tokens::text(source), source);
            }
            (fragments.iter().flat_map(Fragment::nodes).collect(), true)
        }
    };
    inner.into_iter().for_each(|node| find_consts(node, in_text, found));
}
