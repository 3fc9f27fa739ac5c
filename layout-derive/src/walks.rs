//! How often a record's expressions pass over the elements of its lists.

use crate::model::{Extent, Field, Item};
use crate::parse::expr::{Fragment, Node};
use crate::parse::tokens::is_punct;
use proc_macro2::TokenTree;

/// A question about the number of a list's elements, which its marks can answer without a walk.
pub struct Tally {
    pub field: usize,
    /// Whether it is `is_empty()`, rather than `len()` or `iter().count()`.
    pub is_empty: bool,
    /// The number of fragments that ask it.
    pub fragments: usize,
}

fn calls(fragments: &[Fragment], method: &str) -> bool {
    matches!(fragments, [Fragment::Token(dot), Fragment::Token(TokenTree::Ident(name)), Fragment::Group(_, arguments), ..]
        if is_punct(dot, '.') && name == method && arguments.is_empty())
}

impl Item {
    /// The question that these fragments start with, if it is about a list that may hold its record.
    pub fn tally(&self, fragments: &[Fragment]) -> Option<Tally> {
        let [Fragment::Field(path), rest @ ..] = fragments else { return None };
        let list = &self.fields[path.index];
        let fragments = match () {
            () if !list.ty.may_recurse || list.when.is_some() || !path.inner.is_empty() => return None,
            () if calls(rest, "len") || calls(rest, "is_empty") => 4,
            () if calls(rest, "iter") && calls(&rest[3..], "count") => 7,
            () => return None,
        };
        Some(Tally { field: path.index, is_empty: calls(rest, "is_empty"), fragments })
    }

    /// Whether an expression asks for the number of this list's elements.
    pub fn is_tallied(&self, list: usize) -> bool {
        let nodes = self.fields.iter().flat_map(|field| locating(field).chain(&field.require));
        nodes.flat_map(Node::uses).any(|code| self.tally(code).is_some_and(|tally| tally.field == list))
    }

    /// How many times the record may walk this field to find its own end.
    pub fn walks(&self, index: usize) -> u16 {
        let field = &self.fields[index];
        let is_skipped = field.ty.may_recurse && !matches!(field.extent, Extent::Count(_)) && !self.is_tallied(index);
        let uses = self.fields.iter().flat_map(locating).flat_map(Node::uses);
        let walkers = uses.filter(|code| {
            matches!(code, [Fragment::Field(path), ..] if path.index == index) && self.tally(code).is_none()
        });
        u16::try_from(walkers.count() + usize::from(!is_skipped)).unwrap_or(u16::MAX).max(1)
    }
}

/// The expressions that say where a field ends.
fn locating(field: &Field) -> impl Iterator<Item = &Node> {
    field.length().into_iter().chain(&field.when)
}
