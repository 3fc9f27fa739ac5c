//! The items, as a user would write them.

use super::int_name;
use crate::expr::dotted;
use crate::model::{
    At, Description, Ending, Enum, Extent, Field, Form, Item, Order, Parameter, Prefix, Record, Tagged, Ty,
};

pub fn items(d: &Description) -> String {
    let item = |(id, item): (usize, &Item)| {
        let ty = Ty::Item(id);
        let (name, copy) = (type_name(d, &ty), if d.is_variable(&ty) { "" } else { ", Copy" });
        if let Some((host, index)) = d.host(&ty) {
            let kinds = if d.is_variable(&ty) { &["", "Ref", "Mut"][..] } else { &["", "View"] };
            return kinds.iter().map(|kind| format!("use T{host}V{index}{kind} as T{id}{kind};\n")).collect();
        }
        let text = match item {
            Item::Enum(values) => enumeration(&name, values),
            Item::Record(own) => record(d, &name, own),
            Item::Tagged(union) => tagged(d, &name, union),
        };
        format!("#[derive(Overlay, Clone{copy})]\n{text}\n")
    };
    d.items.iter().enumerate().map(item).collect()
}

fn type_name(d: &Description, ty: &Ty) -> String {
    match ty {
        Ty::Unit => "()".into(),
        Ty::Int(int) => int_name(*int),
        Ty::Bool => "bool".into(),
        Ty::Item(id) => format!("T{id}{}", if d.borrows(ty) { "<'a>" } else { "" }),
        Ty::Array(element, len) => format!("[{}; {len}]", type_name(d, element)),
        Ty::Bytes => "&'a [u8]".into(),
        Ty::Text => "&'a CStr".into(),
        Ty::List(element) => format!("List<'a, {}>", type_name(d, element)),
    }
}

/// A field's type as it is written, and the declaration of any parameter in it.
fn written(d: &Description, field: &Field) -> (String, Option<String>) {
    // The members of a union must be `Copy`.
    let (name, bound) = (format!("P{}", field.id), if d.varies(field) { "" } else { ": Copy" });
    let of_type = |ty| Some(format!("{name}{bound} = {}", type_name(d, ty)));
    match (field.parameter, &field.ty) {
        (None, ty) => (type_name(d, ty), None),
        (Some(Parameter::Len), Ty::Array(element, len)) => {
            (format!("[{}; {name}]", type_name(d, element)), Some(format!("const {name}: usize = {len}")))
        }
        (_, Ty::Array(element, len)) => (format!("[{name}; {len}]"), of_type(element)),
        (_, Ty::List(element)) => (format!("List<'a, {name}>"), of_type(element)),
        (_, ty) => (name.clone(), of_type(ty)),
    }
}

/// The keys of one `#[overlay(..)]`.
#[derive(Default)]
struct Keys(Vec<String>);

impl Keys {
    fn flag(mut self, key: &str, on: bool) -> Self {
        self.0.extend(on.then(|| key.to_owned()));
        self
    }

    fn value(mut self, key: &str, value: Option<impl ToString>) -> Self {
        self.0.extend(value.map(|value| format!("{key} = {}", value.to_string())));
        self
    }

    fn text(self) -> String {
        if self.0.is_empty() { String::new() } else { format!("#[overlay({})] ", self.0.join(", ")) }
    }
}

fn order_name(order: Option<Order>) -> &'static str {
    order.map_or("generic", |order| if order == Order::Big { "big" } else { "little" })
}

fn prefix_name(prefix: Prefix) -> String {
    if let Prefix::Bytes(bytes) = prefix { format!("u{}", 8 * bytes) } else { "Leb128".into() }
}

fn byte_string(bytes: impl Iterator<Item = i128>) -> String {
    format!("b\"{}\"", bytes.map(|byte| format!("\\x{:02X}", byte & 0xFF)).collect::<String>())
}

/// Whether nothing but the key `variable` shows that the type is.
fn needs_mark(d: &Description, ty: &Ty) -> bool {
    d.record(ty).is_some() && d.is_variable(ty) && !d.borrows(ty)
}

fn enumeration(name: &str, own: &Enum) -> String {
    let keys = Keys::default().value("bits", (own.width != own.repr.width).then_some(own.width));
    let (keys, repr) = (keys.flag("exhaustive", own.exhaustive).text(), int_name(own.repr));
    let values: String = own.values.iter().enumerate().map(|(index, value)| format!("V{index} = {value}, ")).collect();
    let other = if own.other { format!("#[overlay(other)] Other({repr}) ") } else { String::new() };
    format!("{keys}#[repr({repr})]\npub enum {name} {{ {values}{other}}}\n")
}

fn record(d: &Description, name: &str, own: &Record) -> String {
    let keys = match own.form {
        Form::Word { width, msb0 } => {
            Keys::default().value("word", Some(format!("u{width}"))).flag("bit_order = msb0", msb0)
        }
        _ => Keys::default().value("endian", Some(order_name(own.order))),
    };
    let keys = keys.value("pad_to", own.pad_to).value("align", own.align).text();
    let fields: String = own.fields.iter().map(|one| field(d, one, "pub ")).collect();
    let parameters: String = own.fields.iter().filter_map(|one| Some(written(d, one).1? + ", ")).collect();
    let name = match name.strip_suffix('>') {
        _ if parameters.is_empty() => name.to_owned(),
        Some(start) => format!("{start}, {parameters}>"),
        None => format!("{name}<{parameters}>"),
    };
    format!("{keys}\npub {} {name} {{\n{fields}}}\n", if own.form == Form::Union { "union" } else { "struct" })
}

fn field(d: &Description, own: &Field, visibility: &str) -> String {
    let range = |start: usize, width: usize| format!("{start}..{}", start + width);
    let keys = Keys::default().flag("alias", own.alias && !matches!(own.at, At::Over(..)));
    let keys = match &own.at {
        At::Next => keys.value("bits", own.bits),
        At::Byte(byte) => keys.value("at", Some(byte)).value("bits", own.bits),
        At::Bit(bit) if own.bits == Some(1) => keys.value("bit", Some(bit)),
        At::Bit(bit) => keys.value("bits", own.bits.map(|width| range(*bit, width))),
        At::Pieces(pieces) => {
            let pieces: Vec<_> = pieces.iter().map(|(start, width)| range(*start, *width)).collect();
            keys.value("bits", Some(format!("[{}]", pieces.join(", "))))
        }
        At::Over(id, 0) => keys.value("alias", Some(format!("f{id}"))).value("bits", own.bits),
        At::Over(id, offset) => keys.value("alias", Some(format!("f{id} + {offset}"))).value("bits", own.bits),
    };
    let keys = match &own.extent {
        Extent::Own => keys.flag("variable", own.when.is_none() && needs_mark(d, &own.ty)),
        Extent::Len(len) => keys.value("len", Some(len)),
        Extent::Count(count) => keys.value("count", Some(count)),
        Extent::LenPrefix(prefix) => keys.value("len_prefix", Some(prefix_name(*prefix))),
        Extent::CountPrefix(prefix) => keys.value("count_prefix", Some(prefix_name(*prefix))),
        Extent::Rest => keys.flag("rest", true),
        Extent::Shrink => keys.flag("shrink", true),
    };
    let keys = match &own.ending {
        Some(Ending::Terminator(bytes)) => {
            keys.value("terminator", Some(byte_string(bytes.iter().map(|byte| (*byte).into()))))
        }
        Some(Ending::Until(bits)) => keys.value("until", Some(format!("|number| number & {bits} == 0"))),
        None => keys,
    };
    let keys = keys.flag("exact", own.exact).flag("checksum = Sum8, over = ..", own.checksum);
    let initial = own.initial.as_ref().map(|numbers| match own.ty {
        Ty::Array(..) => byte_string(numbers.iter().copied()),
        _ => numbers[0].to_string(),
    });
    let keys = keys
        .value("stride", own.stride)
        .value("align", own.align)
        .value("endian", own.order.map(|order| order_name(Some(order))))
        .flag("flatten", own.flatten)
        .value(if own.magic { "magic" } else { "default" }, initial)
        .value("tag", own.tag.as_deref().map(dotted))
        .value("when", own.when.as_ref())
        .value("require", own.rule.as_ref());
    let ty = written(d, own).0;
    format!(
        "    {}{visibility}{}: {},\n",
        keys.text(),
        own.name(),
        if own.when.is_some() { format!("Option<{ty}>") } else { ty }
    )
}

fn tagged(d: &Description, name: &str, own: &Tagged) -> String {
    let keys = Keys::default().flag("tagged", true).value("endian", (!own.in_word).then(|| order_name(own.order)));
    let mut text = format!("{}\npub enum {name} {{\n", keys.value("pad_to", own.pad_to).text());
    for (index, variant) in own.variants.iter().enumerate() {
        let tags = variant.tags.iter().map(|tags| match (own.byte_tags, *tags.start(), *tags.end()) {
            (Some(len), tag, _) => byte_string((0..len).rev().map(|byte| tag >> (8 * byte))),
            (None, first, last) if first == last => first.to_string(),
            (None, first, last) => format!("{first}..={last}"),
        });
        let tags = tags.reduce(|all, next| format!("{all} | {next}"));
        let keys = Keys::default().flag("other", tags.is_none()).value("tag", tags);
        if let Some(record) = d.record(&variant.payload).filter(|_| variant.named) {
            let keys = keys.value("endian", (record.order != own.order).then(|| order_name(record.order))).text();
            let fields: String = record.fields.iter().map(|one| format!("    {}", field(d, one, ""))).collect();
            text += &format!("    {keys}V{index} {{\n{fields}    }},\n");
            continue;
        }
        let keys = keys.flag("variable", needs_mark(d, &variant.payload)).text();
        let payload =
            if variant.payload == Ty::Unit { String::new() } else { format!("({})", type_name(d, &variant.payload)) };
        text += &format!("    {keys}V{index}{payload},\n");
    }
    text + "}\n"
}
