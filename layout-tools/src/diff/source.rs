//! Reads the source text of conditions and lengths, as far as a comparison needs to.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Expr, Field, MAX_DEPTH, Prefix};

/// For the old path of a field, such as `head.len`, its new name.
pub(super) type Renames = BTreeMap<String, String>;

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the string or character literal that the text starts with.
fn literal(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c == quote {
            return Some(at + 1);
        } else if c == '\\' {
            chars.next();
        }
    }
    Some(text.len())
}

/// Words, literals and single characters, without the white space between them. The compiler's spacing is not stable.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    pieces(text).filter(|piece| !piece.trim().is_empty())
}

fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let word = || text.find(|c| !is_word(c)).unwrap_or(text.len()).max(first.len_utf8());
        let piece;
        (piece, text) = text.split_at(literal(text).unwrap_or_else(word));
        Some(piece)
    })
}

/// Each piece of the text, with the path that it ends if it could be the name of a field.
fn with_paths(text: &str) -> Vec<(&str, Option<String>)> {
    let all: Vec<_> = pieces(text).collect();
    let (mut found, mut path, mut before) = (Vec::new(), Vec::new(), ["", ""]);
    for (index, piece) in all.iter().enumerate() {
        let mut is_field = false;
        if piece.starts_with(is_word) {
            let next = all.get(index + 1).copied().unwrap_or_default();
            let is_member = before[1] == "." && before[0] != ".";
            if !is_member {
                path.clear();
            }
            is_field = before[1] != ":" && !next.starts_with(['(', ':', '"', '\'']) && is_member != path.is_empty();
            if is_field && path.len() < MAX_DEPTH { path.push(*piece) } else { path.clear() }
        } else if *piece != "." && !piece.trim().is_empty() {
            path.clear();
        }
        found.push((*piece, is_field.then(|| path.join("."))));
        if !piece.trim().is_empty() {
            before = [before[1], piece];
        }
    }
    found
}

/// A path or source text, with new names for its fields.
pub(super) fn renamed(text: &str, renames: &Renames) -> String {
    let pieces = with_paths(text).into_iter();
    pieces.map(|(piece, path)| path.and_then(|path| renames.get(&path)).map_or(piece, String::as_str)).collect()
}

/// The field's expressions, each as text.
fn texts(field: &Field) -> impl Iterator<Item = String> {
    field.expressions().map(Expr::to_string).chain(field.require.clone())
}

fn paths_in(text: String) -> Vec<String> {
    with_paths(&text).into_iter().filter_map(|(_, path)| path).collect()
}

/// The paths that the field's expressions read.
pub(super) fn operands(field: &Field) -> impl Iterator<Item = String> {
    texts(field).flat_map(paths_in)
}

/// Those, and the path of its tag.
pub(super) fn paths(field: &Field) -> impl Iterator<Item = String> {
    texts(field).chain(field.tag.clone()).flat_map(paths_in)
}

/// The functions, macros, consts and codecs that the field names, and whose meaning the model does not keep.
pub(super) fn unknowns(field: &Field) -> BTreeSet<String> {
    let kept: BTreeSet<_> = field.consts.keys().flat_map(|name| tokens(name)).collect();
    let prefix = if let Some(Prefix::Coded(codec)) = field.extent.prefix() { Some(codec) } else { None };
    let custom = field.framing.codec.iter().chain(prefix).filter(|codec| codec.custom);
    let mut found: BTreeSet<_> = custom.map(|codec| format!("`{}`", codec.name)).collect();
    for text in texts(field) {
        found.extend(text.contains(Expr::OUT_OF_RANGE).then(|| Expr::OUT_OF_RANGE.to_owned()));
        let all: Vec<_> = tokens(&text).collect();
        for (index, word) in
            all.iter().enumerate().filter(|(_, word)| word.starts_with(|c: char| c.is_alphabetic() || c == '_'))
        {
            let is_unknown = match all[index + 1..] {
                _ if ["if", "else", "match", "in", "as", "matches"].contains(word) => false,
                ["(", ")", ..]
                    if ["remaining", "position"].contains(word) && all[..index].ends_with(&["self", "."]) =>
                {
                    false
                }
                ["(", ..] | ["!", "(" | "[" | "{", ..] | [":", ":", "<", ..] => true,
                [":", ":", ..] => false,
                _ => word.starts_with(char::is_uppercase) && !kept.contains(word),
            };
            found.extend(is_unknown.then(|| format!("`{word}`")));
        }
    }
    found
}
