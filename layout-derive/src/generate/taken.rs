//! The names of a generated type's methods, which the fields have first call on.

use std::collections::HashMap;

use proc_macro2::TokenStream;

use crate::errors::Errors;
use crate::model::Field;

/// Each accessor's name, and the field that has it.
#[derive(Default)]
pub struct Taken(HashMap<String, String>);

impl Taken {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Takes these names for `owner`, or reports at `field` that one is taken already.
    pub fn claim(&mut self, names: Vec<String>, owner: &str, field: &Field, errors: &mut Errors) -> bool {
        for name in &names {
            if let Some(other) = self.0.get(name.as_str()) {
                let remedy = "give one of them `#[overlay(rename = ...)]`";
                let problem = format!("`{other}` and `{owner}` both need an accessor called `{name}`; {remedy}");
                errors.at(field.name.span(), &problem);
                return false;
            }
        }
        for name in names {
            self.0.insert(name, owner.to_owned());
        }
        true
    }

    /// The library's functions whose names no accessor has.
    pub fn untaken(&self, functions: &[(&str, TokenStream)]) -> TokenStream {
        let mut kept = TokenStream::new();
        for (name, function) in functions {
            if !self.has(name) {
                kept.extend(function.clone());
            }
        }
        kept
    }
}
