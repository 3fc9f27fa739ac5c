//! Finds the fewest attributes under which the library's own rules give the compiler's layout.
//!
//! Debug information has the offsets, but neither packing nor unnamed bitfields, so each packing is tried.

use layout_core::__private::{Trial, TrialField, TrialUnit};
use layout_core::layout::Abi;

use crate::model::Definition;

/// The largest alignment that the library takes.
const MAX_ALIGN: u64 = 1 << 21;

/// A field, and the bit at which the compiler starts it.
pub(super) struct Wanted {
    pub field: TrialField,
    pub bit: u64,
    /// The alignment that the source asks for, if that is known.
    pub asked: Option<u64>,
}

/// What puts one field in its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    /// The rules alone.
    Natural,
    Align(u64),
    /// An unnamed bitfield before it, in an integer of `bytes`.
    Skip {
        bits: u64,
        bytes: u64,
    },
    /// Its position, written out.
    At,
    /// The same, over earlier fields, as C++ puts a member in the padding of a base class.
    Over,
}

/// The attributes of a record and its fields.
pub(super) struct Placement {
    pub packed: bool,
    pub pack: Option<u64>,
    pub align: Option<u64>,
    pub padded: bool,
    pub steps: Vec<Step>,
}

/// The alignment that the Rust type gets. It must divide the size, which that of a C typedef need not.
pub(super) fn align_of(record: &Definition) -> u64 {
    record.align.min(MAX_ALIGN).min(1 << record.size().trailing_zeros().min(32))
}

pub(super) fn search(abi: Abi, record: &Definition, fields: &[Wanted], variable: bool) -> Option<Placement> {
    let packings = [(false, None), (true, None)].into_iter().chain([2, 4, 8].map(|pack| (false, Some(pack))));
    let found = packings.filter_map(|(packed, pack)| {
        let (mut trial, align) = (Trial::new(abi, record.is_union(), packed, pack), align_of(record));
        let mut steps: Vec<_> = fields.iter().map(|wanted| step(&mut trial, wanted, record)).collect();
        if trial.align() > align || trial.bits(align) > record.bits {
            return None;
        }
        let mut align_key = (trial.align() < align).then_some(align);
        // On a variable record `align` would pad the data as well. On its first field it means what it does in C.
        if variable && align_key.take().is_some() {
            *steps.first_mut().filter(|first| **first == Step::Natural && pack.is_none())? = Step::Align(align);
        }
        Some(Placement { packed, pack, align: align_key, padded: trial.bits(align) < record.bits, steps })
    });
    found.min_by_key(cost)
}

fn cost(placement: &Placement) -> usize {
    let of_step = |step: &Step| match step {
        Step::Natural => 0,
        Step::Align(_) | Step::Skip { .. } => 2,
        Step::At | Step::Over => 4,
    };
    let keys = [placement.packed, placement.pack.is_some(), placement.align.is_some(), placement.padded];
    placement.steps.iter().map(of_step).sum::<usize>() + keys.into_iter().filter(|key| *key).count()
}

/// Places one field by the plainest means that works.
fn step(trial: &mut Trial, wanted: &Wanted, record: &Definition) -> Step {
    let (field, gap) = (wanted.field, wanted.bit.saturating_sub(trial.cursor()));
    if !record.is_union() && wanted.bit < trial.end() && field.span != 0 {
        return Step::Over;
    }
    let aligns = wanted.asked.into_iter().chain((1..22).map(|power| 1 << power).filter(|_| !field.bitfield));
    let aligns = aligns.filter(|align| *align <= align_of(record)).map(Step::Align);
    let units = [1, 2, 4, 8].into_iter().filter(|bytes| (1..=bytes * 8).contains(&gap) && !record.is_union());
    for step in [Step::Natural].into_iter().chain(aligns).chain(units.map(|bytes| Step::Skip { bits: gap, bytes })) {
        let mut attempt = *trial;
        if let Step::Skip { bits, bytes } = step {
            let unit = TrialUnit::Number(bytes);
            attempt.place(TrialField { unit, span: bits, bitfield: true, reserved: true, ..field });
        }
        let align = if let Step::Align(align) = step { Some(align) } else { None };
        if attempt.place(TrialField { align, ..field }) == Some(wanted.bit) {
            *trial = attempt;
            return step;
        }
    }
    trial.place(TrialField { written: Some(wanted.bit), ..field });
    Step::At
}
