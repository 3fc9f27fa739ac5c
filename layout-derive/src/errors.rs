//! Gathers errors, so that one build shows them all.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

#[derive(Default)]
pub struct Errors {
    reports: TokenStream,
    /// Whether an attribute that moves fields was dropped, so that checks of positions would mislead.
    pub positions_lost: bool,
}

impl Errors {
    pub fn at(&mut self, span: Span, message: &str) {
        self.push(syn::Error::new(span, message));
    }

    pub fn on(&mut self, tokens: &dyn ToTokens, message: &str) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    /// Reports a mistake that leaves the fields' positions unreliable.
    pub fn misplaced_at(&mut self, span: Span, message: &str) {
        self.at(span, message);
        self.positions_lost = true;
    }

    pub fn misplaced_on(&mut self, tokens: &dyn ToTokens, message: &str) {
        self.on(tokens, message);
        self.positions_lost = true;
    }

    pub fn push(&mut self, error: syn::Error) {
        self.reports.extend(error.into_compile_error());
    }

    pub fn into_tokens(self) -> TokenStream {
        self.reports
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let (mut best, mut limit) = (None, name.len().div_ceil(3) + 1);
    for candidate in candidates {
        let distance = distance(name, candidate);
        if distance < limit {
            (best, limit) = (Some(*candidate), distance);
        }
    }
    best
}

/// The number of characters to insert, delete or replace.
fn distance(from: &str, to: &str) -> usize {
    let mut row = vec![0];
    for _ in to.chars() {
        row.push(row.len());
    }
    for a in from.chars() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, b) in to.chars().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[row.len() - 1]
}
