//! `svd-parser` refuses a whole file for one bad element. This finds each, and mends or removes it in the text.

use std::ops::Range;

use roxmltree::Node;
use svd_parser::elementext::ElementExt;
use svd_parser::{Config, Parse, SVDErrorAt, ValidateLevel, svd};

use super::Log;
use super::log::WHOLE_FILE;
use super::tree::MOST_COPIES;

pub(super) struct Edit {
    pub range: Range<usize>,
    pub replacement: String,
}

/// The elements that a warning's name is made of.
const PARTS: &[&str] = &["peripheral", "cluster", "register", "field", "enumeratedValue", "interrupt"];

/// The elements that hold a list of parts.
const LISTS: &[&str] = &["peripherals", "registers", "fields"];

/// The words that files spell in a case of their own.
const WORDS: &[&str] = &[
    "read-only",
    "write-only",
    "read-write",
    "writeOnce",
    "read-writeOnce",
    "oneToClear",
    "oneToSet",
    "oneToToggle",
    "zeroToClear",
    "zeroToSet",
    "zeroToToggle",
    "clear",
    "set",
    "modify",
    "modifyExternal",
    "read",
    "write",
];

/// The later stages have rules of their own, and mend what `svd-parser` would refuse.
pub(super) fn config() -> Config {
    Config::default().validate_level(ValidateLevel::Disabled)
}

/// `UART0.STATUS.BUSY`, for the part that the node is or is in.
fn part(node: Node<'_, '_>) -> String {
    let parts = node.ancestors().filter(|node| PARTS.contains(&node.tag_name().name()));
    let name =
        |node: Node<'_, '_>| node.get_child_text("name").unwrap_or_else(|_| format!("<{}>", node.tag_name().name()));
    let mut names: Vec<String> = parts.map(name).collect();
    names.reverse();
    if names.is_empty() { WHOLE_FILE.to_owned() } else { names.join(".") }
}

fn text<'a>(node: Node<'a, '_>) -> &'a str {
    node.text().unwrap_or_default().trim()
}

pub(super) fn remove(node: Node<'_, '_>) -> Edit {
    Edit { range: node.range(), replacement: String::new() }
}

pub(super) fn rewrite(node: Node<'_, '_>, text: &str) -> Edit {
    let (tag, text) = (node.tag_name().name(), text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
    Edit { range: node.range(), replacement: format!("<{tag}>{text}</{tag}>") }
}

fn append(node: Node<'_, '_>, elements: &str) -> Edit {
    Edit { range: node.range().end..node.range().end, replacement: elements.to_owned() }
}

/// What `svd-parser` would take without a word, but misread, panic on, or run out of memory for.
pub(super) fn hazards(device: Node<'_, '_>, log: &mut Log) -> Vec<Edit> {
    let mut edits = Vec::new();
    for node in device.descendants().filter(Node::is_element) {
        let (tag, parent) = (node.tag_name().name(), node.parent().unwrap_or(node));
        let numbers = || text(node).split(['[', ':', ']', '-']).filter_map(|number| number.parse::<u64>().ok());
        let is_huge = match tag {
            "bitRange" => numbers().any(|bit| bit >= u32::MAX.into()),
            "msb" => u32::parse(&node, &()) == Ok(u32::MAX),
            "dimIndex" => numbers().max().zip(numbers().min()).is_some_and(|(last, first)| last - first > MOST_COPIES),
            _ => false,
        };
        if is_huge {
            log.warn(&part(node), format!("its <{tag}> `{}` is too large; left out", text(node)));
            edits.push(remove(parent));
        } else if let Some(fault) = misplacement(node) {
            log.warn(&part(node), format!("{fault}; left out"));
            edits.push(remove(node));
        } else if tag == "writeConstraint" && node.first_element_child().is_none() {
            log.warn(&part(node), "its <writeConstraint> holds no element, and is ignored");
            edits.push(remove(node));
        } else if tag == "value" && is_pattern(text(node)) {
            log.warn(&part(node), format!("`{}` stands for several numbers; only the lowest is named", text(node)));
        } else if tag == "dim" && parent.get_child("dimIncrement").is_none() {
            log.warn(&part(node), "has <dim> but no <dimIncrement>; only the first element is imported");
        }
    }
    edits
}

/// Why `svd-parser` would not look at a part where it stands. It refuses any stranger in a list of parts by itself.
fn misplacement(node: Node<'_, '_>) -> Option<String> {
    let (tag, parent) = (node.tag_name().name(), node.parent_element()?);
    let homes: &[&str] = match tag {
        "peripheral" => &["peripherals"],
        "register" | "cluster" => &["registers", "cluster"],
        "field" => &["fields"],
        "enumeratedValues" => &["field"],
        "enumeratedValue" => &["enumeratedValues"],
        "peripherals" => &["device"],
        "registers" => &["peripheral"],
        "fields" => &["register"],
        _ => return None,
    };
    // One vendor's header settings use the same tags for plain text.
    node.first_element_child()?;
    let around = parent.tag_name().name();
    if node.ancestors().any(|outer| outer.has_tag_name("vendorExtensions")) {
        None
    } else if LISTS.contains(&tag) && node.prev_siblings().skip(1).any(|earlier| earlier.has_tag_name(tag)) {
        Some(format!("has a second <{tag}>, which is not read"))
    } else if homes.contains(&around) || LISTS.contains(&around) {
        None
    } else {
        Some(format!("<{tag}> stands in <{around}>, but belongs in <{}>", homes[0]))
    }
}

fn is_pattern(value: &str) -> bool {
    value.strip_prefix('#').or(value.strip_prefix("0b")).is_some_and(|digits| digits.contains(['x', 'X']))
}

/// Edits for the innermost elements that `svd-parser` refuses.
pub(super) fn faults(node: Node<'_, '_>, log: &mut Log) -> Vec<Edit> {
    let mut edits = Vec::new();
    for child in node.children().filter(Node::is_element) {
        let tag = child.tag_name().name();
        if LISTS.contains(&tag) {
            edits.extend(faults(child, log));
        } else if let Some(cause) = refusal(child) {
            // The position of an element matters too much to do without, but a detail of it does not.
            let has_parts = PARTS.contains(&tag) || tag == "enumeratedValues";
            let inner = if has_parts { faults(child, log) } else { Vec::new() };
            if inner.is_empty() { edits.push(mend(child, &cause, log)) } else { edits.extend(inner) }
        }
    }
    edits
}

fn refusal(node: Node<'_, '_>) -> Option<String> {
    fn of<T: Parse<Error = SVDErrorAt, Config = Config>>(node: Node<'_, '_>) -> Option<SVDErrorAt> {
        T::parse(&node, &config()).err()
    }
    let cause = match (node.parent_element()?.tag_name().name(), node.tag_name().name()) {
        ("peripherals", _) => of::<svd::Peripheral>(node),
        ("registers", _) | (_, "register" | "cluster") => of::<svd::RegisterCluster>(node),
        ("fields", _) => of::<svd::Field>(node),
        (_, "enumeratedValues") => of::<svd::EnumeratedValues>(node),
        (_, "usage") => of::<svd::Usage>(node),
        ("enumeratedValues", "name" | "headerEnumName") => None,
        ("enumeratedValues", _) => of::<svd::EnumeratedValue>(node),
        (_, "access") => of::<svd::Access>(node),
        (_, "addressBlock") => of::<svd::AddressBlock>(node),
        (_, "cpu") => of::<svd::Cpu>(node),
        (_, "dataType") => of::<svd::DataType>(node),
        (_, "dimArrayIndex") => of::<svd::DimArrayIndex>(node),
        (_, "interrupt") => of::<svd::Interrupt>(node),
        (_, "modifiedWriteValues") => of::<svd::ModifiedWriteValues>(node),
        (_, "protection") => of::<svd::Protection>(node),
        (_, "readAction") => of::<svd::ReadAction>(node),
        (_, "writeConstraint") => of::<svd::WriteConstraint>(node),
        (_, "resetValue" | "resetMask") => u64::parse(&node, &()).err(),
        (_, "size" | "width" | "addressUnitBits") => u32::parse(&node, &()).err(),
        _ => None,
    };
    cause.map(|cause| cause.to_string())
}

fn mend(node: Node<'_, '_>, cause: &str, log: &mut Log) -> Edit {
    let (tag, written) = (node.tag_name().name(), text(node));
    let (message, edit) = if PARTS.contains(&tag) {
        mend_part(node).unwrap_or_else(|| (format!("{}; left out", explain(node, cause)), remove(node)))
    } else if let Some(word) = WORDS.iter().find(|word| **word != written && word.eq_ignore_ascii_case(written)) {
        (format!("its <{tag}> `{written}` is read as `{word}`"), rewrite(node, word))
    } else if let ("access", "read" | "write") = (tag, written) {
        (format!("its <access> `{written}` is read as `{written}-only`"), rewrite(node, &format!("{written}-only")))
    } else if tag == "readAction" {
        // To take a read for harmless is the dangerous guess.
        (format!("its <readAction> `{written}` is read as `modify`"), rewrite(node, "modify"))
    } else if tag == "cpu" {
        // All that an import uses of it has been read from the text, so nothing is lost.
        (String::new(), remove(node))
    } else if !written.is_empty() {
        (format!("its <{tag}> cannot be `{written}`, and is ignored"), remove(node))
    } else {
        (format!("its <{tag}> cannot be read ({cause}), and is ignored"), remove(node))
    };
    if !message.is_empty() {
        log.warn(&part(node), message);
    }
    edit
}

/// What is wrong with a part, in the file's terms where `svd-parser`'s leave out the element at fault.
fn explain(node: Node<'_, '_>, cause: &str) -> String {
    let numbers =
        ["baseAddress", "addressOffset", "bitOffset", "bitWidth", "lsb", "msb", "dim", "dimIncrement", "value"];
    let mut children = numbers.iter().filter_map(|tag| node.get_child(tag));
    if let Some(child) = children.find(|child| u64::parse(child, &()).is_err()) {
        format!("its <{}> `{}` is no number", child.tag_name().name(), text(child))
    } else if node.has_tag_name("field") && svd::BitRange::parse(&node, &config()).is_err() {
        "has no valid <bitRange>, <bitOffset>, or <lsb> and <msb>".to_owned()
    } else {
        format!("cannot be read ({cause})")
    }
}

/// The message is empty where the schema allows what `svd-parser` does not.
fn mend_part(node: Node<'_, '_>) -> Option<(String, Edit)> {
    let name = node.get_child("name").filter(|name| !text(*name).is_empty())?;
    if node.get_child("dimIncrement").is_some() && !text(name).contains("%s") {
        let message = "has <dim>, but no `%s` in its name; imported as an array";
        return Some((message.to_owned(), rewrite(name, &format!("{}[%s]", text(name)))));
    }
    if let (Some(offset), None) = (node.get_child("bitOffset"), node.get_child("bitWidth")) {
        // A width of 0 is replaced by that of the field that this one derives from.
        let width = u8::from(!node.has_attribute("derivedFrom"));
        return Some((String::new(), append(offset, &format!("<bitWidth>{width}</bitWidth>"))));
    }
    let range = node.get_child("bitRange")?;
    let bits = text(range).trim_matches(['[', ']']).split(':').map(|bit| bit.trim().parse::<u16>().ok());
    let bits = bits.collect::<Option<Vec<_>>>().filter(|bits| bits.len() <= 2)?;
    let mended = format!("[{}:{}]", bits.iter().max()?, bits.iter().min()?);
    let message = format!("its <bitRange> `{}` is read as `{mended}`", text(range));
    (range.text() != Some(&mended)).then(|| (message, rewrite(range, &mended)))
}
