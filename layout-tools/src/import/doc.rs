//! Turns the input's descriptions into Markdown that shows as the same plain text.

/// The text with single spaces, and without what a comment or a terminal cannot safely hold.
pub(super) fn one_line(text: &str) -> String {
    // The compiler refuses a comment that changes the direction of text.
    let is_direction = |c: char| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let words = text.split(|c: char| c.is_whitespace() || c.is_control() || is_direction(c) || c == '\u{FEFF}');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Escaped paragraphs, one to a line. In SVD the two characters `\n` break a line.
pub(super) fn description(text: &str) -> String {
    text.split("\\n").map(escape).filter(|paragraph| !paragraph.is_empty()).collect::<Vec<_>>().join("\n")
}

/// One paragraph of Markdown with no link, HTML, emphasis or code block.
fn escape(text: &str) -> String {
    let line = one_line(text);
    let mut out = String::with_capacity(line.len());
    for word in line.split(' ') {
        if !out.is_empty() {
            out.push(' ');
        }
        // Rustdoc warns of a bare address, however it is escaped.
        if word.contains("://") { out.push_str(&code(word)) } else { escape_word(word, &mut out) }
    }
    out
}

fn escape_word(word: &str, out: &mut String) {
    for (at, c) in word.char_indices() {
        let (before, after) = (&word[..at], &word[at + c.len_utf8()..]);
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '~' | '|' => true,
            '_' => !(before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)),
            '&' => after.contains(';'),
            // Two of these would be set as a dash.
            '-' => before.ends_with('-'),
            _ => false,
        };
        if is_markup {
            out.push('\\');
        }
        out.push(c);
    }
}

/// The text as a code span.
pub(super) fn code(text: &str) -> String {
    let text = one_line(text).replace(' ', "\u{A0}");
    match text.split(|c| c != '`').map(str::len).max().unwrap_or(0) {
        0 => format!("`{text}`"),
        // A fence of three could start a code block.
        1 => format!("``\u{A0}{text}\u{A0}``"),
        _ => format!("`{}`", text.replace('`', "'")),
    }
}

/// Breaks a paragraph into lines of `width` where it can. None of them starts a list, quote or heading.
pub(super) fn wrap(markdown: &str, width: usize) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0);
    for word in markdown.split(' ').filter(|word| !word.is_empty()) {
        let length = word.chars().count();
        match lines.last_mut() {
            Some(line) if used + 1 + length <= width => {
                line.extend([" ", word]);
                used += 1 + length;
            }
            _ => {
                let first = first_word(word);
                used = first.chars().count();
                lines.push(first);
            }
        }
    }
    lines
}

fn first_word(word: &str) -> String {
    let (digits, rest) = word.split_at(word.bytes().take_while(u8::is_ascii_digit).count());
    let starts_block =
        if digits.is_empty() { rest.starts_with(['#', '>', '-', '+', '=']) } else { rest == "." || rest == ")" };
    if starts_block { format!("{digits}\\{rest}") } else { word.to_owned() }
}
