//! Draws a grid as SVG.
//!
//! An image cannot see the page's colours. So labels are dark on tiles that bring their own light
//! fill, and all other text is a grey that stands out from both white and black.

use super::grid::{Grid, Look, Row, Tile};
use crate::text::put;

const FILLS: [&str; 6] = ["#cfe3fb", "#d3efd3", "#fce8bd", "#e6dafa", "#fbd9d6", "#c8eeea"];
const RESERVED_FILL: &str = "#dfe2e6";
const INK: &str = "#1b1f24";
const GREY: &str = "#737b85";
/// The width of a letter of the font, rounded up.
const LETTER: u64 = 8;
const ROW_HEIGHT: u64 = 32;
const TOP: u64 = 46;

/// Keeps a name from being read as markup.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn length(text: &str) -> u64 {
    text.chars().count() as u64 * LETTER
}

pub(super) fn draw(grid: &Grid) -> String {
    let columns = grid.ruler.len() as u64;
    let step = if columns <= 16 { 44 } else { 24 };
    let left = grid.rows.iter().map(|row| length(&row.offset)).max().unwrap_or(0).max(length("or")) + 14;
    let mut body = String::new();
    put!(body, r#"<text x="{left}" y="16" text-anchor="start" font-weight="bold">{}</text>"#, escape(&grid.title));
    for (column, bit) in (0..).zip(&grid.ruler) {
        put!(body, r#"<text x="{}" y="{}" font-size="11">{bit}</text>"#, left + column * step + step / 2, TOP - 7);
    }
    let mut y = TOP;
    for (index, row) in grid.rows.iter().enumerate() {
        // Rows over the same bytes touch, so where there are such the others stand apart.
        let in_stack = |index: usize| grid.rows.get(index).is_some_and(|row| row.parallel);
        if index > 0 && !row.parallel && (in_stack(index - 1) || in_stack(index + 1)) {
            y += 8;
        }
        y += draw_row(&mut body, row, (left, y), step);
    }
    let (width, height) = (left + (columns * step).max(length(&grid.title)) + 8, y + 8);
    let mut out = String::new();
    put!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">"#
    );
    put!(out, "<title>{}</title>", escape(&grid.title));
    put!(
        out,
        r#"<g font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" text-anchor="middle" fill="{GREY}">"#
    );
    out + &body + "</g>\n</svg>\n"
}

/// Returns the row's height.
fn draw_row(out: &mut String, row: &Row, (left, y): (u64, u64), step: u64) -> u64 {
    let width = |tile: &Tile| (tile.columns.end - tile.columns.start) * step;
    // A label that is too long for its tile is turned on its side if the tile is narrow, and else broken.
    let turned = |tile: &Tile| length(&tile.label) + 4 > width(tile) && width(tile) <= 48;
    let lines = |tile: &Tile| -> Vec<String> {
        let letters: Vec<char> = tile.label.chars().collect();
        let room = if turned(tile) { letters.len() } else { ((width(tile) - 4) / LETTER) as usize };
        letters.chunks(room.max(1)).map(|line| line.iter().collect()).collect()
    };
    let needs = |tile: &Tile| if turned(tile) { length(&tile.label) + 12 } else { lines(tile).len() as u64 * 15 + 12 };
    let height = row.tiles.iter().map(needs).max().unwrap_or(0).max(ROW_HEIGHT + if row.elastic { 12 } else { 0 });
    let middle = y + height / 2;
    let lead = if row.parallel { "or" } else { &row.offset };
    if !lead.is_empty() {
        put!(out, r#"<text x="{}" y="{}" text-anchor="end">{}</text>"#, left - 8, middle + 4, escape(lead));
    }
    for tile in &row.tiles {
        let (x, width) = (left + tile.columns.start * step, width(tile));
        let fill = match tile.look {
            Look::Field(index) => format!(r#"fill="{}""#, FILLS[index % FILLS.len()]),
            Look::Reserved => format!(r#"fill="{RESERVED_FILL}""#),
            Look::Unused => r#"fill-opacity="0.18""#.into(),
        };
        let dashes = if row.elastic { r#" stroke-dasharray="5 3""# } else { "" };
        put!(out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {fill} stroke="{GREY}"{dashes}/>"#);
        let (centre, lines) = (x + width / 2, lines(tile));
        let turn = if turned(tile) { format!(r#" transform="rotate(-90 {centre} {middle})""#) } else { String::new() };
        for (index, line) in (0..).zip(&lines) {
            let y = middle + 4 + index * 15 - (lines.len() as u64 - 1) * 15 / 2;
            put!(out, r#"<text x="{centre}" y="{y}" fill="{INK}"{turn}>{}</text>"#, escape(line));
        }
    }
    height
}
