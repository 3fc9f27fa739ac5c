//! Follows offsets. Their targets are shown after the outermost record, so that a chain needs no depth.

use std::rc::Rc;

use super::evaluate::Scope;
use super::walker::{Halt, Pending, Step, Walker, child};
use crate::model::member::Member;

impl<'m> Walker<'_, 'm> {
    /// Shows where each `Far` among a record's fields points, and keeps its target for later.
    pub fn note_offsets(&mut self, scope: &Scope<'_, 'm>, path: &str) -> Step<()> {
        let mut kept = None;
        for known in scope.fields.iter().filter(|known| known.member.field.is_far()) {
            let (member, path) = (&known.member, child(path, &known.member));
            self.pay(known.bytes.start, path.len() + member.field.weight() + scope.fields.len())?;
            let text = match self.aim(member, &Scope { field: Some(member.field), ..*scope }) {
                Ok(None) => "(absent)".into(),
                Ok(Some((at, size))) if !self.mark((at, member.leaf, member.open, size)) => {
                    format!("at {:#x} (already shown)", self.base + at)
                }
                Ok(Some((at, _))) => {
                    let (fields, given) =
                        kept.get_or_insert_with(|| (Rc::from(scope.fields), Rc::from(scope.given))).clone();
                    self.pending.push_back(Pending { member: member.clone(), at, path: path.clone(), fields, given });
                    format!("at {:#x}", self.base + at)
                }
                Err(why) => {
                    self.astray.get_or_insert((known.bytes.start, format!("`{path}` {why}")));
                    format!("({why})")
                }
            };
            self.remark(known.bytes.start, &path, &text)?;
        }
        Ok(())
    }

    /// Where the target starts, and any length or count that it has.
    fn aim(&self, member: &Member<'m>, scope: &Scope<'_, 'm>) -> Result<Option<(u64, Option<i128>)>, String> {
        let (field, evaluate) = (member.field, |expr| scope.evaluate(expr));
        if field.when.as_ref().map(evaluate).transpose()? == Some(0) {
            return Ok(None);
        }
        let offset = field.framing.offset.as_ref().map_or(Ok(0), evaluate)?;
        let at = u64::try_from(offset).ok().and_then(|offset| offset.checked_sub(self.base));
        let at = at
            .filter(|at| *at <= self.bytes.len() as u64)
            .ok_or_else(|| format!("points at {offset}, outside the data"))?;
        Ok(Some((at, field.extent.expression().map(evaluate).transpose()?)))
    }

    /// Shows the targets, and theirs. A bad one does not keep the others from being shown.
    pub fn follow_offsets(&mut self) -> Step<()> {
        while let Some(Pending { member, at, path, fields, given }) = self.pending.pop_front() {
            self.heading(&path, at, false)?;
            let scope = Scope { field: Some(member.field), ..Scope::new(self.model, self.bytes, &fields, &given) };
            (self.depth, self.levels) = (0, 0);
            let fault = match self.variable(&member, &scope, at, at..self.bytes.len() as u64, 0, &member.field.name) {
                Ok(_) => self.refusal.take().map(|reason| (at, reason)),
                Err(Halt::Stop(at, reason)) if !self.budget.is_spent() => Some((at, reason)),
                Err(halt) => return Err(halt),
            };
            if let Some((at, reason)) = fault {
                self.refusal = None;
                self.remark(at, &member.field.name, &format!("({reason})"))?;
                self.astray.get_or_insert((at, format!("at `{path}`, {reason}")));
            }
        }
        (self.depth, self.levels) = (0, 0);
        Ok(())
    }
}
