//! Shows fields of fixed size.

use super::codec::decode;
use super::evaluate::Scope;
use super::value::{blob, integer, quoted, spell};
use super::walker::{Step, Walker, halt, take};
use crate::model::member::Member;
use crate::model::{Kind, MAX_DEPTH, Type};

impl<'m> Walker<'_, 'm> {
    /// Shows a field of fixed size, which must end by `limit`.
    pub fn fixed(&mut self, member: &Member<'m>, scope: &Scope<'_, 'm>, limit: u64, path: &str) -> Step<()> {
        let at = (member.place.bit / 8).min(limit);
        self.pay(at, path.len() + member.field.weight())?;
        if self.levels > 2 * MAX_DEPTH {
            return halt(at, format!("fields and arrays nest more than {} deep", 2 * MAX_DEPTH));
        } else if member.floats {
            // An offset waits for the end of its record.
            return Ok(());
        }
        self.levels += 1;
        self.contents(member, scope, limit, path)?;
        self.levels -= 1;
        Ok(())
    }

    fn contents(&mut self, member: &Member<'m>, scope: &Scope<'_, 'm>, limit: u64, path: &str) -> Step<()> {
        let range = member.hull().bytes();
        let is_record = member.composite().is_some_and(|inner| inner.kind != Kind::Word);
        if member.open {
            return self.remark(range.start, path, "(no length is given)");
        } else if !is_record {
            // A record that is cut short is shown as far as it goes.
            take(&(range.start..limit), range.end - range.start, path)?;
        }
        self.check_magic(member, path);
        match (member.dimensions.first(), member.composite(), &member.field.framing.codec) {
            (Some(_), ..) if range.is_empty() => self.line(&range, path, "[]"),
            (Some(_), ..) if member.dimensions.len() == 1 && member.is_byte() => {
                let spell = if matches!(member.leaf, Type::Char { .. }) { quoted } else { blob };
                self.line(&range, path, &spell(self.slice(&range)))
            }
            (Some(outer), ..) => (0..outer.len).try_for_each(|index| {
                let (element, path) = (member.element(index), format!("{path}[{index}]"));
                self.fixed(&element, scope, limit, &path)?;
                // A record without fields reads nothing, and would not notice the end of the data.
                let bytes = element.hull().bytes();
                take(&(bytes.start..limit), bytes.end - bytes.start, &path).map(drop)
            }),
            (None, Some(inner), _) if inner.kind == Kind::Tagged => {
                let room = take(&(range.start..limit), range.end - range.start, path)?;
                self.tagged(member, inner, scope, room, false, path).map(drop)
            }
            (None, Some(inner), _) if member.pieces.len() == 1 => {
                if inner.kind == Kind::Word && !member.field.flatten {
                    self.line(&range, path, &spell(member, self.bytes, &[]))?;
                }
                self.mark((range.start, member.leaf, false, None));
                self.fields(member, inner, limit, path)
            }
            (None, None, Some(codec)) => match decode(codec, self.slice(&range)) {
                Ok((number, _)) => self.line(&range, path, &integer(number, number < 0)),
                Err(why) => {
                    if !codec.custom {
                        self.refuse(format!("`{path}` {why}"));
                    }
                    self.line(&range, path, &format!("{} (not decoded)", quoted(self.slice(&range))))
                }
            },
            _ => self.line(&range, path, &spell(member, self.bytes, self.slice(&range))),
        }
    }
}
