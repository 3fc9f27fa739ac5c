//! The fingerprint of a layout. Users store it, so the encoding here can never change.

use super::{Expr, FieldLayout, Kind, Layout, Type};
use crate::Endian;

impl Layout {
    /// A hash of the layout's size and of its fields' names, positions, types and byte orders, or
    /// `None` if it is variable. It is the same on every host, and in every release.
    ///
    /// Docs, the names of types, reserved fields, alignment, defaults and rules take no part.
    ///
    /// # Algorithm
    ///
    /// It is the 64-bit FNV-1a hash of the layout in this encoding. A number is 8 bytes, lowest
    /// first; a wide one is 16. A text is its length as a number, then its UTF-8. A list is its
    /// length as a number, then its items. Letters are single ASCII bytes.
    ///
    /// | Part | Encoding |
    /// |---|---|
    /// | layout | kind, size in bits, list of values, list of the fields that are not reserved; then only with mirrors: `x`, the offsets to set, clear and toggle, each 0 if absent |
    /// | kind | `R` record, `U` union, `T` tagged, `W` word, `w` word with `msb0`, `E` enum, `e` signed enum, `N` newtype, `M` registers, `m` indexed registers |
    /// | value | name, wide number |
    /// | field | name, `bit_offset`, `bit_width`, `stride`, order, list of pieces, path of its tag or an empty text, list of tag ranges, type; then only with a `codec`: `c`, its name, the decoded type; then only with an `offset`: `o`, expression; then only with `burst`: `U`; then only with `fifo`: `Q` |
    /// | expression | `n`, wide number; `f`, path of a field; `b`, index in [`Operator`](super::Operator), two expressions; `?` for any other |
    /// | order | `B` or `L`, as stated or inherited; `-` in a word, or where it is still generic |
    /// | piece | first bit, the bit after the last |
    /// | tag range | lowest and highest, both wide |
    /// | type | `u`, `i`, `f` or `p` (pointer), then the Rust type's bits; `b` (`bool`); `4`; `6`; `0` (unit); `s`, length; `a`, length, type; `d`, layout |
    ///
    /// `usize` and `isize` are the integers of their width, and a newtype is the type inside it.
    #[must_use]
    pub const fn fingerprint(&self) -> Option<u64> {
        if self.variable {
            return None;
        }
        let mut hash = Fnv(0xCBF2_9CE4_8422_2325);
        hash.layout(self, None);
        Some(hash.0)
    }
}

struct Fnv(u64);

impl Fnv {
    const fn bytes(&mut self, mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            self.0 = (self.0 ^ *byte as u64).wrapping_mul(0x100_0000_01B3);
            bytes = rest;
        }
    }

    const fn number(&mut self, number: u64) {
        self.bytes(&number.to_le_bytes());
    }

    const fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.bytes(text.as_bytes());
    }

    const fn sized(&mut self, letter: u8, number: u64) {
        self.bytes(&[letter]);
        self.number(number);
    }

    const fn layout(&mut self, layout: &Layout, outer: Option<Endian>) {
        let letter = match layout.kind {
            Kind::Record => b'R',
            Kind::Union => b'U',
            Kind::Tagged => b'T',
            Kind::Word { msb0 } => [b'W', b'w'][msb0 as usize],
            Kind::Enum { signed, .. } => [b'E', b'e'][signed as usize],
            Kind::Newtype => b'N',
            Kind::Registers { indexed } => [b'M', b'm'][indexed as usize],
        };
        self.sized(letter, layout.bits);
        self.number(layout.values.len() as u64);
        let mut values = layout.values;
        while let [named, rest @ ..] = values {
            self.text(named.name);
            self.bytes(&named.value.to_le_bytes());
            values = rest;
        }
        let order = match (layout.kind, layout.endian) {
            (Kind::Word { .. }, _) => None,
            (_, None) => outer,
            (_, own) => own,
        };
        let (mut fields, mut count) = (layout.fields, 0);
        while let [field, rest @ ..] = fields {
            (fields, count) = (rest, count + !field.reserved as u64);
        }
        self.number(count);
        fields = layout.fields;
        while let [field, rest @ ..] = fields {
            if !field.reserved {
                self.field(field, if field.endian.is_some() { field.endian } else { order });
            }
            fields = rest;
        }
        if !layout.mirrors.is_empty() {
            let [set, clear, toggle] = layout.mirrors.offsets();
            self.sized(b'x', set as u64);
            self.number(clear as u64);
            self.number(toggle as u64);
        }
    }

    const fn field(&mut self, field: &FieldLayout, order: Option<Endian>) {
        self.text(field.name);
        self.number(field.bit_offset);
        self.number(field.bit_width);
        self.number(field.stride);
        let letter = match order {
            Some(Endian::Big) => b'B',
            Some(Endian::Little) => b'L',
            None => b'-',
        };
        self.sized(letter, field.pieces.len() as u64);
        let (mut pieces, mut tags) = (field.pieces, field.tags);
        while let [piece, rest @ ..] = pieces {
            self.number(piece.start);
            self.number(piece.end);
            pieces = rest;
        }
        self.text(if let Some(path) = field.tag { path } else { "" });
        self.number(tags.len() as u64);
        while let [range, rest @ ..] = tags {
            self.bytes(&range.first.to_le_bytes());
            self.bytes(&range.last.to_le_bytes());
            tags = rest;
        }
        self.ty(&field.ty, order);
        if let Some(codec) = &field.framing.codec {
            self.bytes(b"c");
            self.text(codec.encoding.name());
            self.ty(codec.ty, order);
        }
        if let Some(sum) = &field.framing.checksum {
            self.bytes(b"s");
            self.text(if let Some(first) = sum.first { first } else { "" });
            self.text(if let Some(last) = sum.last { last } else { "" });
        }
        if let Some(target) = &field.framing.target {
            self.bytes(b"o");
            self.expr(target.offset);
        }
        if field.burst || field.fifo {
            self.bytes(if field.burst { b"U" } else { b"Q" });
        }
    }

    const fn expr(&mut self, expr: &Expr) {
        match *expr {
            Expr::Number(number) => {
                self.bytes(b"n");
                self.bytes(&number.to_le_bytes());
            }
            Expr::Field(path) => {
                self.bytes(b"f");
                self.text(path);
            }
            Expr::Binary(left, operator, right) => {
                self.sized(b'b', operator as u64);
                self.expr(left);
                self.expr(right);
            }
            _ => self.bytes(b"?"),
        }
    }

    const fn ty(&mut self, ty: &Type, order: Option<Endian>) {
        match *ty {
            Type::Int { bits, signed } => self.sized(if signed { b'i' } else { b'u' }, bits as u64),
            Type::Size { signed } => self.ty(&Type::Int { bits: usize::BITS, signed }, order),
            Type::Float { bits } => self.sized(b'f', bits as u64),
            Type::Pointer => self.sized(b'p', usize::BITS as u64),
            Type::Bool => self.bytes(b"b"),
            Type::Ipv4 => self.bytes(b"4"),
            Type::Ipv6 => self.bytes(b"6"),
            Type::Str { len } => self.sized(b's', len as u64),
            // The field's order is this one already.
            Type::Ordered { ty, .. } => self.ty(ty, order),
            Type::Array { element, len } => {
                self.sized(b'a', len as u64);
                self.ty(element, order);
            }
            Type::Described(layout) => {
                self.bytes(b"d");
                self.layout(layout, order);
            }
            // Only the first of these can be in a layout of fixed size.
            Type::Unit | Type::Link(_) | Type::Bytes | Type::Text | Type::CStr | Type::List(_) => self.bytes(b"0"),
        }
    }
}
