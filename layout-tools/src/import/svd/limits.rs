//! Refuses a file that would exhaust the stack or the memory of the parsers that come next.

use roxmltree::Node;

use super::tree::MOST_COPIES;
use crate::budget::Budget;
use crate::error::{Result, bail};

/// How deep elements may nest, and clusters through `derivedFrom`. The parser and every later stage recurse that far.
pub(super) const DEEPEST: usize = 64;

/// The longest name or index, in bytes. The path of each part holds those of the parts around it.
const LONGEST_NAME: usize = 1024;

/// Steps over the markup just as the XML parser will, so that no tag is hidden from one of the two.
pub(super) fn check_text(mut text: &str) -> Result<()> {
    let mut depth = 0_usize;
    while let Some((_, tag)) = text.split_once('<') {
        let between = |open: &str, close: &str| Some(tag.strip_prefix(open)?.split_once(close).unwrap_or_default());
        if tag.starts_with("!ENTITY") {
            bail!("it declares an XML entity, which could expand without bound; write its text in its place");
        } else if let Some((_, rest)) = between("!--", "-->")
            .or_else(|| between("![CDATA[", "]]>"))
            .or_else(|| between("?", "?>"))
            .or_else(|| tag.starts_with("!DOCTYPE").then(|| split_tag(tag)))
            .or_else(|| between("!", ">"))
        {
            text = rest;
            continue;
        }
        let (inside, rest) = split_tag(tag);
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST {
            bail!("its elements are nested more than {DEEPEST} deep, as those of no SVD file are");
        }
        text = rest;
    }
    Ok(())
}

/// Splits at the first `>` outside quotes, or at the `[` that opens a document type's declarations.
fn split_tag(tag: &str) -> (&str, &str) {
    let mut quote = None;
    for (at, byte) in tag.bytes().enumerate() {
        match (byte, quote) {
            (b'>' | b'[', None) => return (&tag[..at], &tag[at + 1..]),
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    (tag, "")
}

/// Checks the names, and pays for the ranges of indices that `svd-parser` writes out.
pub(super) fn check_elements(device: Node<'_, '_>, budget: &Budget) -> Result<()> {
    for node in device.descendants() {
        let (tag, text) = (node.tag_name().name(), node.text().unwrap_or_default());
        let longest = match tag {
            "name" | "alternateGroup" => text.len(),
            "dimIndex" => text.split(',').map(str::len).max().unwrap_or(0),
            _ => continue,
        };
        if longest > LONGEST_NAME {
            let line = node.document().text_pos_at(node.range().start).row;
            bail!("the <{tag}> at line {line} has {longest} bytes, but a name has at most {LONGEST_NAME}");
        }
        if let Some((first, last)) = text.split_once('-').filter(|_| tag == "dimIndex") {
            let count = last.parse::<u64>().unwrap_or(0).saturating_sub(first.parse().unwrap_or(0));
            // A longer range is left out before it is read.
            budget.steps(if count <= MOST_COPIES { count as usize * size_of::<String>() } else { 0 });
        }
    }
    budget.check("the file", "its <dimIndex> ranges are too many")
}
