//! `view` does linear work and accepts what the reader does, and every getter agrees with the reader.

use super::{Checker, ENDLESS, Verdict, ensure, guarded};
use crate::glue::{Value, restart_count};
use crate::model::Field;
use crate::reference::{MAX_DEPTH, Node, Refusal};

impl Checker<'_> {
    /// Each record takes a byte, and each list around it may walk it again. Work that doubles at each level is past that
    /// by the tenth.
    pub(super) fn linear(&mut self, bytes: &[u8]) -> Verdict {
        let exprs = self.d.fields().flat_map(Field::exprs);
        let sites = exprs.flat_map(|expr| expr.leaves()).filter(|operand| operand.counted).count();
        let once = (sites * (bytes.len() + 1)) as u64;
        _ = guarded(once * MAX_DEPTH as u64, || (self.glue.view)(bytes))?;
        let calls = restart_count(ENDLESS);
        self.tally.add("evaluations counted in view", calls);
        self.tally.add("most evaluations of an operand for each byte", calls.div_ceil(once.max(1)));
        Ok(())
    }

    pub(super) fn getters(&mut self, bytes: &[u8], expected: &Result<Node<'_>, Refusal>) -> Verdict {
        match (guarded(ENDLESS, || (self.glue.get)(bytes))?, expected) {
            (Err(error), Err(_)) => guarded(ENDLESS, || drop(error.to_string())),
            (Err(error), Ok(_)) => Err(format!("`view` refuses valid bytes: {error}")),
            (Ok(_), Err(refusal)) => Err(format!("`view` accepts bytes that the reader refuses: {refusal:?}")),
            (Ok((value, size)), Ok(node)) => {
                self.tally.add("values compared", node.all().len() as u64);
                same(&value, &node.value(self.d, bytes), "T0")?;
                ensure(size == node.bytes.end, || format!("the record has {size} bytes, expected {}", node.bytes.end))
            }
        }
    }
}

/// Names the first place where two values differ.
pub fn same(got: &Value, expected: &Value, path: &str) -> Verdict {
    match (got, expected) {
        _ if got == expected => Ok(()),
        (Value::Fields(got), Value::Fields(expected))
            if got.iter().map(|one| one.0).eq(expected.iter().map(|one| one.0)) =>
        {
            got.iter().zip(expected).try_for_each(|(a, b)| same(&a.1, &b.1, &format!("{path}.f{}", a.0)))
        }
        (Value::Many(got), Value::Many(expected)) if got.len() == expected.len() => {
            got.iter().zip(expected).enumerate().try_for_each(|(index, (a, b))| same(a, b, &format!("{path}[{index}]")))
        }
        (Value::Variant(a, got), Value::Variant(b, expected)) if a == b => same(got, expected, &format!("{path}.V{a}")),
        _ => Err(format!("{path} is {got:?}, expected {expected:?}")),
    }
}
