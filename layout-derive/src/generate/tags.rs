//! Tags as numbers: the one that a field holds, and those that select a variant.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{index, run_local};
use crate::model::{Field, Item};
use crate::tokens::{self, Range};

/// The position of the tag of the item's own field, and the field that holds it.
pub fn tag_position(item: &Item, union: usize, order: &TokenStream) -> Option<(TokenStream, usize)> {
    let holder = item.fields[union].tag_field()?.index;
    let (union, root) = (item.position(union, order), item.position(holder, order));
    Some((quote!(__p::TagOf<#union, #root>), holder))
}

/// Reads the tag of the item's own field from the local of its run.
pub fn read_tag(item: &Item, union: usize, order: &TokenStream) -> TokenStream {
    // A tag that was refused has its error already.
    let Some((position, holder)) = tag_position(item, union, order) else { return quote!(0) };
    let bytes = run_local(item.fields[holder].run);
    quote!(__p::read_tag::<#position>(#bytes))
}

/// The numbers that stand for the bytes and text among a union's tags.
///
/// Each is the number that it spells, if that fits and no other has it. The rest get negative ones.
pub struct Spellings(Vec<(Vec<u8>, i128)>);

impl Spellings {
    pub fn of(item: &Item) -> Self {
        let mut all: Vec<(Vec<u8>, i128)> = Vec::new();
        for name in item.fields.iter().flat_map(|variant| names(variant.tags())) {
            if all.iter().all(|(other, _)| *other != name) {
                let spelled =
                    (name.len() < 16).then(|| name.iter().fold(0, |number, byte| number << 8 | i128::from(*byte)));
                let free = spelled.filter(|number| all.iter().all(|(_, other)| other != number));
                all.push((name, free.unwrap_or(-1 - all.len() as i128)));
            }
        }
        Self(all)
    }

    /// The same, but empty where this variant has no use for it.
    pub fn for_variant(item: &Item, variant: &Field) -> Self {
        if names(variant.tags()).is_empty() { Self(Vec::new()) } else { Self::of(item) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The names among these tags with their numbers, unless every name of the union can be told by its number alone.
    pub fn listed<'a>(&self, tags: impl IntoIterator<Item = &'a Range>) -> Option<TokenStream> {
        if self.0.iter().all(|(name, number)| *number > 0 && name.first() != Some(&0)) {
            return None;
        }
        let names = names(tags);
        let entries = self
            .0
            .iter()
            .filter(|(name, _)| names.contains(name))
            .map(|(name, number)| quote!((&[#(#name),*], #number)));
        Some(quote!(&[#(#entries),*]))
    }

    /// One end of a range of tags, as an `i128`.
    fn value(&self, value: &TokenStream) -> TokenStream {
        let known = tokens::integer(value).or_else(|| match (tokens::literal_bytes(value), tokens::literal(value)?) {
            (Some(name), _) => Some(self.0.iter().find(|(own, _)| *own == name)?.1),
            (_, syn::Lit::Bool(flag)) => Some(flag.value.into()),
            _ => None,
        });
        known.map_or_else(
            || quote!((__p::conv_of(&(#value)).unwrap(&(#value)) as __p::primitive::i128)),
            |known| quote!(#known),
        )
    }

    /// The lowest and the highest tag of a range.
    pub fn ends(&self, range: &Range) -> (TokenStream, TokenStream) {
        let first = range.start.as_ref().map_or_else(|| quote!(__p::primitive::i128::MIN), |start| self.value(start));
        let last = match range.end.as_ref().map(|end| self.value(end)) {
            Some(end) if range.inclusive => end,
            Some(end) => quote!(#end - 1),
            None => quote!(__p::primitive::i128::MAX),
        };
        (first, last)
    }

    /// The first tag that is listed for a variant.
    pub fn first(&self, variant: &Field) -> Option<TokenStream> {
        let range = variant.tags().first()?;
        let first = if range.start.is_some() { self.ends(range).0 } else { self.ends(range).1 };
        Some(quote!(const { #first }))
    }
}

/// The bytes and text among some tags.
fn names<'a>(tags: impl IntoIterator<Item = &'a Range>) -> Vec<Vec<u8>> {
    let ends = tags.into_iter().flat_map(|range| range.start.iter().chain(&range.end));
    // Most tags are numbers, which are quicker to tell.
    ends.filter(|end| tokens::integer(end).is_none()).filter_map(tokens::literal_bytes).collect()
}

/// The body of a function that gives the index of the variant that `__tag` selects, or one past the last.
pub fn select(item: &Item) -> TokenStream {
    let (mut tests, spellings) = (TokenStream::new(), Spellings::of(item));
    for (position, variant) in item.indexed() {
        let position = index(position);
        for (first, last) in variant.tags().iter().map(|range| spellings.ends(range)) {
            tests.extend(quote!(if const { #first } <= __tag && __tag <= const { #last } { return #position; }));
        }
    }
    let fallback = index(item.fields.iter().position(Field::is_other).unwrap_or(item.fields.len()));
    quote!(#tests #fallback)
}
