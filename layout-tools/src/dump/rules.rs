//! Checks the rules that `view` checks.

use super::condition::Value;
use super::evaluate::Scope;
use super::known::{Found, Known};
use super::value::number;
use super::walker::{Step, Walker};
use crate::model::member::Member;

impl<'m> Walker<'_, 'm> {
    pub fn check_magic(&mut self, member: &Member<'_>, path: &str) {
        let field = member.field;
        let whole = member.dimensions.len() == self.model.peel(&field.ty).1.len();
        let found: Vec<i128> = match member.dimensions[..] {
            _ if !field.magic || !whole || self.refusal.is_some() => return,
            [] if member.is_number() => number(member, self.bytes).into_iter().collect(),
            [only] if member.is_number() => {
                (0..only.len).filter_map(|i| number(&member.element(i), self.bytes)).collect()
            }
            _ => self.slice(&member.hull().bytes()).iter().copied().map(i128::from).collect(),
        };
        if found.len() == field.default.len() && found != field.default {
            let hex = |all: &[i128]| all.iter().map(|number| format!("{number:#x}")).collect::<Vec<_>>().join(" ");
            self.refuse(format!("`{path}` is {}, but its magic is {}", hex(&found), hex(&field.default)));
        }
    }

    /// Checks the `require` of a field of the record at `path`, or says that it cannot.
    pub fn check_require(&mut self, known: &Known<'m>, scope: &Scope<'_, 'm>, path: &str) -> Step<()> {
        let field = known.member.field;
        let Some(require) = field.require.as_ref().filter(|_| !matches!(known.found, Found::Absent)) else {
            return Ok(());
        };
        self.pay(known.bytes.start, require.len().saturating_mul(scope.fields.len()))?;
        let path = format!("{path}{}{}", if path.is_empty() { "" } else { "." }, field.name);
        match scope.source(require) {
            Value::Bool(true) => {}
            Value::Bool(false) | Value::Failed => {
                self.refuse(format!("`{path}` requires `{require}`, which does not hold"))
            }
            _ => self.remark(known.bytes.start, &path, &format!("(`{require}` is not checked)"))?,
        }
        Ok(())
    }
}
