//! What the name of a typedef says, and whether it is worth keeping.

use super::Input;
use crate::model::{Endian, Type};

/// Whether the name only states a width, as `uint32_t`, `__u8` and `__be16` do.
fn states_width(name: &str) -> bool {
    let name = name.trim_start_matches('_');
    let name = name.strip_suffix("_t").unwrap_or(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem != name && ["u", "s", "i", "int", "uint", "u_int", "be", "le"].contains(&stem)
}

pub(super) fn is_pointer_sized(name: &str) -> bool {
    ["size_t", "ssize_t", "ptrdiff_t", "intptr_t", "uintptr_t"].contains(&name)
}

/// Whether a typedef is worth a `type` of its own. One of `void`, a function or an incomplete type is not.
pub(super) fn has_alias(input: &Input<'_>, name: &str) -> bool {
    let own = input.get(name);
    let Some(behind) = own.aliased.as_ref().map(|ty| input.model.resolve(ty)) else { return false };
    match behind {
        Type::Int { .. } => !states_width(name) && !is_pointer_sized(name),
        _ => own.bits != 0 || matches!(behind, Type::Named(_)),
    }
}

/// The order that a typedef such as `__le32` states, even where it is the target's own.
pub(super) fn stated_order(input: &Input<'_>, ty: &Type) -> Option<Endian> {
    let mut chain = std::iter::successors(ty.name(), |name| input.get(name).aliased.as_ref()?.name());
    chain.find_map(|name| match name {
        "__be16" | "__be32" | "__be64" => Some(Endian::Big),
        "__le16" | "__le32" | "__le64" => Some(Endian::Little),
        _ => None,
    })
}
