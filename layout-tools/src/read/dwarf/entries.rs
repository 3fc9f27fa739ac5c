//! Copies the entries that describe types out of the debug information, whichever forms they use.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use gimli::{AttributeValue, DebuggingInformationEntry, DwAte, DwTag, Dwarf, Reader, SectionId, UnitRef, UnitType};

use super::Slice;
use crate::budget::Budget;
use crate::model::{Endian, MAX_DEPTH};

/// Says which entry is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    /// An offset in `.debug_info`.
    Info(usize),
    /// An offset in `.debug_types`.
    Types(usize),
    /// The type of the unit with this signature.
    Signature(u64),
}

/// A type or a namespace, or one of a type's members, values or bounds.
#[derive(Debug)]
pub(super) struct Entry {
    pub tag: DwTag,
    pub name: Option<String>,
    pub ty: Option<Key>,
    /// The entry that this one is only a stub for.
    pub stub_for: Option<Key>,
    /// The namespace or type that it is declared in.
    pub scope: Option<Key>,
    /// The declaration that it completes, which may stand in another scope.
    pub completes: Option<Key>,
    /// Whether it is declared in a function.
    pub local: bool,
    /// Whether clang wrote it, if its unit says.
    pub by_clang: Option<bool>,
    /// Whether an array states a distance between its elements.
    pub strided: bool,
    pub size: Option<u64>,
    pub align: Option<u64>,
    pub encoding: Option<DwAte>,
    pub endian: Option<Endian>,
    pub declaration: bool,
    pub vector: bool,
    pub file_scope: bool,
    pub file: Option<Rc<PathBuf>>,
    pub line: u64,
    /// A member's byte offset, or `None` where it takes a running program to know it.
    pub offset: Option<u64>,
    pub bit_size: Option<u64>,
    /// From the record's start, as DWARF 4 has it.
    pub data_bit_offset: Option<u64>,
    /// From the highest bit of the storage unit, as DWARF 2 has it.
    pub bit_offset: Option<i64>,
    /// An enumerator's number, the length of a subrange, or the tag of a variant.
    pub value: Option<i128>,
    pub children: Vec<Entry>,
}

impl Entry {
    /// The length of its text.
    fn weight(&self) -> usize {
        self.name.as_ref().map_or(0, String::len) + self.file.as_ref().map_or(0, |file| file.as_os_str().len())
    }
}

#[derive(Default)]
pub(super) struct Entries {
    pub all: BTreeMap<Key, Entry>,
    pub signatures: HashMap<u64, Key>,
    pub address_size: Option<u64>,
    /// Whether any unit is only the skeleton of one in another file.
    pub split: bool,
    /// Whether clang wrote any unit.
    pub by_clang: bool,
    /// The names of the units that describe no type.
    pub bare_units: BTreeSet<String>,
}

impl Entries {
    /// The entry, or the one that it is a stub for.
    pub fn get(&self, key: Key) -> Option<(Key, &Entry)> {
        let direct = |key| {
            let key = if let Key::Signature(signature) = key { *self.signatures.get(&signature)? } else { key };
            Some((key, self.all.get(&key)?))
        };
        let found = direct(key)?;
        found.1.stub_for.map_or(Some(found), direct)
    }

    /// The entry's name after those of the scopes around it: `disk::Head`.
    pub fn path(&self, entry: &Entry, name: &str) -> String {
        let outer = |entry: &&Entry| {
            let declared = entry.completes.and_then(|key| self.all.get(&key)).unwrap_or(entry);
            Some(self.get(declared.scope?)?.1)
        };
        let scopes = std::iter::successors(outer(&entry), outer).take(MAX_DEPTH);
        let mut names: Vec<_> = scopes.map(|scope| scope.name.as_deref().unwrap_or("{unnamed}")).collect();
        names.extend(entry.local.then_some("{function}"));
        names.reverse();
        names.push(name);
        names.join("::")
    }
}

pub(super) fn is_record(tag: DwTag) -> bool {
    matches!(tag, gimli::DW_TAG_structure_type | gimli::DW_TAG_union_type | gimli::DW_TAG_class_type)
}

pub(super) fn is_qualifier(tag: DwTag) -> bool {
    matches!(
        tag,
        gimli::DW_TAG_const_type
            | gimli::DW_TAG_volatile_type
            | gimli::DW_TAG_restrict_type
            | gimli::DW_TAG_atomic_type
    )
}

fn is_type(tag: DwTag) -> bool {
    tag == gimli::DW_TAG_typedef || tag.static_string().is_some_and(|name| name.ends_with("_type"))
}

fn is_part(tag: DwTag) -> bool {
    use gimli::{DW_TAG_enumerator, DW_TAG_inheritance, DW_TAG_member, DW_TAG_subrange_type, DW_TAG_variant_part};
    [DW_TAG_member, DW_TAG_inheritance, DW_TAG_enumerator, DW_TAG_subrange_type, DW_TAG_variant_part].contains(&tag)
        || tag == gimli::DW_TAG_variant
}

/// What stands at one level above the entry that is being read.
#[derive(Clone, Copy)]
enum Parent {
    /// A type or a namespace.
    Scope(Key),
    /// The last part of this type, or the last of that one's, and so on for this many levels.
    Part(Key, usize),
    Other,
}

/// A variant part holds variants, and those hold members.
const MAX_PART_DEPTH: usize = 2;

pub(super) fn read(dwarf: &Dwarf<Slice<'_>>, budget: &Budget) -> gimli::Result<Entries> {
    let (mut entries, mut units, mut type_units) = (Entries::default(), dwarf.units(), dwarf.type_units());
    while let Some(header) = units.next()?.map_or_else(|| type_units.next(), |header| Ok(Some(header)))? {
        let unit = dwarf.unit(header)?;
        read_unit(unit.unit_ref(dwarf), &mut entries, budget)?;
        if budget.is_spent() {
            break;
        }
    }
    Ok(entries)
}

fn key(unit: UnitRef<'_, Slice<'_>>, offset: gimli::UnitOffset) -> Key {
    let offset = unit.header.offset().0.saturating_add(offset.0);
    if unit.header.section() == SectionId::DebugTypes { Key::Types(offset) } else { Key::Info(offset) }
}

fn read_unit(unit: UnitRef<'_, Slice<'_>>, entries: &mut Entries, budget: &Budget) -> gimli::Result<()> {
    if let UnitType::Type { type_signature, type_offset } = unit.header.type_() {
        entries.signatures.insert(type_signature.0, key(unit, type_offset));
    }
    entries.split |= unit.dwo_id.is_some();
    entries.address_size = Some(unit.header.address_size().into());
    let (mut cursor, mut files) = (unit.entries(), HashMap::new());
    let (mut parents, mut by_clang, mut is_bare) = (Vec::<Parent>::new(), None, true);
    while let Some(source) = cursor.next_dfs()?.filter(|_| !budget.is_spent()) {
        budget.steps(source.attrs().len());
        parents.truncate(usize::try_from(source.depth()).unwrap_or(0));
        if parents.is_empty() {
            let producer = source.attr_value(gimli::DW_AT_producer).and_then(|text| unit.attr_string(text).ok());
            by_clang = producer.map(|text| text.to_string_lossy().contains("clang"));
            entries.by_clang |= by_clang == Some(true);
            let assembly = Some(AttributeValue::Language(gimli::DW_LANG_Mips_Assembler));
            is_bare &= source.attr_value(gimli::DW_AT_language) != assembly;
        }
        // After link-time optimisation, a unit of code refers to the units that have its types.
        is_bare &= !is_type(source.tag()) && source.attr(gimli::DW_AT_abstract_origin).is_none();
        let (scope, holder) = match parents.last() {
            Some(Parent::Scope(key)) => (Some(*key), Some((*key, 0))),
            Some(Parent::Part(key, depth)) if *depth <= MAX_PART_DEPTH => (None, Some((*key, *depth))),
            _ => (None, None),
        };
        parents.push(match holder {
            Some((key, depth)) if is_part(source.tag()) => {
                let part = entry(unit, source)?;
                budget.steps(part.weight());
                if let Some(holder) = (0..depth).fold(entries.all.get_mut(&key), |at, _| at?.children.last_mut()) {
                    holder.children.push(part);
                }
                Parent::Part(key, depth + 1)
            }
            _ if is_type(source.tag()) || source.tag() == gimli::DW_TAG_namespace => {
                let local = parents.iter().skip(1).take(MAX_DEPTH).any(|parent| matches!(parent, Parent::Other));
                let mut entry = Entry { scope, local, by_clang, ..entry(unit, source)? };
                if let Some(index) = source.attr(gimli::DW_AT_decl_file).and_then(gimli::Attribute::udata_value) {
                    entry.file = files.entry(index).or_insert_with(|| file(unit, index).map(Rc::new)).clone();
                }
                budget.steps(entry.weight());
                entries.all.insert(key(unit, source.offset()), entry);
                Parent::Scope(key(unit, source.offset()))
            }
            _ => Parent::Other,
        });
    }
    if let Some(name) = unit.name.filter(|name| is_bare && budget.steps(name.len())) {
        entries.bare_units.insert(name.to_string_lossy().into_owned());
    }
    Ok(())
}

fn file(unit: UnitRef<'_, Slice<'_>>, index: u64) -> Option<PathBuf> {
    let header = unit.line_program.as_ref()?.header();
    let file = header.file(index)?;
    let text = |value| unit.attr_string(value).ok();
    let parts = [unit.comp_dir, file.directory(header).and_then(text), Some(text(file.path_name())?)];
    Some(parts.into_iter().flatten().map(|part| part.to_string_lossy().into_owned()).collect())
}

fn entry<'a>(unit: UnitRef<'_, Slice<'a>>, source: &DebuggingInformationEntry<Slice<'a>>) -> gimli::Result<Entry> {
    let raw = |name| source.attr_value_raw(name);
    let unsigned = |name| raw(name)?.udata_value();
    let flag = |name| matches!(raw(name), Some(AttributeValue::Flag(true)));
    let reference = |name| match raw(name) {
        None => Ok(None),
        Some(AttributeValue::UnitRef(offset)) => Ok(Some(key(unit, offset))),
        Some(AttributeValue::DebugInfoRef(offset)) => Ok(Some(Key::Info(offset.0))),
        Some(AttributeValue::DebugTypesRef(signature)) => Ok(Some(Key::Signature(signature.0))),
        Some(_) => Err(gimli::Error::UnsupportedOffset),
    };
    let name = raw(gimli::DW_AT_name).map(|name| unit.attr_string(name)).transpose()?;
    // g++ gives an array of no elements the bound -1, as an unsigned number of the target's width.
    let none = u64::MAX >> (64 - 8 * u32::from(unit.header.address_size().clamp(1, 8)));
    let bound = raw(gimli::DW_AT_upper_bound).and_then(constant);
    let first = raw(gimli::DW_AT_lower_bound).and_then(constant).unwrap_or(0);
    let len =
        bound.map(|bound| if bound == i128::from(none) { 0 } else { bound.saturating_sub(first).saturating_add(1) });
    Ok(Entry {
        tag: source.tag(),
        name: name.map(|name| name.to_string_lossy().into_owned()).filter(|name| !name.is_empty()),
        ty: reference(gimli::DW_AT_type)?,
        stub_for: reference(gimli::DW_AT_signature)?,
        scope: None,
        completes: reference(gimli::DW_AT_specification)?,
        local: false,
        by_clang: None,
        strided: raw(gimli::DW_AT_byte_stride).or_else(|| raw(gimli::DW_AT_bit_stride)).is_some(),
        size: unsigned(gimli::DW_AT_byte_size),
        align: unsigned(gimli::DW_AT_alignment),
        encoding: unsigned(gimli::DW_AT_encoding).map(|encoding| DwAte(encoding as u8)),
        endian: match unsigned(gimli::DW_AT_endianity).map(|order| gimli::DwEnd(order as u8)) {
            Some(gimli::DW_END_big) => Some(Endian::Big),
            Some(gimli::DW_END_little) => Some(Endian::Little),
            _ => None,
        },
        declaration: flag(gimli::DW_AT_declaration),
        vector: flag(gimli::DW_AT_GNU_vector),
        file_scope: source.depth() == 1,
        file: None,
        line: unsigned(gimli::DW_AT_decl_line).unwrap_or(0),
        offset: raw(gimli::DW_AT_data_member_location).map_or(Some(0), location),
        bit_size: unsigned(gimli::DW_AT_bit_size),
        data_bit_offset: unsigned(gimli::DW_AT_data_bit_offset),
        // It is negative where a packed bitfield overhangs its unit, and clang writes that unsigned.
        bit_offset: raw(gimli::DW_AT_bit_offset).and_then(constant).map(|offset| offset as i64),
        value: [gimli::DW_AT_const_value, gimli::DW_AT_count, gimli::DW_AT_discr_value]
            .into_iter()
            .find_map(raw)
            .and_then(constant)
            .or(len),
        children: Vec::new(),
    })
}

/// Compilers write a negative number as `sdata`, so the other forms are not sign-extended.
fn constant(value: AttributeValue<Slice<'_>>) -> Option<i128> {
    match value {
        AttributeValue::Sdata(number) => Some(number.into()),
        AttributeValue::Data16(number) => Some(number as i128),
        AttributeValue::Block(mut bytes) if bytes.len() == 16 => bytes.read_u128().ok().map(|number| number as i128),
        _ => value.udata_value().map(i128::from),
    }
}

/// DWARF 2 states an offset as a program that adds it to the record's address.
fn location(value: AttributeValue<Slice<'_>>) -> Option<u64> {
    let Some(gimli::Expression(mut program)) = value.exprloc_value() else { return value.udata_value() };
    let adds = program.read_u8().ok()? == gimli::DW_OP_plus_uconst.0;
    program.read_uleb128().ok().filter(|_| adds && program.is_empty())
}
