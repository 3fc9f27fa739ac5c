//! The keys of one item or field, with their values still as tokens.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Attribute, Meta};

use super::entry::{self, Entry};
use super::keys::{self, KEYS, Key, Places, TYPE_KEYS, Takes};
use crate::errors::{Errors, nearest};
use crate::model::{Order, Setting};
use crate::tokens::{self, Rewriter};

#[derive(Default)]
pub struct Attrs {
    entries: Vec<Entry>,
    /// A bit for each key that is given and has not been dropped.
    present: u64,
}

const _: () = assert!(KEYS.len() <= u64::BITS as usize);

/// The words that a key takes, each with its meaning.
pub struct Choices<T: 'static>(pub &'static [&'static str], pub &'static [T]);

pub const KNOWN_ORDERS: Choices<Order> =
    Choices(&["big", "little", "native"], &[Order::Big, Order::Little, Order::Native]);

impl Attrs {
    /// Reads the entries, whatever their keys.
    pub fn read(attributes: &[Attribute], rewriter: &Rewriter<'_>, errors: &mut Errors) -> Self {
        let mut attrs = Self::default();
        for attribute in attributes {
            match &attribute.meta {
                meta if !meta.path().is_ident("overlay") => {}
                Meta::List(list) => {
                    for part in tokens::split_entries(rewriter.apply(list.tokens.clone(), "static"), ',', TYPE_KEYS) {
                        if let Some(entry) = entry::read(&part, errors) {
                            attrs.add(entry);
                        }
                    }
                }
                _ => errors.on(attribute, "expected a list in parentheses, such as `#[overlay(endian = big)]`"),
            }
        }
        attrs
    }

    fn add(&mut self, entry: Entry) {
        if let Some(key) = entry.key {
            self.present |= 1 << key as u32;
        }
        self.entries.push(entry);
    }

    /// Drops, with an error, each entry that is unknown, repeated, malformed or not for `place`.
    pub fn keep_valid(self, place: Places, errors: &mut Errors) -> Self {
        let mut kept = Self::default();
        for mut entry in self.entries {
            let Some(key) = entry.key else {
                entry.key = report_unknown(&entry.ident, place, errors);
                errors.positions_lost |= entry.key.is_none_or(|meant| meant.definition().moves);
                // Taking it for the key that was meant spares the errors that its absence would cause.
                if entry.key == Some(Key::Endian) && entry.value.is_some() {
                    kept.add(entry);
                }
                continue;
            };
            match kept.objection(key, entry.value.is_some(), place) {
                Some(problem) => {
                    errors.at(entry.ident.span(), &problem);
                    errors.positions_lost |= key.definition().moves;
                }
                None => kept.add(entry),
            }
        }
        kept
    }

    /// Why this key cannot be added at `place`.
    fn objection(&self, key: Key, has_value: bool, place: Places) -> Option<String> {
        let keys::Definition { name, places, takes, .. } = key.definition();
        Some(match takes {
            _ if places & place == 0 => match keys::advice(key, place) {
                Some(advice) => format!("`{name}` does not apply to {}; {advice}", keys::describe(place)),
                None => format!(
                    "`{name}` does not apply to {}; it goes on {}",
                    keys::describe(place),
                    keys::describe(*places)
                ),
            },
            _ if self.has(key) => format!("`{name}` is given twice; remove one"),
            Takes::Nothing if has_value => format!("`{name}` takes no value; write it alone"),
            Takes::Value(example) if !has_value => format!("`{name}` needs a value, such as `{name} = {example}`"),
            _ => return None,
        })
    }

    pub fn has(&self, key: Key) -> bool {
        self.present >> key as u32 & 1 == 1
    }

    pub fn has_any(&self, keys: &[Key]) -> bool {
        !self.is_empty() && keys.iter().any(|key| self.has(*key))
    }

    pub fn is_empty(&self) -> bool {
        self.present == 0
    }

    pub fn remove(&mut self, key: Key) {
        self.present &= !(1 << key as u32);
    }

    fn get(&self, key: Key) -> Option<&Entry> {
        if self.has(key) { self.entries.iter().find(|entry| entry.key == Some(key)) } else { None }
    }

    pub fn value(&self, key: Key) -> Option<&TokenStream> {
        self.get(key)?.value.as_ref()
    }

    pub fn span(&self, key: Key) -> Option<Span> {
        Some(self.get(key)?.ident.span())
    }

    pub fn setting(&self, key: Key) -> Option<Setting> {
        let entry = self.get(key)?;
        Some(Setting { span: entry.ident.span(), value: entry.value.clone()? })
    }

    /// The value of `c_name`, which is a name or a string.
    pub fn c_name(&self) -> Option<String> {
        let value = self.value(Key::CName)?;
        Some(match tokens::literal(value) {
            Some(syn::Lit::Str(name)) => name.value(),
            _ => tokens::text(value),
        })
    }

    /// The meaning of a key that takes one of a few words. Any other is reported and dropped.
    pub fn choice<T: Copy>(&mut self, key: Key, choices: &Choices<T>, errors: &mut Errors) -> Option<T> {
        Some(choices.1[self.position(key, choices.0, errors)?])
    }

    fn position(&mut self, key: Key, words: &[&str], errors: &mut Errors) -> Option<usize> {
        let value = self.value(key)?;
        let position = tokens::single_ident(value).and_then(|word| words.iter().position(|known| word == known));
        if position.is_none() {
            let quotes = if value.to_string().starts_with('"') { ", without quotes" } else { "" };
            self.refuse_value(key, &format!("is one of `{}`{quotes}", words.join("`, `")), errors);
        }
        position
    }

    /// The value of a key that takes a name. Anything else is reported and dropped.
    pub fn name(&mut self, key: Key, errors: &mut Errors) -> Option<Ident> {
        self.parsed(key, "takes a name without quotes; for a keyword write `r#type`", errors)
    }

    /// The value of a key as a `T`. Anything else is reported with what the key `takes`, and dropped.
    pub fn parsed<T: syn::parse::Parse>(&mut self, key: Key, takes: &str, errors: &mut Errors) -> Option<T> {
        let parsed = syn::parse2(self.value(key)?.clone()).ok();
        if parsed.is_none() {
            self.refuse_value(key, takes, errors);
        }
        parsed
    }

    pub fn refuse_value(&mut self, key: Key, takes: &str, errors: &mut Errors) {
        errors.on(&self.value(key), &format!("`{}` {takes}", key.name()));
        self.remove(key);
    }
}

/// Reports a key that does not exist, and returns the one that was likely meant.
fn report_unknown(ident: &Ident, place: Places, errors: &mut Errors) -> Option<Key> {
    let (name, mut here) = (ident.to_string(), Vec::new());
    for key in KEYS {
        if key.places & place != 0 {
            here.push(key.name);
        }
    }
    let meant = match keys::synonym(&name) {
        Some(key) if key.definition().places & place == 0 => None,
        Some(key) => Some(key),
        None => nearest(&name, &here).and_then(keys::named),
    };
    let remedy = match meant {
        Some(key) => format!("did you mean `{}`?", key.name()),
        None if here.is_empty() => format!("{} takes none", keys::describe(place)),
        None => format!("{} takes `{}`", keys::describe(place), here.join("`, `")),
    };
    errors.at(ident.span(), &format!("unknown key `{name}`; {remedy}"));
    meant
}
