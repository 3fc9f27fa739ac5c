//! Prints what the compiler made of an imported block, for `check.py`.

use layout_core::Layout;
use layout_core::layout::{FieldLayout, Kind, Type};

/// The name and the first bit of each element, or of the field itself if it is no array.
fn elements(field: &FieldLayout) -> Vec<(String, u64)> {
    match field.ty {
        Type::Array { len, .. } => (0..len as u64)
            .map(|index| (format!("{}[{index}]", field.name), field.bit_offset + index * field.stride))
            .collect(),
        _ => vec![(field.name.to_owned(), field.bit_offset)],
    }
}

/// A line for each register: its path, address, width and reset value, then `name:offset:width` for each field.
pub fn list(path: &str, base: u64, block: &Layout) {
    for register in block.fields {
        for (name, bit) in elements(register) {
            let (path, address, inner) = (format!("{path}.{name}"), base + bit / 8, register.ty.leaf().layout());
            if let Some(cluster @ Layout { kind: Kind::Registers { .. }, .. }) = inner {
                list(&path, address, cluster);
                continue;
            }
            let own = register.default.and_then(|value| value.number(0)).map(|value| value as u128);
            print!("{path} {address} {} {}", register.bit_width, own.or(inner.map(|word| word.default)).unwrap_or(0));
            for field in inner.map_or(&[][..], |word| word.fields) {
                elements(field).iter().for_each(|(name, bit)| print!(" {name}:{bit}:{}", field.bit_width));
            }
            println!();
        }
    }
}
