//! Where a value's bits are, one at a time.

use crate::model::Order;

/// The address of each bit of a value, lowest first. Address `n` is the bit worth `1 << n % 8` of byte `n / 8`.
pub type Bits = Vec<usize>;

/// The string of bits along which a record or word counts its positions.
#[derive(Clone, Copy)]
pub enum Along<'b> {
    Bytes(Order),
    Word { bits: &'b [usize], msb0: bool },
}

impl Along<'_> {
    pub fn take(self, start: usize, width: usize) -> Bits {
        let positions = start..start + width;
        match self {
            Self::Bytes(Order::Little) => positions.collect(),
            Self::Bytes(Order::Big) => positions.rev().map(|position| position / 8 * 8 + 7 - position % 8).collect(),
            Self::Word { bits, msb0: false } => positions.map(|position| bits[position]).collect(),
            Self::Word { bits, msb0: true } => {
                positions.rev().map(|position| bits[bits.len() - 1 - position]).collect()
            }
        }
    }
}

pub fn load(bytes: &[u8], bits: &[usize], signed: bool) -> i128 {
    let bit = |address: &usize| i128::from(bytes[address / 8] >> (address % 8) & 1);
    let sign = if signed { bits.last().map_or(0, bit) } else { 0 };
    bits.iter().rev().fold(-sign, |number, address| number << 1 | bit(address))
}

pub fn store(bytes: &mut [u8], bits: &[usize], number: i128) {
    for (index, address) in bits.iter().enumerate() {
        bytes[address / 8] &= !(1 << (address % 8));
        bytes[address / 8] |= ((number >> index & 1) as u8) << (address % 8);
    }
}
