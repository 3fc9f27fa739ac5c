//! Writes items as rustfmt would leave them, so that an import needs no rustfmt.

use super::doc;

/// Rustfmt's default `max_width` and `attr_fn_like_width`.
const LINE: usize = 100;
const ARGUMENTS: usize = 70;
const INDENT: &str = "    ";

/// Source text, and the depth of the braces that are open.
#[derive(Default)]
pub(super) struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    /// One line, which must be short enough or have no place to break.
    pub(super) fn line(&mut self, line: &str) {
        self.text.extend(std::iter::repeat_n(INDENT, self.depth).chain([line, "\n"]));
    }

    /// An empty line, unless this is the start of the file or of a block, or there is one already.
    pub(super) fn gap(&mut self) {
        let last = self.text.lines().next_back().unwrap_or_default().trim_start();
        if !last.is_empty() && (last.starts_with("//") || !last.ends_with('{')) {
            self.text.push('\n');
        }
    }

    /// `head { .. }`
    pub(super) fn block(&mut self, head: &str, body: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        let start = self.text.len();
        self.depth += 1;
        body(self);
        self.depth -= 1;
        if self.text.len() == start {
            self.text.pop();
            self.text.push_str("}\n");
        } else {
            self.line("}");
        }
    }

    /// Lines that are formatted already.
    pub(super) fn lines(&mut self, text: &str) {
        text.lines().for_each(|line| if line.is_empty() { self.gap() } else { self.line(line) });
    }

    /// A plain comment, of any text.
    pub(super) fn comment(&mut self, text: &str) {
        doc::wrap(&doc::one_line(text), self.room(3)).iter().for_each(|line| self.line(&format!("// {line}")));
    }

    /// A doc comment. The paragraphs are Markdown, so the input's text goes through `doc::description` first.
    pub(super) fn doc(&mut self, paragraphs: &[impl AsRef<str>]) {
        for (index, paragraph) in
            paragraphs.iter().flat_map(|text| text.as_ref().lines()).filter(|text| !text.is_empty()).enumerate()
        {
            if index > 0 {
                self.line("///");
            }
            doc::wrap(paragraph, self.room(4)).iter().for_each(|line| self.line(&format!("/// {line}")));
        }
    }

    /// `#[overlay(..)]`, if there are keys. Many keys go in several, which every rustfmt setting leaves alone.
    pub(super) fn overlay(&mut self, keys: &[impl AsRef<str>]) {
        let mut lists: Vec<String> = Vec::new();
        for key in keys.iter().map(AsRef::as_ref) {
            match lists.last_mut() {
                Some(list) if list.len() + 2 + key.len() <= ARGUMENTS => list.extend([", ", key]),
                _ => lists.push(key.to_owned()),
            }
        }
        lists.iter().for_each(|list| self.line(&format!("#[overlay({list})]")));
    }

    /// `pub name: Type,`
    pub(super) fn field(&mut self, name: &str, ty: &str) {
        self.broken(&format!("pub {name}:"), &format!("{ty},"));
    }

    /// `left = right;`, for a constant or a type alias.
    pub(super) fn define(&mut self, left: &str, right: &str) {
        self.broken(&format!("{left} ="), &format!("{right};"));
    }

    /// `Name = value,`
    pub(super) fn variant(&mut self, name: &str, value: &str) {
        self.broken(&format!("{name} ="), &format!("{value},"));
    }

    /// `pub use path::{..};`, of items that are sorted.
    pub(super) fn reexport(&mut self, path: &str, items: &[String]) {
        let list = items.join(", ");
        let line =
            if items.len() == 1 { format!("pub use {path}::{list};") } else { format!("pub use {path}::{{{list}}};") };
        if line.len() <= self.room(2) || items.len() == 1 {
            return self.line(&line);
        }
        // How a long list is filled differs between rustfmt's editions.
        items.iter().for_each(|item| self.line(&format!("pub use {path}::{item};")));
    }

    fn broken(&mut self, head: &str, tail: &str) {
        if head.len() + tail.len() <= self.room(1) {
            self.line(&format!("{head} {tail}"));
        } else {
            self.line(head);
            self.line(&format!("{INDENT}{tail}"));
        }
    }

    fn room(&self, used: usize) -> usize {
        LINE.saturating_sub(self.depth * INDENT.len() + used)
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}

/// `0x4002_0000`, with at least this many digits.
pub(super) fn hex(value: u64, digits: usize) -> String {
    let mut text = format!("{value:0digits$X}");
    (1..text.len().div_ceil(4))
        .map(|group| text.len() - group * 4)
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|at| text.insert(at, '_'));
    format!("0x{text}")
}
