//! A model under the names that `c_name` gives.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Model, Type};

impl Model {
    /// Every name that `c_name` gives.
    pub(crate) fn c_names(&self) -> impl Iterator<Item = &String> {
        self.types.values().flat_map(|own| {
            let fields = own.fields.iter().filter_map(|field| field.c_name.as_ref());
            own.c_name.iter().chain(fields).chain(own.c_values.values())
        })
    }

    /// The same types, with each `c_name` in place of the Rust name. Of two types that want one name, the first gets it.
    pub(crate) fn in_c(&self) -> Cow<'_, Self> {
        if self.c_names().next().is_none() {
            return Cow::Borrowed(self);
        }
        let mut taken: HashSet<&String> = self.types.keys().collect();
        let renames: HashMap<&String, &String> = (self.types.iter())
            .filter_map(|(name, own)| Some((name, own.c_name.as_ref().filter(|c_name| taken.insert(c_name))?)))
            .collect();
        let renamed = |name: &String| (*renames.get(name).unwrap_or(&name)).clone();
        let mut types = BTreeMap::new();
        for (name, own) in &self.types {
            let mut own = own.clone();
            for field in &mut own.fields {
                field.name = field.c_name.clone().unwrap_or_else(|| field.name.clone());
            }
            let uses = own.fields.iter_mut().map(|field| &mut field.ty).chain(&mut own.aliased);
            uses.filter_map(Type::name_mut).for_each(|inner| *inner = renamed(inner));
            for (value, _) in &mut own.values {
                *value = own.c_values.get(value).unwrap_or(value).clone();
            }
            types.insert(renamed(name), own);
        }
        Cow::Owned(Self {
            types,
            language: self.language,
            target: self.target.clone(),
            warnings: self.warnings.clone(),
            unseen: self.unseen.clone(),
        })
    }
}
