//! What a part needs to know of the record that holds it.

use super::Nesting;
use crate::bits::Declared;
use crate::error::Label;

/// What a part needs to know of the record that holds it.
#[derive(Clone, Copy)]
pub struct Context {
    pub(crate) label: &'static Label,
    /// The part's offset in that record, for errors.
    pub(crate) offset: usize,
    pub(crate) nesting: Nesting,
    /// Whether `magic` and `require` are checked, as they are not when a value is only found again.
    pub checks: bool,
    pub(crate) given: Given,
}

/// What other fields say about a part.
#[derive(Clone, Copy)]
pub enum Given {
    /// Nothing.
    Nothing,
    /// The number of elements.
    Count(u64),
    /// That an expression reads the number of elements, so that the marks must hold it.
    Tally,
    /// The tag of a union that fills the bytes it is given.
    Tag(i128),
    /// The tag of a union that is as large as its variant.
    Shrink(i128),
    /// The tag of a union whose variant must fill the bytes it is given.
    Exact(i128),
    /// In `encode`, the `len` of a number with a codec.
    Room(u64),
}

impl Given {
    /// The same, for a field with `exact`.
    #[folded]
    #[must_use]
    pub const fn exact(self) -> Self {
        if let Self::Tag(tag) = self { Self::Exact(tag) } else { self }
    }
}

impl Context {
    /// For a parse whose error nobody reads.
    pub(crate) const NOWHERE: Self = Self::at(&Label::of(""));

    #[folded]
    pub(crate) const fn at(label: &'static Label) -> Self {
        Self { label, offset: 0, nesting: Nesting::TOP, checks: true, given: Given::Nothing }
    }

    /// The context of a part of this one.
    #[folded]
    pub(crate) const fn inside(self, label: &'static Label, offset: usize, given: Given) -> Self {
        Self { label, offset, given, ..self }
    }

    /// The context of a part that its record walks so many times to find its own end.
    #[folded]
    #[must_use]
    pub const fn walked(self, times: u16) -> Self {
        Self { nesting: self.nesting.walked(times), ..self }
    }
}

impl Context {
    /// The context of the field at `P`, for `decode` and `encode`.
    #[folded]
    #[must_use]
    pub fn field<P: Declared>(self) -> Self {
        self.given::<P>(Given::Nothing)
    }

    /// The same, with what other fields say about it.
    #[folded]
    #[must_use]
    pub fn given<P: Declared>(self, given: Given) -> Self {
        self.inside(P::LABEL, 0, given)
    }
}
