//! Makes bytes for a description: it reads noise, and changes the operands of one decision after another.

use fastrand::Rng;

use crate::model::{Description, Order, Ty};
use crate::reference::{Checks, Decision, Goal, Reader, Source, load, store};

/// Noise that is even, or is rich in the small and extreme bytes that lengths, tags and strings turn on.
pub fn noise(rng: &mut Rng, len: usize) -> Vec<u8> {
    let plain = rng.u8(..3);
    (0..len)
        .map(|_| if rng.u8(..2) < plain { rng.u8(..) } else { [0, 0, 0, 1, 2, 3, 0x80, 0xFF][rng.usize(..8)] })
        .collect()
}

/// Bytes that are likely to be valid. With `deep`, lists nest as far as the bytes allow.
pub fn steered(d: &Description, rng: &mut Rng, ty: &Ty, order: Order, len: usize, mut deep: bool) -> Vec<u8> {
    let (mut bytes, mut next, mut retries) = (noise(rng, len), 0, 0);
    for _ in 0..400 {
        let mut reader = Reader::new(d, &bytes, Checks::All);
        let valid = reader.read(ty, order).is_ok();
        let decisions = reader.decisions;
        if let Some(decision) = decisions.get(next) {
            let wish = wish(d, rng, decision.goal, deep, retries > 0);
            steer(rng, &mut bytes, decision, &decisions[..next], wish);
            next += 1;
        } else if valid || retries == 12 {
            break;
        } else {
            (retries, deep) = (retries + 1, false);
            next = next.min(decisions.len()).saturating_sub(rng.usize(1..=retries + 1));
            // What takes the rest may need another size.
            if retries % 3 == 0 {
                bytes.pop();
            }
        }
    }
    bytes
}

fn wish(d: &Description, rng: &mut Rng, goal: Goal<'_>, deep: bool, modest: bool) -> i128 {
    match goal {
        Goal::Len(room) if deep => room as i128,
        Goal::Len(_) | Goal::Count(_) if modest && rng.bool() => 0,
        Goal::Len(room) => (if rng.u8(..5) == 0 { room } else { rng.usize(..=room.min(12)) }) as i128,
        Goal::Count(room) => (if deep { room.min(1) } else { rng.usize(..=room.min(3)) }) as i128,
        Goal::When => (deep || rng.bool()).into(),
        Goal::Tag(union) => {
            let nests = union
                .variants
                .iter()
                .find(|variant| deep && matches!(variant.payload, Ty::List(_)) && d.is_variable(&variant.payload));
            let variant = nests.unwrap_or(&union.variants[rng.usize(..union.variants.len())]);
            let listed = rng.choice(&variant.tags).filter(|_| deep || rng.u8(..8) != 0).cloned();
            let tags = listed.unwrap_or(0..=255);
            rng.i128(tags)
        }
        Goal::Magic(magic) => magic,
        Goal::Rule => 1,
    }
}

/// Brings a decision as near to the wish as it can, and leaves the earlier ones as they were.
fn steer(rng: &mut Rng, bytes: &mut [u8], decision: &Decision<'_>, earlier: &[Decision<'_>], wish: i128) {
    let distance = |bytes: &[u8]| decision.value(bytes).map_or(u128::MAX, |value| value.abs_diff(wish));
    for source in decision.expr.leaves() {
        let Source::Number { bits, .. } = source else { continue };
        if distance(bytes) == 0 {
            return;
        }
        let shares = |other: &&Source| matches!(other, Source::Number { bits: theirs, .. } if theirs.iter().any(|bit| bits.contains(bit)));
        let bound = earlier.iter().rev().take(12).filter(|other| other.expr.leaves().iter().any(shares));
        let kept: Vec<_> = bound.map(|other| (other, other.value(bytes))).collect();
        let mut best = (distance(bytes), load(bytes, bits, false));
        let near =
            (-4..=4).map(|step| wish.wrapping_add(step)).chain([wish / 2, wish / 3, wish / 4, wish.wrapping_mul(2)]);
        for number in near.chain(0..16).chain([rng.i128(..), 0x6161, 0x61_6161, 0x61]) {
            store(bytes, bits, number);
            if distance(bytes) < best.0 && kept.iter().all(|(other, value)| other.value(bytes) == *value) {
                best = (distance(bytes), number);
            }
        }
        store(bytes, bits, best.1);
    }
}
