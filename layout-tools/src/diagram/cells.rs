//! Turns fields into labelled stretches of bits, in lanes that run side by side.

use std::ops::Range;

use crate::budget::Budget;
use crate::model::member::{Member, Place};
use crate::model::{Definition, Endian, Kind, Model};

/// One field, or one piece of it.
#[derive(Clone)]
pub(super) struct Cell {
    pub label: String,
    pub bits: Range<u64>,
    pub lane: usize,
    pub reserved: bool,
}

/// Gathers cells, whose bits are numbered as in a record of the order `order`.
pub(super) struct Collector<'m> {
    pub model: &'m Model,
    pub budget: &'m Budget,
    pub order: Endian,
    pub cells: Vec<Cell>,
}

impl Collector<'_> {
    /// Adds the cells of these members of `parent`, from `lane` down, and returns how many lanes they take.
    pub fn fields(&mut self, parent: &Definition, members: &[Member<'_>], prefix: &str, lane: usize) -> usize {
        let (aliases, own): (Vec<_>, Vec<_>) = members.iter().partition(|member| member.field.alias);
        let mut lanes = 0;
        for member in own {
            let first = if parent.is_union() { lanes } else { 0 };
            // Large records side by side would bury the picture, and each can be drawn by itself.
            let is_large = |inner: &Definition| inner.kind == Kind::Record && !inner.anonymous && inner.bits > 64;
            let closed = parent.is_union() && !member.field.flatten && member.composite().is_some_and(is_large);
            let member = if closed { &Member { named: None, ..member.clone() } } else { member };
            lanes = lanes.max(first + self.member(member, prefix, lane + first));
        }
        // Aliases share a lane until two of them meet.
        let (mut first, mut placed) = (lanes, Vec::<Place>::new());
        for alias in aliases {
            if !self.budget.steps(placed.len()) {
                break;
            }
            let hull = alias.hull();
            if placed.iter().any(|other| other.bit < hull.bit + hull.width && hull.bit < other.bit + other.width) {
                (first, placed) = (lanes, Vec::new());
            }
            placed.push(hull);
            lanes = lanes.max(first + self.member(alias, prefix, lane + first));
        }
        lanes
    }

    pub fn member(&mut self, member: &Member<'_>, prefix: &str, lane: usize) -> usize {
        let (field, hull) = (member.field, member.hull());
        if !self.budget.part((prefix.len() + field.name.len()) * member.pieces.len()) || hull.width == 0 {
            return 0;
        }
        let name = format!("{prefix}{}", field.name);
        if let Some(inner) = member
            .composite()
            .filter(|inner| member.is_single() && !inner.fields.is_empty() && member.pieces.len() == 1)
        {
            // A word's fields are known by their own names, and there is little room for more.
            let prefix = if field.flatten || inner.kind == Kind::Word { prefix.to_owned() } else { name + "." };
            return self.fields(inner, &self.model.members(inner, member.place), &prefix, lane);
        }
        let label = member.dimensions.iter().fold(name, |label, dimension| format!("{label}[{}]", dimension.len));
        let (mut filled, whole) = (0, [hull]);
        for piece in if member.pieces.len() > 1 { &member.pieces[..] } else { &whole } {
            let label = match (member.pieces.len(), piece.width) {
                (1, _) => label.clone(),
                (_, 1) => format!("{label}[{filled}]"),
                _ => format!("{label}[{}:{filled}]", filled + piece.width - 1),
            };
            filled += piece.width;
            let cell = |bits| Cell { label: label.clone(), bits, lane, reserved: field.reserved };
            self.cells.extend(renumber(*piece, self.order).into_iter().map(cell));
        }
        1
    }
}

/// The same bits as `order` numbers them. A part of a byte is then at that byte's other end.
fn renumber(place: Place, order: Endian) -> Vec<Range<u64>> {
    let (start, end) = (place.bit, place.bit + place.width);
    let first = start.next_multiple_of(8).min(end);
    let last = (end / 8 * 8).max(first);
    let mirror = |bits: Range<u64>| match bits {
        _ if bits.is_empty() || place.endian == order => bits,
        _ => (bits.end - 1) ^ 7..(bits.start ^ 7) + 1,
    };
    let mut joined: Vec<Range<u64>> = Vec::new();
    for part in [mirror(start..first), first..last, mirror(last..end)].into_iter().filter(|part| !part.is_empty()) {
        match joined.last_mut() {
            Some(earlier) if earlier.end == part.start => earlier.end = part.end,
            _ => joined.push(part),
        }
    }
    joined
}

/// The label of a field whose size the data decides.
pub(super) fn variable_label(member: &Member<'_>) -> String {
    let field = member.field;
    let parts: Vec<_> = field
        .keys()
        .map(|key| key.strip_prefix("when = ").map_or(key.clone(), |when| format!("when {when}")))
        .collect();
    format!("{} ({})", field.name, if parts.is_empty() { "variable".into() } else { parts.join(", ") })
}
