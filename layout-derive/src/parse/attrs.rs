//! Reads `#[overlay(..)]` into keys and raw values, and refuses keys that do not belong.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Meta};

use super::keys::{self, KEYS, Places, SYNONYMS, Takes};
use super::tokens::{self, is_punct};
use crate::errors::{Errors, nearest};

pub struct Entry {
    pub name: String,
    pub key: Ident,
    pub value: Option<TokenStream>,
}

#[derive(Default)]
pub struct Attrs(Vec<Entry>);

impl Attrs {
    /// Reads the entries, whatever their keys.
    pub fn read(attributes: &[Attribute], rewrite: impl Fn(TokenStream) -> TokenStream, errors: &mut Errors) -> Self {
        let mut entries = Vec::new();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("overlay")) {
            let Meta::List(list) = &attribute.meta else {
                errors.on(attribute, "expected a list in parentheses, such as `#[overlay(endian = big)]`");
                continue;
            };
            for entry in tokens::split(rewrite(list.tokens.clone()), ',') {
                match read_entry(&entry) {
                    Ok(entry) => entries.push(entry),
                    Err(error) => {
                        errors.push(error);
                        errors.positions_lost = true;
                    }
                }
            }
        }
        Self(entries)
    }

    /// Drops, with an error, each entry that is unknown, repeated, malformed or not for `place`.
    pub fn keep_valid(mut self, place: Places, errors: &mut Errors) -> Self {
        let mut kept = Self::default();
        for mut entry in self.0.drain(..) {
            let name = entry.name.as_str();
            let Some(key) = KEYS.iter().find(|key| key.name == name) else {
                // Taking it for the key that was meant spares the errors that its absence would cause.
                let meant = report_unknown(&entry, place, errors);
                errors.positions_lost |= meant.is_none_or(|key| key.moves);
                if let Some(key) = meant.filter(|key| key.name == "endian" && entry.value.is_some()) {
                    entry.name = key.name.to_owned();
                    kept.0.push(entry);
                }
                continue;
            };
            let problem = match (key.takes, &entry.value) {
                _ if key.places & place == 0 => match keys::advice(name, place) {
                    Some(advice) => format!("`{name}` does not apply to {}; {advice}", keys::describe(place)),
                    None => format!(
                        "`{name}` does not apply to {}; it goes on {}",
                        keys::describe(place),
                        keys::describe(key.places)
                    ),
                },
                _ if kept.has(name) => format!("`{name}` is given twice; remove one"),
                (Takes::Nothing, Some(_)) => format!("`{name}` takes no value; write it alone"),
                (Takes::Value(example), None) => format!("`{name}` needs a value, such as `{name} = {example}`"),
                _ => {
                    kept.0.push(entry);
                    continue;
                }
            };
            errors.at(entry.key.span(), problem);
            errors.positions_lost |= key.moves;
        }
        kept
    }

    pub fn get(&self, name: &str) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn value(&self, name: &str) -> Option<&TokenStream> {
        self.get(name)?.value.as_ref()
    }

    pub fn span(&self, name: &str) -> Option<Span> {
        self.get(name).map(|entry| entry.key.span())
    }

    /// The value of a key that takes one word, which has been checked.
    pub fn word(&self, name: &str) -> Option<Ident> {
        tokens::single_ident(self.value(name)?)
    }

    /// The value of `c_name`, which is a name or a string.
    pub fn c_name(&self) -> Option<String> {
        let value = self.value("c_name")?;
        Some(match tokens::literal(value) {
            Some(syn::Lit::Str(name)) => name.value(),
            _ => tokens::text(value),
        })
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|entry| entry.name != name);
    }

    /// The value of a key that takes one of a few words. Any other is reported and dropped.
    pub fn choice(&mut self, name: &str, choices: &[&'static str], errors: &mut Errors) -> Option<&'static str> {
        let value = self.value(name)?;
        let word = tokens::single_ident(value).map(|word| word.to_string());
        let chosen = choices.iter().find(|choice| Some(**choice) == word.as_deref()).copied();
        if chosen.is_none() {
            let quotes = if value.to_string().starts_with('"') { ", without quotes" } else { "" };
            errors.on(value, format!("`{name}` is one of `{}`{quotes}", choices.join("`, `")));
            self.remove(name);
        }
        chosen
    }

    /// Checks that a key's value is a name, and drops it otherwise.
    pub fn name(&mut self, name: &str, errors: &mut Errors) -> Option<Ident> {
        let value = self.value(name)?;
        let parsed = syn::parse2::<Ident>(value.clone()).ok();
        if parsed.is_none() {
            errors.on(value, format!("`{name}` takes a name without quotes; for a keyword write `r#type`"));
            self.remove(name);
        }
        parsed
    }

    /// Checks that a key's value parses as a `T`, and drops it otherwise.
    pub fn parsed<T: syn::parse::Parse>(&mut self, name: &str, what: &str, errors: &mut Errors) -> Option<T> {
        let value = self.value(name)?;
        let parsed = syn::parse2(value.clone()).ok();
        if parsed.is_none() {
            errors.on(value, format!("`{name}` takes {what}, without quotes"));
            self.remove(name);
        }
        parsed
    }
}

fn read_entry(entry: &[TokenTree]) -> syn::Result<Entry> {
    let whole = || entry.iter().map(ToTokens::to_token_stream).collect::<TokenStream>();
    let Some(key) = entry.first().and_then(|first| tokens::single_ident(&first.to_token_stream())) else {
        return Err(syn::Error::new_spanned(whole(), "expected `key` or `key = value`"));
    };
    let name = key.to_string();
    let value = match &entry[1..] {
        [] => None,
        [equals, value @ ..] if is_punct(equals, '=') => {
            if let Some(problem) = tokens::flaw(value) {
                return Err(syn::Error::new_spanned(whole(), format!("the value of `{name}` {problem}")));
            }
            Some(value.iter().cloned().collect())
        }
        _ => {
            return Err(syn::Error::new_spanned(
                whole(),
                format!("expected `{name}` or `{name} = value`, then a comma"),
            ));
        }
    };
    Ok(Entry { name, key, value })
}

fn report_unknown(entry: &Entry, place: Places, errors: &mut Errors) -> Option<&'static keys::Key> {
    let here = || KEYS.iter().filter(move |key| key.places & place != 0);
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == entry.name).map(|(_, ours)| *ours);
    let name = synonym.or_else(|| nearest(&entry.name, here().map(|key| key.name)));
    let meant = here().find(|key| Some(key.name) == name);
    let remedy = match meant {
        Some(key) => format!("did you mean `{}`?", key.name),
        None if here().next().is_none() => format!("{} takes none", keys::describe(place)),
        None => {
            format!("{} takes `{}`", keys::describe(place), here().map(|key| key.name).collect::<Vec<_>>().join("`, `"))
        }
    };
    errors.at(entry.key.span(), format!("unknown key `{}`; {remedy}", entry.name));
    meant
}
