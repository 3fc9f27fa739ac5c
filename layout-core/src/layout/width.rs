//! What a number of bits can hold.

/// The lowest `width` bits.
#[folded]
pub(crate) const fn ones(width: usize) -> u128 {
    if width >= 128 { u128::MAX } else { (1 << width) - 1 }
}

/// The number that `width` bits stand for.
#[folded]
pub(crate) const fn extend(raw: u128, width: usize, signed: bool) -> i128 {
    let spare = 128_usize.saturating_sub(width) % 128;
    if signed { ((raw << spare) as i128) >> spare } else { raw as i128 }
}

/// Whether `width` bits can hold the number.
#[folded]
pub(crate) const fn fits(value: i128, width: usize, signed: bool) -> bool {
    match width {
        128.. => true,
        1.. if signed => (value as u128).wrapping_add(1 << (width - 1)) >> width == 0,
        _ => value as u128 >> width == 0,
    }
}
