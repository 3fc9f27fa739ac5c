//! Respells what XML and the schema allow, and `svd-parser` would misread or refuse. None of it is a fault.

use roxmltree::Node;

use super::mend::{Edit, remove, rewrite};

/// The elements that hold a number.
const NUMBERS: &[&str] = &[
    "addressOffset",
    "addressUnitBits",
    "baseAddress",
    "bitOffset",
    "bitWidth",
    "dim",
    "dimIncrement",
    "lsb",
    "maximum",
    "minimum",
    "msb",
    "offset",
    "resetMask",
    "resetValue",
    "size",
    "value",
    "width",
];

pub(super) fn edits(device: Node<'_, '_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for leaf in device.descendants().filter(|node| node.is_element() && node.first_element_child().is_none()) {
        // `svd-parser` reads only up to a comment or a processing instruction.
        if leaf.children().any(|child| !child.is_text()) {
            edits.extend(leaf.children().filter(|child| !child.is_text()).map(remove));
        } else if NUMBERS.contains(&leaf.tag_name().name()) {
            edits.extend(leaf.text().and_then(plain).map(|number| rewrite(leaf, &number)));
        }
    }
    edits
}

/// The number without its `+` and its scale, if it has either. Each of `k`, `m`, `g` and `t` is 1,024 of the last.
fn plain(written: &str) -> Option<String> {
    let written = written.trim().to_ascii_lowercase();
    let unsigned = written.strip_prefix('+').filter(|rest| !rest.starts_with('+'));
    let text = unsigned.unwrap_or(&written);
    let scales = [('k', 10), ('m', 20), ('g', 30), ('t', 40)];
    let Some((digits, power)) = scales.iter().find_map(|(scale, power)| Some((text.strip_suffix(*scale)?, power)))
    else {
        return unsigned.map(str::to_owned);
    };
    let radixes = [("0x", 16), ("#", 2), ("0b", 2), ("", 10)];
    let (digits, radix) = radixes.iter().find_map(|(mark, radix)| Some((digits.strip_prefix(mark)?, *radix)))?;
    Some(u64::from_str_radix(digits, radix).ok()?.checked_mul(1 << power)?.to_string())
}
