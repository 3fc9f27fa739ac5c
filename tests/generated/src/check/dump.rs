//! `overlay dump` shows what the reader reads, and stops where it refuses.

use std::collections::BTreeMap;

use layout_tools::model::Endian;
use layout_tools::{Dump, DumpOptions, Model};

use super::{Checker, ENDLESS, Verdict, ensure, guarded};
use crate::model::{Description, Order, Ty};
use crate::reference::{Checks, Content, Node, Reader, Refusal, load};

const UNCHECKED: &str = "is not checked)";

/// The lines of a dump by their paths: the bytes, and the value.
struct Rows(BTreeMap<String, (Vec<u8>, String)>);

impl Checker<'_> {
    pub(super) fn dump(&mut self, model: &Model, bytes: &[u8]) -> Verdict {
        // It checks only some rules, and has its own limit of depth.
        let expected = Reader::new(self.d, bytes, Checks::Magic).root();
        let mut options = DumpOptions::default();
        // The heading of a second record says where the first ends.
        options.count = Some(if expected.is_ok() { 2 } else { 1 });
        if self.d.record(&Ty::Item(0)).is_some_and(|root| root.order.is_none()) {
            options.endian = Some(if self.d.order == Order::Big { Endian::Big } else { Endian::Little });
        }
        let mut out = Vec::new();
        let dump = Dump::new(model, "T0", &options).map_err(|error| error.to_string())?;
        let stop = guarded(ENDLESS, || dump.write(bytes, &mut out))?.map_err(|error| error.to_string())?;
        let text = String::from_utf8_lossy(&out);
        let (first, rest) = text.split_once("\n\n").unwrap_or((&text, ""));
        let second = rest.lines().next().and_then(|heading| Some(heading.split_once("[1] at ")?.1));
        let reason = stop.map(|stop| stop.reason).filter(|_| second.is_none());
        let breaks_rule = expected.is_ok() && Reader::new(self.d, bytes, Checks::All).root().is_err();

        let node = match (expected, reason) {
            (_, Some(reason)) if breaks_rule && reason.contains("which does not hold") => return Ok(()),
            (_, None) if breaks_rule && !first.contains(UNCHECKED) => return Err("it passes over a broken rule".into()),
            (_, Some(reason)) if reason.contains("only the Rust compiler") && self.calls_rust() => {
                self.tally.add("dumps that stopped at Rust code", 1);
                return Ok(());
            }
            (Err(Refusal::TooDeep), _) | (Err(_), Some(_)) => return Ok(()),
            (Err(refusal), None) => return Err(format!("it does not stop, where the reader refuses: {refusal:?}")),
            (Ok(node), Some(reason)) if !node.bytes.is_empty() => {
                return Err(format!("it stops at valid bytes: {reason}"));
            }
            (Ok(node), _) => node,
        };
        let end = format!("{:#x}", node.bytes.end);
        ensure(second.is_none_or(|at| at == end), || format!("the record ends at {second:?}, expected {end}"))?;
        let mut rows = Rows::parse(first);
        rows.take_node(self.d, bytes, &node, "", false)?;
        self.tally.add("dumps compared", 1);
        ensure(rows.0.is_empty(), || format!("it also shows {:?}", rows.0.keys()))
    }

    /// Whether a length or condition has a part that the manual lets `dump` stop at.
    fn calls_rust(&self) -> bool {
        use crate::expr::Reading;
        use crate::model::Extent;
        let exprs = self.d.fields().flat_map(|field| {
            field.when.iter().chain(if let Extent::Len(size) | Extent::Count(size) = &field.extent {
                Some(size)
            } else {
                None
            })
        });
        exprs.flat_map(|expr| expr.leaves()).any(|operand| operand.counted || operand.reading != Reading::Number)
    }
}

impl Rows {
    fn parse(text: &str) -> Self {
        let (mut rows, mut last) = (BTreeMap::new(), String::new());
        for line in text.lines().skip(1).filter(|line| !line.ends_with(UNCHECKED) && !line.contains("(the checksum")) {
            let (columns, named) = line.split_at(line.len().min(34));
            if let Some((path, value)) = named.trim().split_once(" = ") {
                last = path.to_owned();
                rows.insert(last.clone(), (Vec::new(), value.to_owned()));
            }
            let bytes = columns.split_whitespace().skip(1).filter_map(|byte| u8::from_str_radix(byte, 16).ok());
            rows.entry(last.clone()).or_default().0.extend(bytes);
        }
        rows.retain(|path, _| !path.ends_with(')'));
        Self(rows)
    }

    fn take(&mut self, path: &str, expected: &str) -> Verdict {
        let (_, shown) = self.0.remove(path).ok_or_else(|| format!("it lacks {path}"))?;
        // A number may be followed by itself in hex.
        let agrees = shown.strip_prefix(expected).is_some_and(|rest| rest.is_empty() || rest.starts_with(" (0x"));
        ensure(agrees, || format!("it shows {path} = {shown}, expected {expected}"))
    }

    /// Takes away the rows of a node, which must agree with it.
    fn take_node(&mut self, d: &Description, bytes: &[u8], node: &Node<'_>, path: &str, flattened: bool) -> Verdict {
        match &node.content {
            Content::Nothing => self.take(path, "(absent)"),
            Content::Number(_, number) => self.take(path, &spelled(d, node.ty, *number)),
            Content::Word(..) | Content::Record(_) => {
                if d.is_word(node.ty) && !flattened {
                    self.take(path, &format!("{:#x}", load(bytes, node.bits(), false)))?;
                }
                node.members().iter().try_for_each(|member| {
                    let inner =
                        if member.field.flatten { path.to_owned() } else { format!("{path}.{}", member.field.name()) };
                    self.take_node(d, bytes, &member.node, inner.trim_start_matches('.'), member.field.flatten)
                })
            }
            // Bytes are one row, and so is an empty list.
            Content::Many(elements) if self.0.contains_key(path) => {
                let byte = |one: &Node<'_>| (one.bits().len() == 8).then(|| load(bytes, one.bits(), false) as u8);
                let expected: Option<Vec<u8>> =
                    elements.iter().map(byte).chain((*node.ty == Ty::Text).then_some(Some(0))).collect();
                // A terminator is shown with its data.
                let expected = if *node.ty == Ty::Bytes { Some(bytes[node.bytes.clone()].to_vec()) } else { expected };
                let shown = self.0.remove(path).map(|row| row.0);
                ensure(shown == expected, || {
                    format!("it shows the bytes of {path} as {shown:?}, expected {expected:?}")
                })
            }
            Content::Many(elements) => {
                ensure(!elements.is_empty(), || format!("it lacks {path}"))?;
                (elements.iter().enumerate())
                    .try_for_each(|(index, one)| self.take_node(d, bytes, one, &format!("{path}[{index}]"), false))
            }
            Content::Tagged { variant: Some((index, payload)), .. } => match payload.ty {
                Ty::Unit => self.take(path, &format!("V{index}")),
                _ => self.take_node(d, bytes, payload, &format!("{path}.V{index}"), false),
            },
            Content::Tagged { tag, .. } => self.take(path, &format!("unknown (tag {tag})")),
        }
    }
}

fn spelled(d: &Description, ty: &Ty, number: i128) -> String {
    match d.values(ty) {
        Some(own) => match own.values.iter().position(|value| *value == number) {
            Some(index) => format!("V{index} ({number})"),
            None => format!("{} ({number})", if own.other { "Other" } else { "unknown" }),
        },
        None if *ty == Ty::Bool => (number != 0).to_string(),
        None if d.is_signed(ty) => number.to_string(),
        None => (number as u128).to_string(),
    }
}
