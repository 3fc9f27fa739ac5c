//! Writes an attribute's expression as data for the layout.

use proc_macro2::TokenStream;
use quote::quote;

use super::expr::is_written_as;
use crate::model::{Field, Fragment, Item, Node, Operator, Outer, dotted};
use crate::tokens;

/// A number, as a `layout::Expr`.
pub fn describe(item: &Item, node: &Node) -> TokenStream {
    let binary = |left: TokenStream, operator: Operator, right: TokenStream| quote!(__p::Expr::Binary(&#left, #operator, &#right));
    match node {
        Node::Integer(number) => quote!(__p::Expr::Number(#number)),
        Node::Field(path) => {
            let path = item.path_text(path);
            quote!(__p::Expr::Field(#path))
        }
        Node::Outer(Outer::Given(name, inner)) => {
            let path = dotted(&[std::slice::from_ref(name), inner].concat());
            quote!(__p::Expr::Given(#path))
        }
        Node::Outer(Outer::Element(_, inner)) => {
            let path = dotted(inner);
            quote!(__p::Expr::Element(#path))
        }
        Node::Outer(Outer::Position(_)) => quote!(__p::Expr::Position),
        Node::Outer(Outer::Remaining(_)) => quote!(__p::Expr::Remaining),
        Node::Binary(left, operator @ (Operator::And | Operator::Or), right) => {
            binary(describe_condition(item, left), *operator, describe_condition(item, right))
        }
        Node::Binary(left, operator, right) => binary(describe(item, left), *operator, describe(item, right)),
        Node::Negate(inner) => binary(quote!(__p::Expr::Number(0)), Operator::Sub, describe(item, inner)),
        Node::Not(_) if node.is_condition() => describe_condition(item, node),
        Node::Not(inner) if matches!(&**inner, Node::Field(path) if is_written_as(item, path, "bool")) => {
            describe_condition(item, node)
        }
        Node::Not(inner) => binary(describe(item, inner), Operator::BitXor, quote!(__p::Expr::Number(-1))),
        Node::Cast(inner, _) => describe(item, inner),
        Node::If(parts) => {
            let (condition, then, otherwise) =
                (describe_condition(item, &parts[0]), describe(item, &parts[1]), describe(item, &parts[2]));
            quote!(__p::Expr::If(&#condition, &#then, &#otherwise))
        }
        Node::Code(_, source) if is_const(node) => constant(source),
        Node::Code(_, source) | Node::Match(.., source) | Node::Method(.., source) => {
            let text = tokens::text(source);
            quote!(__p::Expr::Opaque(#text))
        }
    }
}

fn is_const(node: &Node) -> bool {
    node.is_constant() && !node.is_no_integer()
}

/// It may be no number, as text or a value for `args` is not.
fn constant(source: &TokenStream) -> TokenStream {
    quote!(__p::Expr::Const(|| { #[allow(unused_imports)] use __p::NoNumber as _; __p::Operand(&(#source)).number() }))
}

/// A condition, as a `layout::Expr`.
pub fn describe_condition(item: &Item, node: &Node) -> TokenStream {
    let Node::Not(inner) = node else { return describe(item, node) };
    let inner = describe_condition(item, inner);
    quote!(__p::Expr::Binary(&#inner, __p::Operator::Eq, &__p::Expr::Number(0)))
}

/// The call that gives the values of the consts which the layout otherwise has only as source text.
pub fn consts(field: &Field) -> Option<TokenStream> {
    let (mut found, mut entries) = (Consts(Vec::new()), Vec::new());
    if let Some(node) = field.required() {
        found.find(node, true);
    }
    for node in field.locating() {
        found.find(node, false);
    }
    for (name, path) in &found.0 {
        let value = constant(path);
        entries.push(quote!((#name, #value)));
    }
    (!entries.is_empty()).then(|| quote!(.consts(&[#(#entries),*])))
}

/// Consts by their text, in its order.
struct Consts<'a>(Vec<(String, &'a TokenStream)>);

impl<'a> Consts<'a> {
    /// Looks only at operands, since nothing else is sure to be a number.
    fn find(&mut self, node: &'a Node, in_text: bool) {
        match node {
            Node::Integer(_) | Node::Field(_) | Node::Outer(_) => {}
            Node::Binary(left, _, right) if left.is_no_integer() || right.is_no_integer() => {}
            Node::Binary(left, _, right) => {
                self.find(left, in_text);
                self.find(right, in_text);
            }
            Node::Negate(inner) | Node::Not(inner) | Node::Cast(inner, _) => self.find(inner, in_text),
            Node::If(parts) => self.find_all(&parts[..], in_text),
            Node::Method(_, operands, _) => self.find_all(operands, true),
            Node::Match(_, arms, _) => {
                for arm in arms {
                    self.find_all(arm.guard.as_slice(), true);
                    self.find(&arm.value, true);
                }
            }
            Node::Code(fragments, source) => {
                if in_text && names_const(source) {
                    self.add(source);
                }
                self.find_in_code(fragments);
            }
        }
    }

    fn find_all(&mut self, nodes: &'a [Node], in_text: bool) {
        for node in nodes {
            self.find(node, in_text);
        }
    }

    fn find_in_code(&mut self, fragments: &'a [Fragment]) {
        for fragment in fragments {
            match fragment {
                Fragment::Token(_) | Fragment::Field(_) | Fragment::Outer(_) => {}
                Fragment::Group(_, inner) => self.find_in_code(inner),
                Fragment::Arithmetic { node, .. } | Fragment::Index(node) => self.find(node, true),
                Fragment::Slice(start, end) => {
                    self.find(start, true);
                    self.find_all(end.as_slice(), true);
                }
            }
        }
    }

    fn add(&mut self, path: &'a TokenStream) {
        let text = tokens::text(path);
        if let Err(at) = self.0.binary_search_by(|(other, _)| other.cmp(&text)) {
            self.0.insert(at, (text, path));
        }
    }
}

/// Whether it is a path that ends in a capitalised name. One in lower case may be a name that a pattern binds.
fn names_const(source: &TokenStream) -> bool {
    let Ok(path) = syn::parse2::<syn::Path>(source.clone()) else { return false };
    path.segments.last().is_some_and(|last| last.ident.to_string().chars().next().is_some_and(char::is_uppercase))
}
