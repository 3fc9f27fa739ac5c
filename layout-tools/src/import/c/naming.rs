//! Gives each type and field its Rust name.

use std::collections::{HashMap, HashSet};

use super::{Input, typedefs};
use crate::import::Warning;
use crate::import::names::{Case, Derived, FIELD, Scope};
use crate::model::{Kind, Type};

/// What the source imports or derives, and what a module that includes it would miss from the prelude.
const TAKEN: &[&str] = &[
    "Overlay",
    "List",
    "FixedStr",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Eq",
    "PartialEq",
    "Hash",
    "Ord",
    "Option",
    "Result",
    "String",
    "Vec",
    "Box",
    "From",
    "Into",
    "Iterator",
    "Send",
    "Sync",
    "Sized",
    "Drop",
];

pub(super) struct Names<'m> {
    /// A type without an entry has no item: a typedef such as `uint32_t`, or an enum that is only constants.
    pub types: HashMap<&'m str, String>,
    /// By record and position. A flattened member has none.
    pub fields: HashMap<(&'m str, usize), String>,
    named: HashSet<&'m str>,
}

impl<'m> Names<'m> {
    pub fn new(input: &Input<'m>, warnings: &mut Vec<Warning>) -> Self {
        let mut names = Self { types: HashMap::new(), fields: HashMap::new(), named: HashSet::new() };
        let (mut scope, mut order) = (Scope::without(TAKEN), input.order.clone());
        // Where names clash, the records that users ask for keep theirs.
        order.sort_by_key(|name| (input.get(name).anonymous, input.get(name).kind == Kind::Typedef));
        order.into_iter().for_each(|name| names.name_type(input, name, &mut scope, warnings));
        input.order.iter().for_each(|name| names.name_fields(input, name, warnings));
        names
    }

    fn name_type(&mut self, input: &Input<'m>, name: &'m str, scope: &mut Scope, warnings: &mut Vec<Warning>) {
        let own = input.get(name);
        let derived: Derived = match own.kind {
            Kind::Typedef if !typedefs::has_alias(input, name) => return,
            _ if input.is_constants(name) => return,
            Kind::Typedef | Kind::Enum => &[],
            _ if input.tail(name).is_some() => &[("", "Ref"), ("", "Mut")],
            _ => &[("", "View")],
        };
        let full = if own.anonymous { describe(input, name) } else { name.to_owned() };
        let short = full.strip_suffix("_t").filter(|_| !own.anonymous).unwrap_or(&full);
        let behind =
            own.aliased.as_ref().and_then(|ty| if let Type::Named(to) = ty { self.types.get(&**to) } else { None });
        // `typedef struct foo foo_t` adds no name.
        if behind == Some(&Case::Camel.of(short)) {
            return;
        }
        let claimed =
            scope.claim(if scope.is_free(short, Case::Camel, derived) { short } else { &full }, Case::Camel, derived);
        if claimed.clashed && !own.anonymous {
            warnings.push(Warning::new(name, &format!("its Rust name is taken, so it is `{}`", claimed.ident)));
        }
        self.types.insert(name, claimed.ident);
    }

    /// Names the fields of a record together with those that it lifts, since they share its accessors.
    fn name_fields(&mut self, input: &Input<'m>, name: &'m str, warnings: &mut Vec<Warning>) {
        if !self.named.insert(name) {
            return;
        }
        let (mut scope, mut pending) = (Scope::default(), Vec::new());
        self.gather(input, name, &mut scope, &mut pending, warnings);
        let c_name = |(owner, index): (&str, usize)| input.get(owner).fields[index].name.as_str();
        // `pad` keeps its name beside `__pad`.
        pending.sort_by_key(|key| Case::Snake.of(c_name(*key)) != c_name(*key));
        for key in pending {
            let is_base = c_name(key).is_empty();
            let claimed = scope.claim(if is_base { "base" } else { c_name(key) }, Case::Snake, FIELD);
            let ident = &claimed.ident;
            if is_base {
                let message = format!("an unnamed member cannot be flattened, so it is the field `{ident}`");
                warnings.push(Warning::new(name, &message));
            } else if claimed.clashed {
                let message = format!("its Rust name, or that of an accessor, is taken, so it is `{ident}`");
                warnings.push(Warning::new(&format!("{}.{}", path(name), c_name(key)), &message));
            }
            self.fields.insert(key, claimed.ident);
        }
    }

    fn gather(
        &mut self,
        input: &Input<'m>,
        name: &'m str,
        scope: &mut Scope,
        pending: &mut Vec<(&'m str, usize)>,
        warnings: &mut Vec<Warning>,
    ) {
        for index in 0..input.get(name).fields.len() {
            match lifted(input, name, index) {
                Some(inner) if input.get(inner).anonymous && self.named.insert(inner) => {
                    self.gather(input, inner, scope, pending, warnings);
                }
                // A base class has its names already.
                Some(inner) => {
                    self.name_fields(input, inner, warnings);
                    let all = self.accessors(input, inner);
                    if all.iter().all(|name| scope.is_free(name, Case::Snake, FIELD)) {
                        all.iter().for_each(|name| drop(scope.claim(name, Case::Snake, FIELD)));
                    } else {
                        pending.push((name, index));
                    }
                }
                None => pending.push((name, index)),
            }
        }
    }

    fn accessors(&self, input: &Input<'m>, name: &'m str) -> Vec<String> {
        let of_field = |index: usize| match self.fields.get(&(name, index)) {
            Some(ident) => vec![ident.trim_start_matches("r#").to_owned()],
            None => lifted(input, name, index).map(|inner| self.accessors(input, inner)).unwrap_or_default(),
        };
        (0..input.get(name).fields.len()).flat_map(of_field).collect()
    }
}

/// The record or union that the field is, if the field is an anonymous member.
pub(super) fn lifted<'m>(input: &Input<'m>, name: &str, index: usize) -> Option<&'m str> {
    let field = Some(&input.get(name).fields[index]).filter(|field| field.name.is_empty())?;
    let Type::Named(inner) = input.model.resolve(&field.ty) else { return None };
    (input.get(inner).kind != Kind::Enum).then_some(inner)
}

/// How C reaches the type: `ifreq::0::ifr_ifru` is `ifreq.ifr_ifru`.
pub(super) fn path(name: &str) -> String {
    name.split("::").filter(|part| !is_position(part)).collect::<Vec<_>>().join(".")
}

fn is_position(part: &str) -> bool {
    part.starts_with(|c: char| c.is_ascii_digit())
}

/// `ifreq::ifr_ifru` keeps its words. `iphdr::0` is called after its first field: `iphdr saddr union`.
fn describe(input: &Input<'_>, name: &str) -> String {
    let parts = name.split("::").filter(|part| !is_position(part));
    let mut words: Vec<_> = parts.map(|part| part.strip_suffix("_t").unwrap_or(part)).collect();
    if name.rsplit("::").next().is_some_and(is_position) {
        let mut members = std::iter::successors(Some(name), |outer| {
            input.get(outer).fields.first().and_then(|_| lifted(input, outer, 0))
        });
        let first = |inner: &str| input.get(inner).fields.first().map(|field| field.name.as_str());
        words.extend(members.find_map(|inner| first(inner).filter(|name| !name.is_empty())));
        words.push(if input.get(name).is_union() { "union" } else { "struct" });
    }
    words.join("_")
}
