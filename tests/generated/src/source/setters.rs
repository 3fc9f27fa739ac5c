//! `set_n`, which follows the path `p` into item `n`, gives the input `x` to the setter there, and says if it succeeded.

use super::getters::is_plain;
use super::{int_name, record_type, signature};
use crate::model::{Description, Field, Form, Item, Order, Record, Setter, Tagged, Ty, U8};

pub fn function(d: &Description, id: usize) -> String {
    let (generics, ty) = signature(d, id, "Mut");
    let (ty, body) = match &d.items[id] {
        Item::Enum(own) => {
            let arms = own.values.iter().enumerate().map(|(index, value)| format!("{value} => T{id}::V{index}, "));
            let other = if own.other { format!("T{id}::Other(n as _)") } else { "unreachable!()".into() };
            return format!(
                "fn make_{id}(n: i128) -> T{id} {{ match n {{ {}_ => {other} }} }}\n",
                arms.collect::<String>()
            );
        }
        Item::Record(own) => (format!("&mut {ty}"), fields(d, id, own)),
        Item::Tagged(own) if own.in_word => {
            let arms = own.variants.iter().enumerate().map(|(index, variant)| match variant.payload {
                Ty::Unit => format!("{index} => {ty}::V{index}, "),
                _ => format!("{index} => {ty}::V{index}(Word::from_bits(x.numbers[0] as _)), "),
            });
            let arms: String = arms.collect();
            return format!("fn make_{id}(x: &Input) -> {ty} {{ match x.variant {{ {arms}_ => unreachable!() }} }}\n");
        }
        Item::Tagged(own) => {
            let payloads = own.variants.iter().enumerate().filter(|(_, variant)| variant.payload != Ty::Unit);
            let arms = payloads.map(|(index, variant)| {
                format!("T{id}Mut::V{index}(e) => {},\n", lent(d, &variant.payload, "e", true))
            });
            (ty, format!("match v {{\n{}_ => unreachable!() }}", arms.collect::<String>()))
        }
    };
    format!("fn set_{id}{generics}(v: {ty}, p: &[usize], x: &Input) -> bool {{ {body} }}\n")
}

fn fields(d: &Description, id: usize, record: &Record) -> String {
    let whole = match record.form {
        Form::Word { .. } => format!("*v = T{id}Bits::from_bits(x.numbers[0] as _); return true"),
        _ => "unreachable!()".into(),
    };
    let has_with = !d.is_variable(&Ty::Item(id));
    let arms = d.accessors(record).into_iter().map(|one| format!("    {} => {},\n", one.id, field(d, one, has_with)));
    format!(
        "let [id, p @ ..] = p else {{ {whole} }}; match *id {{\n{}    _ => unreachable!() }}",
        arms.collect::<String>()
    )
}

fn field(d: &Description, field: &Field, has_with: bool) -> String {
    let (name, ty) = (field.name(), &field.ty);
    let set = |value: &str| match field.setter {
        Setter::Try => format!("v.try_set_{name}({value}).is_ok()"),
        Setter::With if has_with => format!("{{ *v = v.with_{name}({value}); true }}"),
        _ => format!("{{ v.set_{name}({value}); true }}"),
    };
    let borrowed = format!("v.{name}_mut(){}", if field.when.is_some() { ".unwrap()" } else { "" });
    let inside = || lent(d, ty, &borrowed, is_plain(d, field));
    let whole = match (ty, d.tagged(ty)) {
        (Ty::Item(id), Some(union)) if union.in_word => return set(&format!("make_{id}(x)")),
        (Ty::Item(id), Some(union)) if d.is_owned(ty) => format!("v.set_{name}({}).is_ok()", variant(d, *id, union)),
        (_, Some(_)) => return inside(),
        _ if d.varies(field) => return inside(),
        _ if d.is_number(ty) => return set(&number(ty, "0")),
        (Ty::Item(id), _) if d.is_word(ty) => {
            return format!("{{ let mut w = v.{name}(); set_{id}(&mut w, p, x) && {} }}", set("w"));
        }
        // An instance has no `from_bytes`.
        _ if d.record(ty).is_some_and(|own| own.fields.iter().any(|one| one.parameter.is_some())) => {
            set(&format!("{{ let mut w = *v.{name}(); w.as_bytes_mut().copy_from_slice(&x.bytes); w }}"))
        }
        (Ty::Item(id), _) => set(&format!("T{id}View::from_bytes(x.bytes[..].try_into().unwrap())")),
        (Ty::Array(element, len), _) if d.is_number(element) => {
            set(&format!("[{}]", (0..*len).map(|index| number(element, &index.to_string()) + ", ").collect::<String>()))
        }
        _ => return inside(),
    };
    format!("if p.is_empty() {{ {whole} }} else {{ {} }}", inside())
}

fn number(ty: &Ty, index: &str) -> String {
    match ty {
        Ty::Int(int) => format!("x.numbers[{index}] as {}", int_name(*int)),
        Ty::Item(id) => format!("make_{id}(x.numbers[{index}])"),
        _ => format!("x.numbers[{index}] != 0"),
    }
}

/// Changes a value through `borrowed`, which is what `x_mut()` or `get_mut` gave.
fn lent(d: &Description, ty: &Ty, borrowed: &str, plain: bool) -> String {
    let is_record = |ty| d.record(ty).is_some() && !d.is_word(ty);
    let body = match ty {
        _ if d.is_number(ty) => format!("e.try_set({}).is_ok()", number(ty, "0")),
        Ty::Item(id) if d.is_word(ty) => format!("let mut w = e.get(); set_{id}(&mut w, p, x) && e.try_set(w).is_ok()"),
        Ty::Item(id) if is_record(ty) && d.is_variable(ty) => format!("set_{id}(&mut e, p, x)"),
        Ty::Item(id) => format!("set_{id}(e, p, x)"),
        Ty::Array(element, _) if plain && is_record(element) => {
            format!("let (i, p) = (p[0], &p[1..]); {}", lent(d, element, "&mut e[i]", true))
        }
        Ty::Array(element, _) if !(plain && **element == U8) && d.is_number(element) => {
            format!("e.try_set(p[0], {}).is_ok()", number(element, "0"))
        }
        Ty::Array(element, _) | Ty::List(element) if matches!(ty, Ty::List(_)) || **element != U8 => {
            format!("let (i, p) = (p[0], &p[1..]); {}", lent(d, element, "e.get_mut(i).unwrap()", true))
        }
        _ => "e[p[0]] = x.numbers[0] as u8; true".into(),
    };
    format!("{{ let mut e = {borrowed}; {body} }}")
}

/// Whether the glue can make a payload of this type from an `Input`. It reads `bytes` in big-endian order.
pub fn can_make(ty: &Ty) -> bool {
    !matches!(ty, Ty::List(_))
}

/// The owned variant that the input stands for.
fn variant(d: &Description, id: usize, union: &Tagged) -> String {
    let arms =
        union.variants.iter().enumerate().filter(|(_, variant)| can_make(&variant.payload)).map(|(index, variant)| {
            let payload = match &variant.payload {
                Ty::Unit => return format!("{index} => T{id}::V{index}, "),
                ty if d.is_number(ty) => number(ty, "0"),
                ty @ Ty::Item(inner) if d.is_word(ty) => {
                    format!("T{inner}Bits::from_bits(x.numbers[0] as _).to_fields().unwrap()")
                }
                ty @ Ty::Item(_) => format!("{}::decode(&x.bytes).unwrap()", record_type(d, ty, Order::Big)),
                Ty::Text => "CStr::from_bytes_until_nul(&x.bytes).unwrap()".into(),
                Ty::Bytes => "&x.bytes".into(),
                _ => "x.bytes[..].try_into().unwrap()".into(),
            };
            match (&variant.payload, d.record(&variant.payload).filter(|_| variant.named)) {
                (Ty::Item(inner), Some(record)) => {
                    let names: String = record.fields.iter().map(|field| field.name() + ", ").collect();
                    format!("{index} => {{ let T{inner} {{ {names} }} = {payload}; T{id}::V{index} {{ {names} }} }} ")
                }
                _ => format!("{index} => T{id}::V{index}({payload}), "),
            }
        });
    format!("match x.variant {{ {}_ => unreachable!() }}", arms.collect::<String>())
}
