//! What can be done with any bytes, given their layout: fill in defaults, compare, and show.
//!
//! None of it needs code for each field, so a description pays nothing for it until it is called.

pub(crate) mod debug;
pub(crate) mod defaults;
pub(crate) mod mask;
pub(crate) mod seen;

use crate::bits;
use crate::layout::width::extend;
use crate::layout::{Extent, FieldLayout, Layout, Place};

impl Layout {
    /// Whether `Debug`, `==` and `Hash` reach this field through the layout. A variable record
    /// walks its own variable parts and tagged unions, whose tags may be in other runs.
    pub(crate) const fn walks(&self, field: &FieldLayout) -> bool {
        !field.reserved
            && field.framing.target.is_none()
            && matches!(field.extent, Extent::Fixed)
            && !(self.variable && field.tag.is_some())
    }

    /// The present value of the tag that selects a variant of `field`.
    pub(crate) const fn tag_of(&self, field: &FieldLayout, outer: Place, bytes: &[u8]) -> Option<i128> {
        let Some(found) = self.find_tag(outer, field) else { return None };
        let raw = bits::read(bytes, found.place);
        Some(extend(raw, found.place.width, found.ty.is_signed()))
    }
}
