//! Draws a grid in ASCII.

use super::grid::{Grid, Look, Row, Tile};
use crate::text::{padded, put};

/// A label that needs more lines than this goes below the picture.
const MAX_LINES: usize = 6;

pub(super) fn draw(grid: &Grid) -> String {
    let margin =
        grid.rows.iter().map(|row| if row.parallel { 2 } else { row.offset.chars().count() }).max().unwrap_or(0);
    let indent = |text: &str| padded("", margin - text.chars().count()) + text + if margin == 0 { "" } else { " " };
    let (mut out, mut notes) = (format!("{}\n\n", grid.title), Vec::new());
    let digits = |digit: &dyn Fn(u64) -> Option<u64>| -> String {
        grid.ruler.iter().map(|bit| digit(*bit).map_or("  ".into(), |digit| format!(" {digit}"))).collect()
    };
    if grid.ruler.len() > 10 {
        put!(out, "{}{}", indent(""), digits(&|bit| (bit % 10 == 0 || bit == grid.ruler[0]).then_some(bit / 10 % 10)));
    }
    put!(out, "{}{}", indent(""), digits(&|bit| Some(bit % 10)));
    let width = grid.ruler.len();
    for (index, row) in grid.rows.iter().enumerate() {
        let above = index.checked_sub(1).map(|index| &grid.rows[index]);
        put!(out, "{}{}", indent(""), border(above, Some(row), width));
        let labels: Vec<_> = row.tiles.iter().map(|tile| wrap(tile, &mut notes)).collect();
        for line in 0..labels.iter().map(Vec::len).max().unwrap_or(1).max(1) {
            let lead = if line > 0 {
                ""
            } else if row.parallel {
                "or"
            } else {
                &row.offset
            };
            put!(out, "{}{}", indent(lead), contents(row, &labels, line, width));
        }
    }
    put!(out, "{}{}", indent(""), border(grid.rows.last(), None, width));
    for (index, note) in notes.iter().enumerate() {
        put!(out, "{}*{} {note}", indent(""), index + 1);
    }
    out
}

/// The line between two rows. It is dotted between rows that lie over the same bytes.
fn border(above: Option<&Row>, below: Option<&Row>, width: usize) -> String {
    let mut line = vec![' '; 2 * width + 1];
    let (corner, edge) = if below.is_some_and(|row| row.parallel) { ('+', '.') } else { ('+', '-') };
    for tile in above.into_iter().chain(below).flat_map(|row| &row.tiles) {
        for column in tile.columns.clone().map(|column| 2 * column as usize) {
            line[column..column + 3].copy_from_slice(&[corner, edge, corner]);
        }
    }
    line.into_iter().collect()
}

fn room(tile: &Tile) -> usize {
    2 * (tile.columns.end - tile.columns.start) as usize - 1
}

fn wrap(tile: &Tile, notes: &mut Vec<String>) -> Vec<Vec<char>> {
    let mut letters: Vec<char> = tile.label.chars().collect();
    if letters.len() > room(tile) * MAX_LINES {
        notes.push(tile.label.clone());
        letters = format!("*{}", notes.len()).chars().collect();
    }
    letters.chunks(room(tile)).map(<[char]>::to_vec).collect()
}

fn contents(row: &Row, labels: &[Vec<Vec<char>>], line: usize, width: usize) -> String {
    let mut text = vec![' '; 2 * width + 1];
    for (tile, label) in row.tiles.iter().zip(labels) {
        let (left, right) = (2 * tile.columns.start as usize, 2 * tile.columns.end as usize);
        (text[left], text[right]) = if row.elastic { ('~', '~') } else { ('|', '|') };
        if tile.look == Look::Unused {
            text[left + 1..right].fill('/');
        } else if let Some(part) = label.get(line) {
            text[left + 1 + (room(tile) - part.len()) / 2..][..part.len()].copy_from_slice(part);
        }
    }
    text.into_iter().collect()
}
