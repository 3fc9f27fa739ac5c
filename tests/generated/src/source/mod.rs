//! Writes a description as Rust.

mod getters;
mod items;
mod setters;

pub use items::items;
pub use setters::can_make;

use crate::model::{Description, Extent, Int, Item, Order, Ty};

/// A module with the items, and a `GLUE` that calls all that the derive makes of them.
pub fn module(d: &Description) -> String {
    let mut text = format!("use layout_test_generated::glue::*;\n\n{}", items(d));
    for id in 0..d.items.len() {
        text += &(getters::function(d, id) + &setters::function(d, id));
    }
    let root = Ty::Item(0);
    let (record, variable) = (record_type(d, &root, d.order), d.is_variable(&root));
    let order = if is_generic(d, &root) { format!("<{:?}Endian>", d.order) } else { String::new() };
    let (borrow, get_again) = match d.seed % 4 {
        _ if !variable => ("v", "get_0(v)"),
        0 => {
            text += &getters::mutable_root(d);
            ("&mut v", "get_mut(&v)")
        }
        _ => ("&mut v", "get_0(v.to_ref())"),
    };
    let fields = &d.record(&root).expect("a record").fields;
    let lengths = fields.iter().filter_map(|field| {
        if let Extent::Len(size) | Extent::Count(size) = &field.extent { Some(size) } else { None }
    });
    let read = Vec::from_iter(lengths.flat_map(|length| length.leaves()).map(|operand| operand.path.clone()));
    let zeroed = fields
        .iter()
        .filter(|field| matches!(field.ty, Ty::Int(_)) && field.when.is_none() && read.contains(&vec![field.id]));
    let zeros: String = zeroed.map(|field| format!("v.{} = 0; ", field.name())).collect();
    let recode = format!(
        "Some(Recode {{ fill: |b, out| {{ let mut v = {record}::decode(b)?; {zeros}Ok({record}::encode_filled(&v, out)) }}, run: |b, out| Ok({record}::encode(&{record}::decode(b)?, out)), equal: |a, b| Ok({record}::view(a)? == {record}::view(b)?) }})"
    );
    let new = format!("Some(|| <T0View{order}>::new().as_bytes().to_vec())");
    let (recode, new) = (if d.is_owned(&root) { &recode } else { "None" }, if variable { "None" } else { &new });
    text + &format!(
        "pub const GLUE: Glue = Glue {{
    seed: {},
    layout: <T0>::LAYOUT,
    view: |b| {{ {record}::view(b)?; Ok(()) }},
    get: |b| {{ let v = {record}::view(b)?; Ok((get_0(v), v.as_bytes().len())) }},
    set: |b, p, x| {{ let Ok(mut v) = {record}::view_mut(b) else {{ panic!(\"`view_mut` failed\") }}; (set_0({borrow}, p, x), {get_again}) }},
    recode: {recode},
    new: {new},
}};\n",
        d.seed
    )
}

fn int_name(int: Int) -> String {
    format!("{}{}", if int.signed { 'i' } else { 'u' }, int.width)
}

fn is_generic(d: &Description, ty: &Ty) -> bool {
    match d.item(ty) {
        Some(Item::Record(record)) => record.order.is_none() && !record.is_word(),
        Some(Item::Tagged(tagged)) => tagged.order.is_none() && !tagged.in_word,
        _ => false,
    }
}

/// The type that has a record's `view` and `decode`.
fn record_type(d: &Description, ty: &Ty, order: Order) -> String {
    let Ty::Item(id) = ty else { unreachable!("a record is an item") };
    if is_generic(d, ty) { format!("Ordered::<T{id}, {order:?}Endian>") } else { format!("<T{id}>") }
}

/// The generic parameters of a function that takes an item's generated type, and that type. `kind` is `Ref` or `Mut`.
fn signature(d: &Description, id: usize, kind: &str) -> (&'static str, String) {
    let ty = Ty::Item(id);
    let (generics, order) = if is_generic(d, &ty) { ("<E: ByteOrder>", "E") } else { ("", "") };
    let name = match () {
        () if d.is_word(&ty) || d.is_tagged_word(&ty) => format!("T{id}Bits"),
        () if d.is_variable(&ty) || d.tagged(&ty).is_some() => format!("T{id}{kind}<'_, {order}>"),
        () => format!("T{id}View<{order}>"),
    };
    (generics, name)
}
