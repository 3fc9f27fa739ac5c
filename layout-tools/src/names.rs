//! Matching names across the conventions of Rust and C.

use std::collections::HashMap;

/// Turns a name into what is compared.
pub(crate) type Key = fn(&str) -> String;

/// The ways in which two fields' names may agree, strictest first.
pub(crate) const FIELD_KEYS: [Key; 3] = [str::to_owned, trimmed, folded];
/// The same for types.
pub(crate) const TYPE_KEYS: [Key; 3] = [str::to_owned, folded, without_suffix];

fn trimmed(name: &str) -> String {
    name.trim_end_matches('_').to_owned()
}

/// `Ip6Hdr`, `ip6_hdr` and `IP6_HDR` all give `ip6hdr`.
pub(crate) fn folded(name: &str) -> String {
    name.trim_start_matches("r#").chars().filter(|c| *c != '_').flat_map(char::to_lowercase).collect()
}

fn without_suffix(name: &str) -> String {
    folded(["_t", "_s", "_TypeDef"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name))
}

/// Whether the name says that the field is only there to keep room: `reserved2`, `__pad`, `sa_unused`.
pub(crate) fn keeps_room(name: &str) -> bool {
    let word = |word: &str| word.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase();
    let last = name.split('_').map(word).rfind(|word| !word.is_empty()).unwrap_or_default();
    ["reserved", "rsvd", "resv", "pad", "padding", "unused", "spare"].contains(&last.as_str())
}

/// Whether the reader named the type for its first member, as in `struct::first`, since no member has that type.
pub(crate) fn is_loose(name: &str) -> bool {
    matches!(name.split_once("::"), Some(("struct" | "enum", first)) if !first.contains("::"))
}

/// The name without the `#2` that tells it from a namesake.
pub(crate) fn unnumbered(name: &str) -> &str {
    name.rsplit_once('#').filter(|(_, number)| number.parse::<u64>().is_ok()).map_or(name, |(stem, _)| stem)
}

/// For each old name, the position of its partner among the new ones. No name has two.
pub(crate) fn pair(old: &[&str], new: &[&str], keys: &[Key]) -> Vec<Option<usize>> {
    let (mut partners, mut taken) = (vec![None; old.len()], vec![false; new.len()]);
    for key in keys {
        let mut free: HashMap<String, Vec<usize>> = HashMap::new();
        for index in (0..new.len()).rev().filter(|index| !taken[*index]) {
            free.entry(key(new[index])).or_default().push(index);
        }
        for (name, partner) in old.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            *partner = free.get_mut(&key(name)).and_then(Vec::pop).inspect(|index| taken[*index] = true);
        }
    }
    partners
}
