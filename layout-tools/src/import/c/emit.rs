//! The source as a whole: its comment, its `use` lines and its items.

use std::collections::BTreeSet;

use super::Input;
use super::naming::{Names, path};
use crate::error::Result;
use crate::import::names::Scope;
use crate::import::writer::Writer;
use crate::import::{Import, Warning, doc};
use crate::model::{Kind, Type};
use crate::names::is_loose;

pub(super) struct Source<'a, 'm> {
    pub input: &'a Input<'m>,
    pub names: &'a Names<'m>,
    pub out: Writer,
    /// The names of the constants at the top level.
    pub constants: Scope,
    used: BTreeSet<&'static str>,
    warnings: Vec<Warning>,
}

/// `c_name`, where the Rust name is another.
pub(super) fn c_name(ident: &str, name: &str) -> Option<String> {
    (ident.trim_start_matches("r#") != name && !name.is_empty()).then(|| format!("c_name = {name:?}"))
}

impl<'a, 'm> Source<'a, 'm> {
    pub fn new(input: &'a Input<'m>, names: &'a Names<'m>, warnings: Vec<Warning>) -> Self {
        Self { input, names, out: Writer::default(), constants: Scope::default(), used: BTreeSet::new(), warnings }
    }

    pub fn item(&mut self, name: &'m str) -> Result<()> {
        let own = self.input.get(name);
        match (&own.aliased, self.names.types.get(name)) {
            (Some(behind), Some(ident)) => self.alias(name, ident, behind),
            (Some(_), None) => {}
            (None, None) => self.constants(own),
            (None, Some(ident)) if own.kind == Kind::Enum => self.enumeration(name, ident),
            (None, Some(ident)) => self.record(name, ident)?,
        }
        Ok(())
    }

    fn alias(&mut self, name: &str, ident: &str, behind: &Type) {
        let borrows = matches!(self.input.model.resolve(behind), Type::Named(to) if self.input.tail(to).is_some());
        let (lifetime, spelled) = (if borrows { "<'a>" } else { "" }, self.spell(behind));
        if let Some(lost) = spelled.lost {
            self.warn(name, &format!("{lost}, so it is bytes"));
        }
        self.introduce(name);
        self.out.define(&format!("pub type {ident}{lifetime}"), &format!("{}{lifetime}", spelled.text));
    }

    /// Starts an item, with a doc comment that says what it is in C.
    pub fn introduce(&mut self, name: &str) {
        let own = self.input.get(name);
        let keyword = if own.kind == Kind::Record { "struct".into() } else { own.kind.to_string() };
        let text = if is_loose(name) {
            format!("The unnamed {keyword} that starts with {}.", doc::code(name.rsplit("::").next().unwrap_or(name)))
        } else if own.anonymous {
            format!("The unnamed {keyword} in {}.", doc::code(&path(name)))
        } else {
            format!("The C {keyword} {}.", doc::code(name.split('#').next().unwrap_or(name)))
        };
        self.out.gap();
        self.out.doc(&[text]);
    }

    /// A type's `c_name`. An unnamed type needs one only if `diff` cannot reach it through a member.
    pub fn c_name_of(&self, name: &str, ident: &str) -> Option<String> {
        c_name(ident, name).filter(|_| !self.input.get(name).anonymous || is_loose(name))
    }

    /// Notes that the source needs a `use` of this name, and returns it.
    pub fn uses(&mut self, name: &'static str) -> String {
        self.used.insert(name);
        name.to_owned()
    }

    pub fn warn(&mut self, part: &str, message: &str) {
        self.warnings.push(Warning::new(part, message));
    }

    pub fn finish(self, origin: &str) -> Import {
        let mut head = Writer::default();
        head.comment(&format!("The types of {origin}, written by `overlay import`."));
        let (ffi, library): (Vec<_>, Vec<_>) = self.used.into_iter().partition(|name| name.starts_with("c_"));
        for (path, names) in [("core::ffi", ffi), ("layout_core", library)] {
            let list = match names[..] {
                [] => continue,
                [name] => name.to_owned(),
                _ => format!("{{{}}}", names.join(", ")),
            };
            head.gap();
            head.line(&format!("use {path}::{list};"));
        }
        let items = self.out.finish();
        if !items.is_empty() {
            head.gap();
        }
        Import { source: head.finish() + &items, warnings: self.warnings }
    }
}
