//! `decode` then `encode` gives an equal record, `encode_filled` keeps its data, and `new()` has every default.

use super::getters::same;
use super::{Checker, ENDLESS, Verdict, ensure, guarded};
use crate::glue::Recode;
use crate::model::{Extent, Prefix, Ty};
use crate::reference::{Checks, Content, Node, Reader};

const UNTOUCHED: u8 = 0xEE;

/// Whether a `rest` or a prefix holds a value with an end of its own, or a prefix may be padded. Those bytes are in the
/// lengths, but not in the value.
fn may_leave_bytes_over(node: &Node<'_>) -> bool {
    node.all().into_iter().flat_map(Node::members).map(|member| member.field).any(|field| match field.extent {
        Extent::LenPrefix(Prefix::Leb128) | Extent::CountPrefix(Prefix::Leb128) => true,
        Extent::Rest | Extent::LenPrefix(_) => field.ending.is_some() || !matches!(field.ty, Ty::Bytes | Ty::List(..)),
        _ => false,
    })
}

/// What filling must leave as it is: all bytes and text, each list's numbers or its length, and each variant.
fn data(node: &Node<'_>) -> Vec<Vec<i128>> {
    let number = |node: &Node<'_>| if let Content::Number(_, number) = node.content { number } else { 0 };
    let each = node.all().into_iter().filter_map(|node| match &node.content {
        Content::Many(all) if !matches!(node.ty, Ty::Array(..)) => {
            Some(all.iter().map(|one| if *one.ty == Ty::Bool { 0 } else { number(one) }).collect())
        }
        Content::Tagged { variant, .. } => Some(variant.iter().map(|(index, _)| *index as i128).collect()),
        _ => None,
    });
    each.collect()
}

impl Checker<'_> {
    pub(super) fn recode(&mut self, bytes: &[u8], node: &Node<'_>) -> Verdict {
        let Some(recode) = self.glue.recode else { return Ok(()) };
        // `encode` writes the padding that nested records may all lack where the input ends.
        let mut buffer = vec![UNTOUCHED; bytes.len() * 8 + 64];
        if node.is_known(self.d) {
            self.refill(recode, bytes, node, &mut buffer.clone())?;
        }
        let size = match (guarded(ENDLESS, || (recode.run)(bytes, &mut buffer))?, node.is_known(self.d)) {
            (Err(_), false) => return Ok(()),
            (Err(error), true) => return Err(format!("`decode` fails: {error}")),
            (Ok(_), false) => return Err("`decode` accepts a number or tag that has no variant".into()),
            (Ok(Err(error)), true) if error.to_string().contains("has room for") && may_leave_bytes_over(node) => {
                self.tally.add("records not encoded for bytes left over in a rest", 1);
                return Ok(());
            }
            (Ok(size), true) => size.map_err(|error| format!("`encode` refuses what `decode` gave: {error}"))?,
        };
        self.tally.add("records decoded and encoded", 1);
        let (encoded, beyond) = buffer.split_at(size);
        ensure(beyond.iter().all(|byte| *byte == UNTOUCHED), || format!("`encode` wrote past its {size} bytes"))?;
        let again = Reader::new(self.d, encoded, Checks::All).root();
        let again = again.map_err(|refusal| format!("the reader refuses {encoded:?} from `encode`: {refusal:?}"))?;
        same(&again.value(self.d, encoded), &node.value(self.d, bytes), "after `encode`, T0")?;
        ensure(again.bytes.end == size, || {
            format!("`encode` gave {encoded:?}, of which the record is {}", again.bytes.end)
        })?;
        let equal = guarded(ENDLESS, || (recode.equal)(bytes, encoded))?;
        // `==` compares the bits of a `bool`, and `encode` writes 1 for any that are true.
        let is_loose = |node: &&Node<'_>| *node.ty == Ty::Bool && matches!(node.content, Content::Number(_, 2..));
        ensure(equal == Ok(true) || (equal == Ok(false) && node.all().iter().any(is_loose)), || {
            format!("`==` gives {equal:?} with {encoded:?} from `encode`")
        })
    }

    /// Whatever `encode_filled` writes is accepted, and holds the same data.
    fn refill(&mut self, recode: Recode, bytes: &[u8], node: &Node<'_>, buffer: &mut [u8]) -> Verdict {
        let Ok(Ok(size)) = guarded(ENDLESS, || (recode.fill)(bytes, buffer))? else {
            self.tally.add("records not filled", 1);
            return ensure(buffer.iter().all(|byte| *byte == UNTOUCHED), || "a failed `encode_filled` wrote".into());
        };
        self.tally.add("records filled", 1);
        let written = &buffer[..size];
        guarded(ENDLESS, || (self.glue.view)(written))?
            .map_err(|error| format!("`view` refuses {written:?} from `encode_filled`: {error}"))?;
        let again = Reader::new(self.d, written, Checks::All).root();
        let again =
            again.map_err(|refusal| format!("the reader refuses {written:?} from `encode_filled`: {refusal:?}"))?;
        ensure(again.bytes.end == size && data(&again) == data(node), || {
            format!("`encode_filled` gave other data: {written:?}")
        })?;
        let Some(Content::Number(_, sum)) =
            again.members().iter().find(|one| one.field.checksum).map(|one| &one.node.content)
        else {
            return Ok(());
        };
        let others = written.iter().map(|byte| i128::from(*byte)).sum::<i128>() - sum;
        ensure(others % 256 == *sum, || format!("the checksum is wrong in {written:?}"))
    }

    /// Where fields overlap, the manual does not say whose default wins.
    pub(super) fn new_view(&mut self) -> Verdict {
        let Some(new) = self.glue.new.filter(|_| self.d.is_owned(&Ty::Item(0))) else { return Ok(()) };
        let bytes = guarded(ENDLESS, new)?;
        let root = Reader::new(self.d, &bytes, Checks::None).root().map_err(|_| "`new()` is too short")?;
        for member in root.all().into_iter().flat_map(Node::members) {
            let nodes = if let Content::Many(all) = &member.node.content {
                &all[..]
            } else {
                std::slice::from_ref(&member.node)
            };
            for (index, node) in nodes.iter().enumerate() {
                let Content::Number(_, number) = node.content else { continue };
                let expected = member.field.initial.as_ref().map_or(0, |initial| initial[index]);
                ensure(number == expected, || {
                    format!("{} is {number} in {bytes:?}, expected {expected}", member.field.name())
                })?;
                self.tally.add("defaults compared", 1);
            }
        }
        Ok(())
    }
}
