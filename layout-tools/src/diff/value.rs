//! Compares two fields that are partners: their places, widths, types, signs and orders.

use std::mem::discriminant;

use super::wording::{join, position};
use super::{ChangeKind, Comparison, OmissionKind, Verdict};
use crate::model::member::{Dimension, Member, Place};
use crate::model::{Definition, Endian, Extent, Field, Kind, MAX_DEPTH, Model, Type};
use crate::text::amount;

/// How a field's bits are read, less what makes no difference to them.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// With a sign or without; `None` where either will do.
    Integer(Option<bool>),
    Float,
    Fields,
    Text,
    Nothing,
}

/// A field as an array of some class, however its type is spelled: `str(4)`, `ipv4` and `[[u8; 2]; 2]` are four bytes.
struct Shape {
    class: Class,
    /// The first element.
    pieces: Vec<Place>,
    width: u64,
    dimensions: Vec<Dimension>,
    open: bool,
}

impl Shape {
    /// `as_number` makes a word a plain integer.
    fn of(member: &Member<'_>, as_number: bool, across: bool) -> Self {
        let (mut pieces, mut lengths) = (member.pieces.clone(), member.dimensions.clone());
        let class = match (member.leaf, member.named) {
            (_, Some(named)) if named.kind == Kind::Enum => Class::Integer(sign_of_enum(member, named, across)),
            (_, Some(named)) if named.kind == Kind::Word && as_number => Class::Integer(Some(false)),
            (_, Some(_)) => Class::Fields,
            (Type::Str(_) | Type::Ipv4 | Type::Ipv6 | Type::Opaque(_), _) => {
                lengths.push(Dimension { len: member.place.width / 8, stride: 8 });
                pieces = vec![Place { width: 8, ..member.place }];
                Class::Integer(None)
            }
            (Type::Bytes | Type::Text, _) => {
                pieces = vec![Place { width: 8, ..member.place }];
                Class::Integer(None)
            }
            (Type::Char { signed }, _) => Class::Integer((member.place.width < 8).then_some(*signed)),
            (Type::Float(_), _) => Class::Float,
            (Type::CStr | Type::List(_) | Type::Flexible(_), _) => Class::Text,
            (Type::Unit, _) => Class::Nothing,
            _ => Class::Integer(Some(member.is_signed())),
        };
        let width = pieces.iter().map(|piece| piece.width).sum();
        Self {
            class,
            width,
            pieces,
            dimensions: lengths,
            open: member.open || matches!(member.leaf, Type::Bytes | Type::Text),
        }
    }

    /// Joins the levels of an array that has no gaps, and drops those of one element.
    fn joined(&self) -> Vec<Dimension> {
        let mut joined: Vec<Dimension> = Vec::new();
        for inner in self.dimensions.iter().filter(|dimension| dimension.len != 1) {
            match joined.last_mut() {
                Some(outer) if outer.stride == inner.stride.saturating_mul(inner.len as i64) => {
                    *outer = Dimension { len: outer.len.saturating_mul(inner.len), stride: inner.stride };
                }
                _ => joined.push(*inner),
            }
        }
        joined
    }

    fn bits(&self, shift: i64) -> Vec<u64> {
        self.pieces
            .iter()
            .flat_map(|piece| Place { width: piece.width.min(128), ..piece.shifted(shift) }.bits())
            .collect()
    }

    /// C's `T x[0]` is an older way to write `T x[]`.
    fn open_if_empty(&mut self) {
        if !self.open && self.dimensions.first().is_some_and(|outer| outer.len == 0) {
            self.dimensions.remove(0);
            self.open = true;
        }
    }
}

/// An enum's sign, where that decides how some bits are read. Only C gives a sign to one without negative values.
fn sign_of_enum(member: &Member<'_>, named: &Definition, across: bool) -> Option<bool> {
    let width: u64 = member.pieces.iter().map(|piece| piece.width).sum();
    let reaches_top = |value: &(String, i128)| u64::from(128 - value.1.leading_zeros()) >= width;
    if named.values.iter().any(|value| value.1 < 0) {
        return Some(true);
    }
    (!across && (width < named.bits || named.values.iter().any(reaches_top))).then_some(named.signed)
}

/// Whether only the member's place is known: its type is merely declared, or is the variants of a Rust enum as bytes.
fn is_undescribed(member: &Member<'_>) -> bool {
    matches!(member.leaf, Type::Opaque(size) if *size == 0 || member.field.name == Field::VARIANTS)
}

/// What the model does not know of a type.
fn unknown(leaf: &Type) -> Option<&'static str> {
    match leaf {
        Type::Opaque(0) => Some("its type has no known size or contents"),
        Type::Opaque(_) => Some("only the size of its type is known"),
        Type::Float(16 | 65..) => Some("only its size is known, which several floating-point formats share"),
        _ => None,
    }
}

/// The size of a type, or of a variable record's fixed fields.
fn fixed_bits(model: &Model, ty: &Type) -> u64 {
    model.named(model.resolve(ty)).map_or_else(|| model.bits_of(ty), |named| named.bits)
}

impl Comparison<'_> {
    pub(super) fn value<'m>(&mut self, path: &str, a: &Member<'m>, b: &Member<'m>, shift: i64) {
        let as_number = a.composite().is_none() || b.composite().is_none();
        let (mut old, mut new) = (Shape::of(a, as_number, self.across), Shape::of(b, as_number, self.across));
        if old.open != new.open {
            old.open_if_empty();
            new.open_if_empty();
        }
        let is_other_char = matches!((a.leaf, b.leaf), (Type::Char { .. }, Type::Char { .. })) && a.leaf != b.leaf;
        // Typedefs may hide the difference.
        let retyped = match (a.field.ty.to_string(), b.field.ty.to_string()) {
            (was, now) if was == now && is_other_char => format!("was `{:#}`, now `{:#}`", a.leaf, b.leaf),
            (was, now) if was == now => format!("was `{}`, now `{}`", a.leaf, b.leaf),
            (was, now) => format!("was `{was}`, now `{now}`"),
        };
        // Where a `Far` stands among the fields says nothing about its target.
        if a.field.is_far() && b.field.is_far() && (a.run, a.place.bit, b.place.bit, shift) != (b.run, 0, 0, 0) {
            let target = |member: &Member<'m>| Member { run: 0, ..member.shifted(-(member.place.bit as i64)) };
            return self.value(path, &target(a), &target(b), 0);
        }
        let starts_alike = a.run == b.run && a.place.shifted(shift).bit / 8 == b.place.bit / 8;
        if let Some(message) = unknown(a.leaf).or_else(|| unknown(b.leaf)) {
            self.omit(path, OmissionKind::Member, message.into());
        }
        if (is_undescribed(a) || is_undescribed(b)) && a.leaf != b.leaf {
            if !starts_alike {
                self.moved(path, a, b);
            }
            return;
        }
        if starts_alike && a.hull().width == b.hull().width && (self.stands_for(a, b) || self.stands_for(b, a)) {
            return self.within_language(path, ChangeKind::Type, Verdict::Compatible, retyped);
        }
        // An encoded number has no bits in fixed places. The rules compare its codec, with the type that it decodes to.
        if a.floats
            && b.floats
            && a.field.framing.codec.is_some()
            && b.field.framing.codec.is_some()
            && a.open == b.open
        {
            if !starts_alike && !a.field.is_far() {
                self.moved(path, a, b);
            }
            return;
        }
        let comparable = discriminant(&old.class) == discriminant(&new.class) && old.open == new.open;
        let resized = old.class != Class::Fields && old.width != new.width;
        if comparable && !resized && old.class != Class::Fields && old.width != 0 && a.run == b.run {
            self.same_bits(path, (a, &old), (b, &new), shift);
        } else if !starts_alike
            || (comparable && !resized && a.place.bit % 8 != b.place.bit % 8 && a.place.endian == b.place.endian)
        {
            self.moved(path, a, b);
        }
        if !comparable {
            return self.note(path, ChangeKind::Type, Verdict::Breaking, retyped);
        } else if resized && (a.leaf == b.leaf || a.field.ty == b.field.ty) {
            let message = format!("was {} wide, now {}", amount(old.width), amount(new.width));
            return self.note(path, ChangeKind::Type, Verdict::Breaking, message);
        } else if resized {
            return self.note(path, ChangeKind::Type, Verdict::Breaking, retyped);
        }
        let same_array = self.array(path, &old, &new, &retyped, !a.field.tags.is_empty());
        match (old.class, new.class) {
            (Class::Integer(Some(was)), Class::Integer(Some(now))) if was != now => {
                let message = format!("{} sign: {retyped}", if now { "gained a" } else { "lost its" });
                self.note(path, ChangeKind::Sign, Verdict::Breaking, message);
            }
            _ if *b.leaf == Type::Text && *a.leaf != Type::Text => {
                let message = format!("{retyped}, which refuses what is not UTF-8");
                self.within_language(path, ChangeKind::Check, Verdict::Breaking, message);
            }
            _ if same_array
                && (discriminant(a.leaf) != discriminant(b.leaf)
                    || is_other_char
                    || a.composite().is_some() != b.composite().is_some()
                    || a.dimensions.len() != b.dimensions.len()) =>
            {
                self.within_language(
                    path,
                    ChangeKind::Type,
                    Verdict::Compatible,
                    format!("{retyped}, in the same bits"),
                );
            }
            _ => {}
        }
        self.footprint(path, a, b, &old);
        self.inside(path, a, b, &old);
    }

    /// Whether `other` is how C would hold `special`, given that they cover the same bytes.
    fn stands_for(&self, special: &Member<'_>, other: &Member<'_>) -> bool {
        let in_network_order = other.is_number() && (other.place.endian == Endian::Big || self.options.ignore_order);
        match special.leaf {
            Type::Ipv4 | Type::Ipv6 => {
                other.composite().is_some_and(|_| self.across)
                    || (in_network_order && other.place.width == special.place.width)
            }
            Type::Float(16 | 65..) => other.is_byte(),
            _ => false,
        }
    }

    fn moved(&mut self, path: &str, a: &Member<'_>, b: &Member<'_>) {
        // A variant without a payload has no bits to move.
        if *a.leaf == Type::Unit && *b.leaf == Type::Unit && !a.field.tags.is_empty() {
            return;
        }
        self.note(path, ChangeKind::Moved, Verdict::Breaking, format!("moved from {} to {}", position(a), position(b)));
    }

    /// Compares the places of two numbers of one width.
    fn same_bits(&mut self, path: &str, (a, old): (&Member<'_>, &Shape), (b, new): (&Member<'_>, &Shape), shift: i64) {
        let (mut was, mut now) = (old.bits(shift), new.bits(0));
        if was == now {
            return;
        }
        was.sort_unstable();
        now.sort_unstable();
        let reordered = a.place.endian != b.place.endian && a.place.is_whole_bytes() && b.place.is_whole_bytes();
        if was != now || !reordered {
            self.moved(path, a, b);
        }
        if reordered && old.width > 8 && !self.options.ignore_order {
            let message = format!("was {}-endian, now {}-endian", a.place.endian, b.place.endian);
            self.note(path, ChangeKind::Order, Verdict::Breaking, message);
        }
    }

    /// Compares lengths and strides, and returns whether they agree.
    fn array(&mut self, path: &str, old: &Shape, new: &Shape, retyped: &str, is_variant: bool) -> bool {
        // Where only the lengths change, each index keeps its meaning. Otherwise the elements are taken as one row.
        let (was, now) = match !self.across && old.dimensions.len() == new.dimensions.len() {
            true => (old.dimensions.clone(), new.dimensions.clone()),
            false => (old.joined(), new.joined()),
        };
        // Where elements are parts of bytes, the two orders count from opposite ends.
        let second = |shape: &Shape, dimension: &Dimension| {
            let place = shape.pieces[0].shifted(dimension.stride);
            Place { width: place.width.min(128), ..place }
                .bits()
                .map(|bit| bit.wrapping_sub(shape.pieces[0].bit / 8 * 8))
                .min()
        };
        let same_stride = |a: &Dimension, b: &Dimension| {
            if a.stride % 8 == 0 {
                a.stride == b.stride
            } else {
                a.stride.abs() == b.stride.abs() && second(old, a) == second(new, b)
            }
        };
        let (kind, verdict, message) = match (was.split_first(), now.split_first()) {
            (None, None) => return true,
            (Some((a, a_inner)), Some((b, b_inner))) if a_inner == b_inner && a.len != 1 && !same_stride(a, b) => {
                let [was, now] = [a, b].map(|outer| amount(outer.stride.unsigned_abs()));
                (
                    ChangeKind::Moved,
                    Verdict::Breaking,
                    format!("its elements were {was} apart, now {now}, so all but the first moved"),
                )
            }
            (Some((a, a_inner)), Some((b, b_inner))) if a_inner == b_inner && a.len == b.len => return true,
            (Some((a, a_inner)), Some((b, b_inner))) if a_inner == b_inner && a.len < b.len && !old.open => {
                // If that moves a field or makes the type larger, it is told there. A variant may outgrow its `len`.
                (
                    ChangeKind::Type,
                    if is_variant { Verdict::BehindPointer } else { Verdict::Compatible },
                    format!("grew: {retyped}"),
                )
            }
            _ => (ChangeKind::Type, Verdict::Breaking, retyped.to_owned()),
        };
        self.note(path, kind, verdict, message);
        false
    }

    /// Compares the sizes of parts that no length bounds, so that what follows them depends on their types.
    fn footprint(&mut self, path: &str, a: &Member<'_>, b: &Member<'_>, shape: &Shape) {
        let unbounded = a.field.is_variable() && matches!(a.field.extent, Extent::Fixed | Extent::Own);
        let mut types = Vec::new();
        match (a.composite(), b.composite()) {
            (Some(old), Some(new)) if old.kind == Kind::Tagged && a.field.extent == Extent::Own => {
                if !self.budget.steps(old.fields.len().saturating_mul(new.fields.len()) / 4) {
                    return;
                }
                let partner = |was: &Field| new.fields.iter().find(|now| now.name == was.name || now.tags == was.tags);
                let pairs = old.fields.iter().filter_map(|was| Some((was, partner(was)?)));
                types.extend(pairs.map(|(was, now)| (join(path, &was.name), &was.ty, &now.ty)));
            }
            (Some(_), Some(_)) if shape.open => types.push((path.to_owned(), a.leaf, b.leaf)),
            _ if unbounded && !shape.open => types.push((path.to_owned(), &a.field.ty, &b.field.ty)),
            _ => {}
        }
        for (path, was, now) in types {
            let (old, new) = (fixed_bits(self.old, was), fixed_bits(self.new, now));
            if old != new {
                let message = format!("`{was}` was {}, now {}, which moves what follows it", amount(old), amount(new));
                self.note(&path, ChangeKind::Size, Verdict::Breaking, message);
            }
        }
    }

    /// Compares what the two types define: their values or their fields.
    fn inside(&mut self, path: &str, a: &Member<'_>, b: &Member<'_>, shape: &Shape) {
        if a.named.map(|named| named.kind == Kind::Enum) != b.named.map(|named| named.kind == Kind::Enum) {
            self.one_sided(path);
        }
        let (Some(old), Some(new)) = (a.named, b.named) else { return };
        if old.kind == Kind::Enum && new.kind == Kind::Enum {
            return self.values(path, old, new);
        } else if shape.class != Class::Fields {
            return;
        }
        if (shape.open || a.field.is_indirect()) && !self.entered.insert((old, new)) {
            return;
        } else if self.depth > 4 * MAX_DEPTH {
            return self.note(path, ChangeKind::Type, Verdict::Breaking, "nests too deeply to be compared".into());
        }
        let path = if shape.open || !a.dimensions.is_empty() { format!("{path}[]") } else { path.to_owned() };
        self.depth += 1;
        self.fields(&path, (old, a.place), (new, b.place));
        self.depth -= 1;
    }
}
