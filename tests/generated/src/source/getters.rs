//! `get_n`, which makes a `Value` of item `n` through its getters.

use super::signature;
use crate::model::{Description, Field, Item, Record, Ty, U8};

pub fn function(d: &Description, id: usize) -> String {
    let (generics, ty) = signature(d, id, "Ref");
    let (ty, body) = match &d.items[id] {
        Item::Enum(own) => {
            let arms =
                (0..own.values.len()).map(|index| format!("T{id}::V{index} => variant({index}, Value::Nothing), "));
            let other = if own.other { format!("T{id}::Other(n) => Value::Other(n as i128)") } else { String::new() };
            (format!("T{id}"), format!("match v {{ {}{other} }}", arms.collect::<String>()))
        }
        Item::Record(own) if own.is_word() || d.is_variable(&Ty::Item(id)) => (ty, fields(d, own)),
        Item::Record(own) => (format!("&{ty}"), fields(d, own)),
        Item::Tagged(own) => {
            let (kind, unknown) = match own.in_word {
                true => ("Bits", "{ tag, bits } => unknown(tag, &bits.to_le_bytes())"),
                false => ("Ref", "{ tag, bytes } => unknown(tag as i128, bytes)"),
            };
            let arms = own.variants.iter().enumerate().map(|(index, variant)| match &variant.payload {
                Ty::Unit => format!("T{id}{kind}::V{index} => variant({index}, Value::Nothing),\n"),
                ty => format!("T{id}{kind}::V{index}(e) => variant({index}, {}),\n", value(d, ty, "e", true)),
            });
            let arms: String = arms.collect();
            (ty, format!("match v {{\n{arms}T{id}{kind}::Unknown {unknown} }}"))
        }
    };
    format!("fn get_{id}{generics}(v: {ty}) -> Value {{ {body} }}\n")
}

/// The same for the first item's `Mut`, which has getters of its own.
pub fn mutable_root(d: &Description) -> String {
    let (generics, ty) = signature(d, 0, "Mut");
    format!("fn get_mut{generics}(v: &{ty}) -> Value {{ {} }}\n", fields(d, d.record(&Ty::Item(0)).expect("a record")))
}

/// Whether an array of bytes or records is lent as a Rust array.
pub fn is_plain(d: &Description, field: &Field) -> bool {
    let in_word = |item: &Item| matches!(item, Item::Record(own) if own.is_word() && own.fields.iter().any(|one| one.id == field.id));
    field.bits.or(field.stride).is_none() && !d.items.iter().any(in_word)
}

fn fields(d: &Description, record: &Record) -> String {
    let field = |field: &Field| {
        let (call, plain) = (format!("v.{}()", field.name()), is_plain(d, field));
        let value = match field.when {
            Some(_) => {
                format!("match {call} {{ Some(e) => {}, None => Value::Nothing }}", value(d, &field.ty, "e", plain))
            }
            None => value(d, &field.ty, &call, plain),
        };
        format!("    ({}, {value}),\n", field.id)
    };
    format!("fields(&[\n{}])", d.accessors(record).into_iter().map(field).collect::<String>())
}

/// The `Value` of `got`, which a getter returned.
fn value(d: &Description, ty: &Ty, got: &str, plain: bool) -> String {
    match ty {
        Ty::Unit => "Value::Nothing".into(),
        Ty::Int(_) | Ty::Bool => format!("Value::Number({got} as i128)"),
        Ty::Item(id) if d.values(ty).is_some_and(|own| !own.other && !own.exhaustive) => {
            format!("match {got} {{ Ok(e) => get_{id}(e), Err(e) => unknown(e.value() as i128, &[]) }}")
        }
        Ty::Item(id) => format!("get_{id}({got})"),
        Ty::Bytes => format!("bytes({got})"),
        Ty::Text => format!("bytes({got}.to_bytes())"),
        Ty::Array(element, _) if plain && **element == U8 => format!("bytes({got})"),
        Ty::Array(element, _) | Ty::List(element) => format!(
            "{{ let (all, mut out) = ({got}, Vec::new()); for e in all.iter() {{ out.push({}); }} many(all.len(), out) }}",
            value(d, element, "e", true)
        ),
    }
}
