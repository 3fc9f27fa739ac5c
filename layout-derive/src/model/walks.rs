//! How often a record's expressions pass over the elements of its lists.

use proc_macro2::TokenTree;

use super::expr::{Fragment, Node};
use super::field::Extent;
use super::item::Item;
use crate::tokens::is_punct;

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
        self.size_question(fragments).filter(|tally| self.fields[tally.field].ty.may_recurse())
    }

    /// The same, about any list or slice.
    pub fn size_question(&self, fragments: &[Fragment]) -> Option<Tally> {
        let [Fragment::Field(path), rest @ ..] = fragments else { return None };
        let list = &self.fields[path.index];
        let fragments = match () {
            () if !list.ty.is_unbounded() || !list.is_variable() || list.when().is_some() || !path.inner.is_empty() => {
                return None;
            }
            () if calls(rest, "len") || calls(rest, "is_empty") => 4,
            () if calls(rest, "iter") && calls(&rest[3..], "count") => 7,
            () => return None,
        };
        Some(Tally { field: path.index, is_empty: calls(rest, "is_empty"), fragments })
    }

    /// How often `node` hands this field to other code: to tally it, or else for anything but that.
    fn uses(&self, node: &Node, field: usize, tallies: bool) -> usize {
        let mut uses = 0;
        for reading in &node.readings() {
            if let (Some(code), true) = (reading.code, reading.path.index == field) {
                uses += usize::from(self.tally(code).is_some() == tallies);
            }
        }
        uses
    }

    /// Whether an expression asks for the number of this list's elements.
    pub fn is_tallied(&self, list: usize) -> bool {
        let mut tallies = 0;
        for field in &self.fields {
            for node in field.expressions() {
                tallies += self.uses(node, list, true);
            }
        }
        tallies > 0
    }

    /// How many times the record may walk this field to find its own end.
    pub fn walks(&self, index: usize) -> u16 {
        let walked = &self.fields[index];
        let is_counted = matches!(walked.extent(), Some(Extent::Count(_) | Extent::CountPrefix(_)))
            || walked.framing().ending.is_some();
        let is_skipped = walked.ty.may_recurse() && !is_counted && !self.is_tallied(index);
        let mut walks = usize::from(!is_skipped);
        for field in self.fields.iter().filter(|field| field.far().is_none()) {
            for node in field.locating() {
                walks += self.uses(node, index, false);
            }
        }
        u16::try_from(walks).unwrap_or(u16::MAX).max(1)
    }
}
