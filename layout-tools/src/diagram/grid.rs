//! Cuts cells into the rows that both kinds of picture draw.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::cells::{Cell, Collector, variable_label};
use crate::budget::Budget;
use crate::model::member::{Member, Place};
use crate::model::{Definition, Endian, Kind, Model, Type};
use crate::text::{amount, counted};

pub(super) struct Grid {
    pub title: String,
    /// The number of each column, from the left.
    pub ruler: Vec<u64>,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// Empty where the row lies over the same bytes as the one above.
    pub offset: String,
    pub parallel: bool,
    /// Whether it stands for many rows, or for a number that the data decides.
    pub elastic: bool,
    pub tiles: Vec<Tile>,
}

pub(super) struct Tile {
    pub columns: Range<u64>,
    pub label: String,
    pub look: Look,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    /// The number tells the fields apart.
    Field(usize),
    Reserved,
    /// Bits that no field has.
    Unused,
}

impl Grid {
    pub fn new(model: &Model, name: &str, body: &Definition, row_bits: Option<u64>, budget: &Budget) -> Self {
        // A word is drawn as datasheets do, highest bit first, which is how a big-endian record holds it.
        let is_word = body.kind == Kind::Word;
        let place = Place::of(body, Endian::Big);
        let members = model.members(body, place);
        let natural = match body.kind {
            Kind::Registers => members.iter().filter(|m| m.is_number()).map(|m| m.place.width).max().unwrap_or(32),
            _ if body.variable => 32,
            _ => body.bits.min(32),
        };
        let width = row_bits.unwrap_or(natural.max(1));
        let descends = (is_word && !body.msb0) || body.kind == Kind::Registers;
        let ruler = (0..width).map(|column| {
            if descends {
                width.min(if is_word { body.bits } else { width }).saturating_sub(column + 1)
            } else {
                column
            }
        });
        let order = match body.endian {
            _ if descends || is_word => "highest bit first".into(),
            Some(Endian::Little) => "little-endian, lowest bit first".into(),
            Some(Endian::Big) => "big-endian, highest bit first".into(),
            None => "either byte order, drawn big-endian".to_owned(),
        };
        let size = match body.kind {
            Kind::Word => counted(body.bits, "bit"),
            Kind::Registers => "registers".into(),
            _ if body.variable => "variable size".into(),
            _ => amount(body.bits),
        };
        let mut grid = Self { title: format!("{name}: {size}, {order}"), ruler: ruler.collect(), rows: Vec::new() };
        let mut builder = Builder { model, budget, width, colours: 0, rows: &mut grid.rows };
        if body.kind == Kind::Registers {
            builder.registers(&members, "");
        } else {
            builder.record(body, &members, place.endian);
        }
        // Every line is indented as far as the longest offset.
        let margin = grid.rows.iter().map(|row| row.offset.len()).max().unwrap_or(0);
        budget.steps(margin.saturating_mul(grid.rows.len()));
        grid
    }
}

struct Builder<'a> {
    model: &'a Model,
    budget: &'a Budget,
    width: u64,
    colours: usize,
    rows: &'a mut Vec<Row>,
}

impl Builder<'_> {
    fn record(&mut self, body: &Definition, members: &[Member<'_>], order: Endian) {
        for run in 0..body.runs() {
            let varies =
                |member: &Member<'_>| member.open || member.floats || member.named.is_some_and(|named| named.variable);
            let (variable, fixed): (Vec<_>, Vec<_>) =
                members.iter().filter(|m| m.run == run).cloned().partition(varies);
            let mut collector = Collector { model: self.model, budget: self.budget, order, cells: Vec::new() };
            collector.fields(body, &fixed, "", 0);
            let offset = |bit: u64| match body.kind {
                Kind::Word if body.bits <= self.width => String::new(),
                Kind::Word if !body.msb0 => format!("bit {}", body.bits.saturating_sub(bit + 1)),
                Kind::Word => format!("bit {bit}"),
                _ => format!("{}{}", if run == 0 { "" } else { "+" }, bit / 8),
            };
            let (rows, colours) = (
                cut(&collector.cells, body.run_bits(run), self.width, self.colours, &offset, self.budget),
                collector.cells.len(),
            );
            let offsets: Vec<_> = variable.iter().map(|member| offset(member.place.bit)).collect();
            self.rows.extend(rows);
            self.colours += colours;
            for (member, offset) in variable.iter().zip(offsets) {
                self.elastic(offset, variable_label(member));
            }
        }
    }

    fn elastic(&mut self, offset: String, label: String) {
        let tiles = vec![Tile { columns: 0..self.width, label, look: Look::Field(self.colours) }];
        self.rows.push(Row { offset, parallel: false, elastic: true, tiles });
        self.colours += 1;
    }

    /// One row for each register, under the ruler's bit numbers.
    fn registers(&mut self, members: &[Member<'_>], prefix: &str) {
        self.budget.steps(members.len());
        let mut members: Vec<_> = members.iter().filter(|member| !member.field.reserved).collect();
        members.sort_by_key(|member| member.place.bit);
        for member in members {
            if !self.budget.part(prefix.len() + member.field.name.len()) {
                return;
            }
            let name = member
                .dimensions
                .iter()
                .fold(format!("{prefix}{}", member.field.name), |name, d| format!("{name}[{}]", d.len));
            let offset = format!("{:#04x} {name}", member.place.bit / 8);
            match member.composite() {
                Some(inner) if inner.kind == Kind::Registers && !member.open => {
                    self.registers(&self.model.members(inner, member.place), &format!("{name}."));
                }
                _ if member.field.fifo => self.elastic(offset, format!("{name} (fifo)")),
                _ if *member.leaf == Type::Unit => self.elastic(offset, format!("{name} (command)")),
                Some(_) if !member.is_number() => self.elastic(offset, format!("{name}: {}", member.leaf)),
                _ if !member.is_number() => self.elastic(offset, name),
                _ => {
                    let bits = member.place.width.next_multiple_of(self.width);
                    let place = Place::new(bits - member.place.width, member.place.width, Endian::Big);
                    let alone = Member { place, pieces: vec![place], dimensions: Vec::new(), ..member.clone() };
                    let mut collector =
                        Collector { model: self.model, budget: self.budget, order: Endian::Big, cells: Vec::new() };
                    collector.member(&alone, "", 0);
                    let label = |bit: u64| if bit == 0 { offset.clone() } else { String::new() };
                    let mut rows = cut(&collector.cells, bits, self.width, self.colours, &label, self.budget);
                    // A narrow register has no bits to the left of its highest.
                    if let Some(first) = rows.first_mut() {
                        first.tiles.iter_mut().for_each(|tile| tile.columns.start = tile.columns.start.max(place.bit));
                        first.tiles.retain(|tile| !tile.columns.is_empty());
                    }
                    self.rows.extend(rows);
                    self.colours += collector.cells.len();
                }
            }
        }
    }
}

/// Cuts `bits` bits into rows. A stretch of rows in which nothing starts or ends becomes one.
fn cut(
    cells: &[Cell],
    bits: u64,
    width: u64,
    first_colour: usize,
    offset: &dyn Fn(u64) -> String,
    budget: &Budget,
) -> Vec<Row> {
    let edges = cells.iter().flat_map(|cell| [cell.bits.start, cell.bits.end]).chain([0, bits]);
    // A field may reach past the `span` that its lock file states.
    let edges = edges.map(|edge| edge.min(bits));
    let starts: BTreeSet<u64> = edges.flat_map(|edge| [edge / width, edge.div_ceil(width)]).collect();
    let mut waiting = Vec::from_iter(0..cells.len());
    waiting.sort_by_key(|index| Reverse(cells[*index].bits.start));
    let (mut rows, mut crossing) = (Vec::new(), BTreeSet::new());
    for (first, next) in starts.iter().zip(starts.iter().skip(1)) {
        let elastic = next - first > 2;
        for row in *first..if elastic { first + 1 } else { *next } {
            let (start, end) = (row * width, (row * width + width).min(bits));
            let mut lanes: BTreeMap<usize, Vec<Tile>> = BTreeMap::new();
            crossing.extend(std::iter::from_fn(|| waiting.pop_if(|index| cells[*index].bits.start < end)));
            crossing.retain(|index| start < cells[*index].bits.end);
            for (index, cell) in crossing.iter().map(|index| (*index, &cells[*index])) {
                if !budget.part(cell.label.len()) {
                    return rows;
                }
                let label = match cell.label.as_str() {
                    label if elastic && !label.ends_with(']') => {
                        format!("{label} ({})", amount(cell.bits.end - cell.bits.start))
                    }
                    label => label.to_owned(),
                };
                let look = if cell.reserved { Look::Reserved } else { Look::Field(first_colour + index) };
                let columns = cell.bits.start.max(start) - start..cell.bits.end.min(end) - start;
                lanes.entry(cell.lane).or_default().push(Tile { columns, label, look });
            }
            if lanes.is_empty() && start < end {
                lanes.insert(0, Vec::new());
            }
            for (lane, mut tiles) in lanes.into_values().enumerate() {
                tiles.sort_by_key(|tile| tile.columns.start);
                let parallel = lane > 0;
                let offset = if parallel { String::new() } else { offset(start) };
                rows.push(Row { offset, parallel, elastic, tiles: fill(tiles, end - start, !parallel) });
            }
        }
    }
    rows
}

/// Trims tiles that overlap, and in a first lane puts unused ones in the gaps.
fn fill(tiles: Vec<Tile>, width: u64, mark_gaps: bool) -> Vec<Tile> {
    let (mut filled, mut end) = (Vec::new(), 0);
    let unused = |columns| Tile { columns, label: String::new(), look: Look::Unused };
    for mut tile in tiles.into_iter().chain([unused(width..width)]) {
        if mark_gaps && tile.columns.start > end {
            filled.push(unused(end..tile.columns.start));
        }
        tile.columns.start = tile.columns.start.max(end);
        end = end.max(tile.columns.end);
        filled.extend((!tile.columns.is_empty()).then_some(tile));
    }
    filled
}
