//! A description: the items that a user would write, with their attributes.

use std::ops::RangeInclusive;

use crate::expr::{Expr, Operand, Path};

/// Item `n` is called `Tn`, and the first is the one that is viewed.
pub struct Description {
    pub seed: u64,
    pub items: Vec<Item>,
    /// The order in which the first item is viewed, if it is generic.
    pub order: Order,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Big,
    Little,
}

pub enum Item {
    Enum(Enum),
    Record(Record),
    Tagged(Tagged),
}

/// Named values. That at index `n` is called `Vn`.
pub struct Enum {
    pub repr: Int,
    pub width: usize,
    pub values: Vec<i128>,
    pub other: bool,
    pub exhaustive: bool,
}

/// A struct, union or word.
#[derive(Default)]
pub struct Record {
    pub form: Form,
    /// `None` is `generic`, and in a word nothing.
    pub order: Option<Order>,
    pub pad_to: Option<usize>,
    pub align: Option<usize>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Form {
    #[default]
    Struct,
    Union,
    Word {
        width: usize,
        msb0: bool,
    },
}

/// A tagged union. The variant at index `n` is called `Vn`.
pub struct Tagged {
    pub order: Option<Order>,
    pub pad_to: Option<usize>,
    /// Its tags are written as byte strings of this length.
    pub byte_tags: Option<usize>,
    /// Its variants are words, and it is a field of one.
    pub in_word: bool,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    /// None for `other`.
    pub tags: Vec<RangeInclusive<i128>>,
    pub payload: Ty,
    /// The payload is a record, whose fields are written in the variant.
    pub named: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Int {
    pub width: usize,
    pub signed: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Ty {
    #[default]
    Unit,
    Int(Int),
    Bool,
    Item(usize),
    Array(Box<Ty>, usize),
    Bytes,
    Text,
    List(Box<Ty>),
}

pub const U8: Ty = Ty::Int(Int { width: 8, signed: false });

/// Field `n` is called `fn`, and no other in the description has its number.
#[derive(Clone, Default)]
pub struct Field {
    pub id: usize,
    pub ty: Ty,
    pub at: At,
    pub bits: Option<usize>,
    pub stride: Option<usize>,
    pub align: Option<usize>,
    pub order: Option<Order>,
    pub alias: bool,
    pub flatten: bool,
    pub reserved: bool,
    /// The `default`: a number, or one for each byte of an array.
    pub initial: Option<Vec<i128>>,
    pub magic: bool,
    pub rule: Option<Expr<Operand>>,
    pub extent: Extent,
    pub when: Option<Expr<Operand>>,
    pub tag: Option<Path>,
    pub setter: Setter,
    pub parameter: Option<Parameter>,
    pub exact: bool,
    pub ending: Option<Ending>,
    /// It holds the `Sum8` of its record.
    pub checksum: bool,
}

#[derive(Clone, PartialEq)]
pub enum Ending {
    /// Of bytes.
    Terminator(Vec<u8>),
    /// A list of integers ends with the first that has none of these bits.
    Until(i128),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Prefix {
    Bytes(usize),
    Leb128,
}

/// The part of a field's type that is written as a parameter `Pn` of its record, with that part as the default.
#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    /// The type, or that of its elements.
    Leaf,
    /// The length of an array.
    Len,
}

#[derive(Clone, Default, PartialEq)]
pub enum At {
    #[default]
    Next,
    Byte(usize),
    Bit(usize),
    /// The start and width of each piece, lowest first.
    Pieces(Vec<(usize, usize)>),
    /// Over a field, from so many bytes into it.
    Over(usize, usize),
}

#[derive(Clone, Default)]
pub enum Extent {
    /// What its type says.
    #[default]
    Own,
    Len(Expr<Operand>),
    Count(Expr<Operand>),
    LenPrefix(Prefix),
    CountPrefix(Prefix),
    Rest,
    Shrink,
}

/// Which of a field's setters the glue calls. Compiling all would take longer than further seeds do.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Setter {
    #[default]
    Set,
    Try,
    With,
}

impl Field {
    pub fn exprs(&self) -> impl Iterator<Item = &Expr<Operand>> {
        let size = if let Extent::Len(size) | Extent::Count(size) = &self.extent { Some(size) } else { None };
        self.rule.iter().chain(&self.when).chain(size)
    }

    pub fn name(&self) -> String {
        format!("{}f{}", if self.reserved { "_" } else { "" }, self.id)
    }
}

impl Record {
    pub fn is_word(&self) -> bool {
        matches!(self.form, Form::Word { .. })
    }
}

/// The numbers that so many bits hold. Those of `u128` wrap around, and so fill `i128`.
pub fn range_of(Int { width, signed }: Int) -> RangeInclusive<i128> {
    match width {
        128 => i128::MIN..=i128::MAX,
        _ if signed => -(1 << (width - 1))..=(1 << (width - 1)) - 1,
        _ => 0..=i128::MAX >> (127 - width),
    }
}

impl Description {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.items.iter().flat_map(|item| if let Item::Record(own) = item { &own.fields[..] } else { &[] })
    }

    pub fn item(&self, ty: &Ty) -> Option<&Item> {
        if let Ty::Item(id) = ty { Some(&self.items[*id]) } else { None }
    }

    pub fn record(&self, ty: &Ty) -> Option<&Record> {
        if let Some(Item::Record(record)) = self.item(ty) { Some(record) } else { None }
    }

    pub fn tagged(&self, ty: &Ty) -> Option<&Tagged> {
        if let Some(Item::Tagged(tagged)) = self.item(ty) { Some(tagged) } else { None }
    }

    pub fn values(&self, ty: &Ty) -> Option<&Enum> {
        if let Some(Item::Enum(values)) = self.item(ty) { Some(values) } else { None }
    }

    pub fn is_word(&self, ty: &Ty) -> bool {
        self.record(ty).is_some_and(Record::is_word)
    }

    pub fn is_tagged_word(&self, ty: &Ty) -> bool {
        self.tagged(ty).is_some_and(|union| union.in_word)
    }

    /// The union and the variant in which a record's fields are written.
    pub fn host(&self, ty: &Ty) -> Option<(usize, usize)> {
        self.items.iter().enumerate().find_map(|(id, item)| {
            let Item::Tagged(union) = item else { return None };
            Some((id, union.variants.iter().position(|variant| variant.named && variant.payload == *ty)?))
        })
    }

    /// Whether it has a lifetime.
    pub fn borrows(&self, ty: &Ty) -> bool {
        self.reach(ty).iter().any(|ty| matches!(ty, Ty::Bytes | Ty::Text | Ty::List(_)))
    }

    /// An integer, `bool` or enum.
    pub fn is_number(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Int(_) | Ty::Bool) || self.values(ty).is_some()
    }

    pub fn is_signed(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Int(Int { signed: true, .. })) || self.values(ty).is_some_and(|values| values.repr.signed)
    }

    /// Whether the data decides its size.
    pub fn is_variable(&self, ty: &Ty) -> bool {
        match self.item(ty) {
            Some(Item::Record(record)) => record.fields.iter().any(|field| self.varies(field)),
            Some(Item::Tagged(tagged)) => tagged.variants.iter().any(|variant| self.is_variable(&variant.payload)),
            _ => matches!(ty, Ty::Bytes | Ty::Text | Ty::List(_)),
        }
    }

    pub fn varies(&self, field: &Field) -> bool {
        field.when.is_some() || !matches!(field.extent, Extent::Own) || self.is_variable(&field.ty)
    }

    /// The type, and all inside it.
    pub fn reach<'d>(&'d self, ty: &'d Ty) -> Vec<&'d Ty> {
        let (mut found, mut next) = (Vec::new(), vec![ty]);
        while let Some(ty) = next.pop() {
            if found.contains(&ty) {
                continue;
            }
            found.push(ty);
            match (ty, self.item(ty)) {
                (Ty::Array(element, _) | Ty::List(element), _) => next.push(element),
                (_, Some(Item::Record(record))) => next.extend(record.fields.iter().map(|field| &field.ty)),
                (_, Some(Item::Tagged(tagged))) => next.extend(tagged.variants.iter().map(|variant| &variant.payload)),
                _ => {}
            }
        }
        found
    }

    /// Whether it has `decode` and `encode`: no alias or untagged union lies inside.
    pub fn is_owned(&self, ty: &Ty) -> bool {
        let overlaps = |record: &Record| record.form == Form::Union || record.fields.iter().any(|field| field.alias);
        !self.reach(ty).into_iter().filter_map(|ty| self.record(ty)).any(overlaps)
    }

    /// The fields that have accessors on a record: its own, and those that `flatten` lifts.
    pub fn accessors<'d>(&'d self, record: &'d Record) -> Vec<&'d Field> {
        let mut all = Vec::new();
        for field in &record.fields {
            all.extend((!field.reserved).then_some(field));
            all.extend(
                self.record(&field.ty).filter(|_| field.flatten).into_iter().flat_map(|inner| self.accessors(inner)),
            );
        }
        all
    }
}
