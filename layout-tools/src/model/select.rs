//! Finding types by name, and narrowing a model to some of them.

use std::collections::BTreeSet;

use super::{Definition, Field, Kind, Model, Type, Unseen};
use crate::error::{Result, bail};
use crate::names::{Key, TYPE_KEYS, unnumbered};
use crate::text::unspaced;

/// How to get the definition of a record that is only declared.
const DEFINE: &str = "include its definition, or for a C++ class build with -femit-class-debug-always (GCC) or \
                      -fstandalone-debug (clang)";

impl Model {
    /// The type of this name, and its name in the model.
    ///
    /// Failing an exact match, the other language's spelling will do: `Ip6Hdr` finds `ip6_hdr` or
    /// `ip6_hdr_t`. So will `struct ip6_hdr`, a Rust type's `c_name`, and `Ring` for the only instance of `Ring<N>`.
    ///
    /// # Errors
    ///
    /// If no type has the name, or several could be meant.
    pub fn find(&self, name: &str) -> Result<(&str, &Definition)> {
        let bare = ["struct ", "union ", "enum "].iter().find_map(|tag| name.strip_prefix(tag)).unwrap_or(name);
        if let Some((name, definition)) = self.types.get_key_value(name).or_else(|| self.types.get_key_value(bare)) {
            return Ok((name, definition));
        }
        if let Some((name, definition)) = self.types.iter().find(|(_, own)| own.c_name.as_deref() == Some(bare)) {
            return Ok((name, definition));
        }
        // An instance is found however it is spaced, and without its arguments if it is the only one.
        let stem: Key = |name| name.split_once('<').map_or(name, |(stem, _)| stem).to_owned();
        for key in TYPE_KEYS.into_iter().chain([unspaced as Key]).chain((!bare.contains('<')).then_some(stem)) {
            let wanted = key(bare);
            match self.types.iter().filter(|(own, _)| key(own) == wanted).collect::<Vec<_>>()[..] {
                [] => {}
                [(name, definition)] => return Ok((name, definition)),
                [(first, _), (second, _), ..] => {
                    bail!("`{name}` could mean `{first}` or `{second}`; write one of them")
                }
            }
        }
        if self.unseen.declared.values().any(|declared| declared == bare) {
            bail!("`{name}` is only declared; {DEFINE}");
        }
        bail!("there is no type `{name}`; {}", self.choices(bare))
    }

    /// The names that a message offers: those like `near` if there are any.
    fn choices(&self, near: &str) -> String {
        let (mut names, near) = (self.listed(), near.to_lowercase());
        if names.iter().any(|name| name.to_lowercase().contains(&near)) {
            names.retain(|name| name.to_lowercase().contains(&near));
        }
        match names.len() {
            0 => "the input has no records".into(),
            1..=8 => format!("the input has `{}`", names.join("`, `")),
            count => format!("the input has `{}` and {} more", names[..8].join("`, `"), count - 8),
        }
    }

    /// The names of the types worth a report of their own: all but typedefs and anonymous types.
    #[must_use]
    pub fn listed(&self) -> Vec<&str> {
        let listed = self.types.iter().filter(|(_, own)| !own.anonymous && own.kind != Kind::Typedef);
        listed.map(|(name, _)| name.as_str()).collect()
    }

    /// The listed types that no field of another type holds.
    #[must_use]
    pub fn outermost(&self) -> Vec<&str> {
        let inside = self.types.iter().flat_map(|(name, definition)| {
            let held = definition.fields.iter().filter_map(|field| field.ty.name());
            held.filter(move |inner| inner != name)
        });
        let held = self.closure(inside);
        self.listed().into_iter().filter(|name| !held.contains(name) || self.holds_itself(name)).collect()
    }

    fn holds_itself(&self, name: &str) -> bool {
        let definition = &self.types[name];
        (definition.variable || definition.fields.iter().any(Field::is_far))
            && definition.kind == Kind::Record
            && self.closure(definition.uses().filter_map(Type::name)).contains(name)
    }

    /// The one outermost type that has fields.
    ///
    /// # Errors
    ///
    /// If there is none, or more than one.
    pub fn only(&self) -> Result<&str> {
        match self.outermost().into_iter().filter(|name| self.types[*name].kind != Kind::Enum).collect::<Vec<_>>()[..] {
            [name] => Ok(name),
            [] => bail!("the input has no record, union or word"),
            _ => bail!("name the type with --type; {}", self.choices("")),
        }
    }

    /// The model with only these types and those that they hold.
    ///
    /// # Errors
    ///
    /// As for [`find`](Self::find).
    pub fn narrow(&self, names: &[impl AsRef<str>]) -> Result<Self> {
        let found = names.iter().map(|name| Ok(self.find(name.as_ref())?.0)).collect::<Result<Vec<_>>>()?;
        let kept = self.closure(found.into_iter());
        // A warning starts with its type's name in the source, which has no `#2`.
        let starts: Vec<_> = kept.iter().map(|name| format!("`{}`: ", unnumbered(name))).collect();
        let warnings = self.warnings.iter().filter(|warning| starts.iter().any(|start| warning.starts_with(start)));
        Ok(Self {
            language: self.language,
            target: self.target.clone(),
            warnings: warnings.cloned().collect(),
            unseen: Unseen { is_narrowed: true, ..self.unseen.clone() },
            types: kept.into_iter().map(|name| (name.to_owned(), self.types[name].clone())).collect(),
        })
    }

    /// These names, and those of all the types inside them.
    pub(crate) fn closure<'m>(&'m self, names: impl Iterator<Item = &'m str>) -> BTreeSet<&'m str> {
        let (mut pending, mut found): (Vec<_>, _) = (names.collect(), BTreeSet::new());
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                pending.extend(self.types[name].uses().filter_map(Type::name));
            }
        }
        found
    }

    /// Replaces an inferred alignment by the compiler's own.
    pub(crate) fn set_align(&mut self, name: &str, align: u64) {
        if let Some(definition) = self.types.get_mut(name).filter(|_| align.is_power_of_two()) {
            (definition.align, definition.align_inferred) = (align, false);
        }
    }
}
