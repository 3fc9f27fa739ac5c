//! What the text reports share: amounts, columns and colour.

/// Whether a report carries a terminal's colour codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// Text only.
    #[default]
    Plain,
    /// With ANSI colours.
    Colour,
}

#[derive(Clone, Copy)]
pub(crate) enum Ink {
    Bold = 1,
    Red = 31,
    Green = 32,
    Yellow = 33,
}

impl Style {
    pub(crate) fn paint(self, ink: Ink, text: &str) -> String {
        match self {
            Self::Plain => text.to_owned(),
            Self::Colour => format!("\x1b[{}m{text}\x1b[0m", ink as u8),
        }
    }
}

/// Appends a formatted line to a `String`.
macro_rules! put {
    ($out:expr, $($line:tt)*) => {{
        let line = format!($($line)*);
        $out.push_str(line.trim_end_matches(' '));
        $out.push('\n');
    }};
}
pub(crate) use put;

/// `1 hole`, `2 holes`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// ` (0x40002000)` for a number that is large enough to be an address, and otherwise nothing.
pub(crate) fn in_hex(value: i128) -> String {
    if value >= 1 << 24 { format!(" ({value:#x})") } else { String::new() }
}

/// `4 bytes`, `13 bits`, `7 bytes and 5 bits`.
pub(crate) fn amount(bits: u64) -> String {
    match (bits / 8, bits % 8) {
        (bytes, 0) => counted(bytes, "byte"),
        (0..4, _) => counted(bits, "bit"),
        (bytes, bits) => format!("{} and {}", counted(bytes, "byte"), counted(bits, "bit")),
    }
}

/// `7` or `4..=6`, of the bits from `start` up to `end`.
pub(crate) fn bit_range(start: u64, end: u64) -> String {
    if end <= start + 1 { start.to_string() } else { format!("{start}..={}", end - 1) }
}

/// The text with spaces after it up to `width` characters. Unlike `format!`, it takes any width.
pub(crate) fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.chars().count()))
}

/// The text without its white space. How the compiler spaces source text is not stable.
pub(crate) fn unspaced(text: &str) -> String {
    text.split_whitespace().collect()
}
