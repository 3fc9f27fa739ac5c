//! `decode` then `encode` gives an equal record, and `new()` has every default.

use super::getters::same;
use super::{Checker, ENDLESS, Verdict, ensure, guarded};
use crate::model::Ty;
use crate::reference::{Checks, Content, Node, Reader};

const UNTOUCHED: u8 = 0xEE;

impl Checker<'_> {
    pub(super) fn recode(&mut self, bytes: &[u8], node: &Node<'_>) -> Verdict {
        let Some(recode) = self.glue.recode else { return Ok(()) };
        // `encode` writes the padding that nested records may all lack where the input ends.
        let mut buffer = vec![UNTOUCHED; bytes.len() * 8 + 64];
        let size = match (guarded(ENDLESS, || (recode.run)(bytes, &mut buffer))?, node.is_known(self.d)) {
            (Err(_), false) => return Ok(()),
            (Err(error), true) => return Err(format!("`decode` fails: {error}")),
            (Ok(_), false) => return Err("`decode` accepts a number or tag that has no variant".into()),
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
        let verdict = ensure(equal == Ok(true), || format!("it gives {equal:?} with {encoded:?} from `encode`"));
        self.note("equality", bytes, verdict);
        Ok(())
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
