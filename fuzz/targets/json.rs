//! Changes a lock file one key at a time, to values that the format allows there.

use fastrand::Rng;
use serde_json::{Map, Value, json};

const TYPE_KEYS: &str = "kind type size bits align endian abi msb0 signed indexed variable padded_to \
    target_dependent anonymous default name c_name";
const FIELD_KEYS: &str = "name c_name type type type consts run run_align offset bit bits stride span pieces endian alias \
    flatten reserved access default magic len count ends when tag tags";
const PLAIN_TYPES: &str = "u0 u1 u8 i8 u16 u32 i64 u128 f16 f32 f64 f128 bool char(i8) usize(64) pointer(32) ipv4 ipv6 \
    str(0) str(4) opaque(0) opaque(3) unit bytes cstr";

pub fn mutate(text: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let mut lock: Value = serde_json::from_slice(text).ok()?;
    if rng.u8(..32) == 0 {
        *lock.get_mut("language")? = word("c rust", rng).into();
    }
    let types = lock.get_mut("types")?.as_array_mut()?;
    let (type_names, index) = (names(types), rng.choice(0..types.len())?);
    if rng.u8(..8) == 0 {
        // Small files run faster.
        types.remove(index);
        return serde_json::to_vec(&lock).ok();
    }
    let own = types[index].as_object_mut()?;
    let list = if own.contains_key("values") { "values" } else { "fields" };
    match own.get_mut(list).and_then(Value::as_array_mut).filter(|parts| !parts.is_empty() && rng.u8(..4) != 0) {
        None => change(own, word(TYPE_KEYS, rng), &type_names, &type_names, rng),
        Some(parts) => {
            let (part_names, index) = (names(parts), rng.usize(..parts.len()));
            let keys = if list == "values" { "name value c_name" } else { FIELD_KEYS };
            match rng.u8(..8) {
                0 => drop(parts.remove(index)),
                1 => parts.insert(rng.usize(..=parts.len()), parts[index].clone()),
                _ => change(parts[index].as_object_mut()?, word(keys, rng), &type_names, &part_names, rng),
            }
        }
    }
    serde_json::to_vec(&lock).ok()
}

fn names(objects: &[Value]) -> Vec<String> {
    objects.iter().map(|object| object["name"].as_str().unwrap_or_default().to_owned()).collect()
}

fn word<'a>(words: &'a str, rng: &mut Rng) -> &'a str {
    rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap_or_default()
}

fn change(object: &mut Map<String, Value>, key: &str, types: &[String], names: &[String], rng: &mut Rng) {
    if rng.u8(..4) == 0 && object.remove(key).is_some() {
        return;
    }
    let value = match key {
        "name" | "c_name" | "tag" => json!(rng.choice(names).filter(|_| rng.bool()).map_or("", String::as_str)),
        "kind" => json!(word("record union word enum tagged registers newtype typedef", rng)),
        "endian" => json!(word("little big", rng)),
        "abi" => json!(word("c sysv i386", rng)),
        "access" => json!(word("ro wo w1c", rng)),
        "ends" => json!(word("rest own", rng)),
        "type" => json!(spelled(types, rng)),
        "len" | "count" | "when" => expression(names, rng),
        "pieces" | "tags" => (0..rng.u8(1..3)).map(|_| json!([number(rng), number(rng)])).collect(),
        "default" | "magic" | "value" if rng.bool() => {
            json!(rng.choice([i128::MIN, -1, i128::MAX]).map(|n| n.to_string()))
        }
        "msb0" | "signed" | "indexed" | "variable" | "target_dependent" | "anonymous" | "alias" | "flatten"
        | "reserved" => json!(true),
        _ => json!(number(rng)),
    };
    // A new type is seldom as wide as the old one.
    if key == "type" && object.contains_key("offset") && rng.bool() {
        object.insert("bits".into(), json!(rng.choice([0, 8, 16, 32, 64])));
    }
    object.insert(key.into(), value);
}

fn number(rng: &mut Rng) -> u64 {
    match rng.u8(..4) {
        0 => rng.u64(..3),
        1 => rng.u64(..130),
        2 => 1 << rng.u8(..8),
        _ => (1 << rng.u8(..64)) - rng.u64(..2),
    }
}

fn spelled(types: &[String], rng: &mut Rng) -> String {
    match rng.u8(..8) {
        0 | 1 => format!("[{}; {}]", spelled(types, rng), number(rng)),
        2 if rng.bool() => format!("[{}; _]", spelled(types, rng)),
        2 => format!("list({})", spelled(types, rng)),
        3..=5 => format!("@{}", rng.choice(types).map_or("", String::as_str)),
        _ => word(PLAIN_TYPES, rng).into(),
    }
}

fn expression(names: &[String], rng: &mut Rng) -> Value {
    match rng.u8(..8) {
        0 | 1 => json!([word("+ - * / % << >> & == < && ||", rng), expression(names, rng), expression(names, rng)]),
        2 if rng.bool() => json!(["if", expression(names, rng), expression(names, rng), number(rng)]),
        2..=4 => json!(number(rng)),
        _ => json!(format!("{}{}", rng.choice(names).map_or("", String::as_str), word("  [0] [1] .len", rng))),
    }
}
