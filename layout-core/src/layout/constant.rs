//! Values as data: a field's `default`.

use super::place::Place;
use super::width;

/// The value of a `default` or `magic`: a number, an array of numbers, or bytes.
#[derive(Clone, Copy, Debug)]
pub struct Constant<'a>(pub(crate) Repr<'a>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Repr<'a> {
    /// An integer literal, given to a field of whatever type.
    Untyped(i128),
    /// The memory of a Rust value, which is a row of leaves.
    Memory(&'a [u8], Leaf),
}

/// How the innermost elements of a Rust value lie in its memory.
#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    pub(crate) size: usize,
    /// Whether each is a number in the target's order, rather than bytes to be copied.
    pub(crate) number: bool,
    pub(crate) signed: bool,
}

impl Leaf {
    /// Where a row of them lies in memory.
    #[folded]
    pub(crate) const fn row(self) -> Place {
        Place::whole(self.size * 8, crate::Endian::NATIVE.is_big()).element(0, 1)
    }
}

/// An integer literal in a `default` or `magic`.
#[must_use]
pub const fn untyped(number: i128) -> Constant<'static> {
    Constant(Repr::Untyped(number))
}

impl<'a> Constant<'a> {
    #[folded]
    pub(crate) const fn of(memory: &'a [u8], leaf: Leaf) -> Self {
        Self(Repr::Memory(memory, leaf))
    }

    pub(crate) const fn is_untyped(&self) -> bool {
        matches!(self.0, Repr::Untyped(_))
    }

    /// The number, or that of an array's innermost element. A float gives its bits.
    #[folded]
    #[must_use]
    pub const fn number(&self, index: usize) -> Option<i128> {
        match self.0 {
            Repr::Untyped(number) if index == 0 => Some(number),
            Repr::Memory(memory, leaf) if leaf.number && index < memory.len() / leaf.size => {
                let (mut raw, mut byte) = (0, 0);
                while byte < leaf.size {
                    let lower = if crate::Endian::NATIVE.is_big() { leaf.size - 1 - byte } else { byte };
                    raw |= (memory[index * leaf.size + byte] as u128) << (8 * lower);
                    byte += 1;
                }
                Some(width::extend(raw, leaf.size * 8, leaf.signed))
            }
            _ => None,
        }
    }

    /// The bytes of a value that has no byte order to apply: `[u8; N]`, text, an address, a view.
    #[must_use]
    pub const fn bytes(&self) -> Option<&'a [u8]> {
        match self.0 {
            Repr::Memory(memory, leaf) if !leaf.number => Some(memory),
            _ => None,
        }
    }

    /// The one number that it is, or that all its elements or bytes are.
    pub(crate) const fn shared_number(&self) -> Option<i128> {
        let first = self.element(0);
        let mut index = 1;
        while let (Some(first), Some(other)) = (first, self.element(index)) {
            if other != first {
                return None;
            }
            index += 1;
        }
        first
    }

    const fn element(&self, index: usize) -> Option<i128> {
        match self.bytes() {
            Some(bytes) if index < bytes.len() => Some(bytes[index] as i128),
            _ => self.number(index),
        }
    }

    /// The first number that `width` bits cannot hold.
    #[folded]
    pub(crate) const fn first_misfit(&self, width: usize, signed: bool) -> Option<i128> {
        if matches!(self.0, Repr::Memory(_, leaf) if width >= leaf.size * 8) {
            return None;
        }
        let mut index = 0;
        while let Some(number) = self.number(index) {
            if !width::fits(number, width, signed) {
                return Some(number);
            }
            index += 1;
        }
        None
    }
}
