//! Pictures of a type, 32 bits to a row, as RFCs draw them.

mod cells;
mod grid;
mod svg;
mod text;

use crate::budget::Budget;
use crate::error::{Result, bail};
use crate::model::{Kind, Model};
use grid::Grid;

/// How to draw a diagram. Start from `default()`, and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DiagramOptions {
    /// The bits in a row: a multiple of 8 up to 128. `None` means 32, or the whole of a smaller type.
    pub row_bits: Option<u64>,
}

/// Draws a type in ASCII. The members of a union, and aliases, are parallel rows.
///
/// # Errors
///
/// If the model has no such type, the type has no bits to draw or expands past the limit on a report's parts,
/// or the row width is not allowed.
pub fn diagram_text(model: &Model, name: &str, options: &DiagramOptions) -> Result<String> {
    Ok(text::draw(&grid(model, name, options)?))
}

/// Draws the same as an SVG image that reads well on light and dark pages.
///
/// # Errors
///
/// As for [`diagram_text`].
pub fn diagram_svg(model: &Model, name: &str, options: &DiagramOptions) -> Result<String> {
    Ok(svg::draw(&grid(model, name, options)?))
}

fn grid(model: &Model, name: &str, options: &DiagramOptions) -> Result<Grid> {
    let (name, definition) = model.find(name)?;
    let body = model.body(definition);
    if let Some(bits) = options.row_bits.filter(|bits| !bits.is_multiple_of(8) || !(8..=128).contains(bits)) {
        bail!("a row cannot have {bits} bits; give a multiple of 8 up to 128");
    } else if body.kind == Kind::Enum {
        bail!("`{name}` is an enum, which has no fields to draw; `overlay show` lists its values");
    } else if body.bits == 0 && !body.variable {
        bail!("`{name}` has no bits to draw");
    }
    let budget = Budget::for_fields(body.fields.len());
    let grid = Grid::new(model, name, &body, options.row_bits, &budget);
    budget.check(format_args!("`{name}`"), "draw the types inside it one by one")?;
    Ok(grid)
}
