//! From SVD's `access`, `modifiedWriteValues` and `readAction` to the derive's keys.

use svd_parser::svd::{Access, ModifiedWriteValues as Write, ReadAction};

use super::Log;
use super::tree::{Behaviour, Head, Register};
use crate::model;

/// What may be done with a register or a field.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub reads: bool,
    pub writes: bool,
    /// `w1c` or the like.
    pub flag: Option<model::Access>,
}

impl Mode {
    pub(super) fn new(access: Access, write: Option<Write>) -> Self {
        let flag = write.filter(|_| access.can_write()).and_then(|write| match write {
            Write::OneToClear => Some(model::Access::WriteOneToClear),
            Write::OneToSet => Some(model::Access::WriteOneToSet),
            Write::OneToToggle => Some(model::Access::WriteOneToToggle),
            Write::ZeroToClear => Some(model::Access::WriteZeroToClear),
            Write::ZeroToSet => Some(model::Access::WriteZeroToSet),
            Write::ZeroToToggle => Some(model::Access::WriteZeroToToggle),
            Write::Clear | Write::Set | Write::Modify => None,
        });
        Self { reads: access.can_read(), writes: access.can_write(), flag }
    }

    pub(super) fn access(self) -> model::Access {
        match self.flag {
            Some(flag) => flag,
            None if !self.writes => model::Access::ReadOnly,
            None if !self.reads => model::Access::WriteOnly,
            None => model::Access::ReadWrite,
        }
    }
}

/// The access of a register's fields that state none.
pub(super) fn stated(register: &Register<'_>) -> Access {
    register.behaviour.access.unwrap_or(register.default_access)
}

/// What the register allows: what it states, and whatever its fields need.
pub(super) fn of_register(register: &Register<'_>, part: &str, log: &mut Log) -> Mode {
    let (own, mut mode) = (register.behaviour.access, Mode::new(stated(register), None));
    let fields = || register.fields.iter().map(|field| (field, field.behaviour.access.unwrap_or(stated(register))));
    if own.is_none() && !register.fields.is_empty() {
        (mode.reads, mode.writes) = (false, false);
    }
    for (field, access) in fields() {
        let widens = (access.can_read() && !mode.reads) || (access.can_write() && !mode.writes);
        if let (true, Some(own)) = (widens, own) {
            let (own, name, access) = (own.as_str(), &field.head.name, access.as_str());
            log.warn(part, format!("is {own}, but its field `{name}` is {access}; imported as read-write"));
        }
        (mode.reads, mode.writes) = (mode.reads || access.can_read(), mode.writes || access.can_write());
    }
    mode
}

/// Adds to the docs what the behaviour means for a driver.
pub(super) fn describe(behaviour: Behaviour, head: &mut Head<'_>, log: &mut Log) {
    let once = matches!(behaviour.access, Some(Access::WriteOnce | Access::ReadWriteOnce));
    let write = behaviour.write.and_then(|write| match write {
        Write::OneToClear => Some("Writing 1 to a bit clears it."),
        Write::OneToSet => Some("Writing 1 to a bit sets it."),
        Write::OneToToggle => Some("Writing 1 to a bit toggles it."),
        Write::ZeroToClear => Some("Writing 0 to a bit clears it."),
        Write::ZeroToSet => Some("Writing 0 to a bit sets it."),
        Write::ZeroToToggle => Some("Writing 0 to a bit toggles it."),
        Write::Clear => Some("Any write clears it."),
        Write::Set => Some("Any write sets it."),
        Write::Modify => None,
    });
    if matches!(behaviour.write, Some(Write::Clear | Write::Set)) {
        log.warn(&head.part, "any write changes it, so `modify` cannot leave it alone; only its docs say so");
    }
    let read = behaviour.read.map(|read| match read {
        ReadAction::Clear => "A read clears it.",
        ReadAction::Set => "A read sets it.",
        ReadAction::Modify => "A read changes it.",
        ReadAction::ModifyExternal => "A read changes something else in the device.",
    });
    let notes = [once.then_some("Only the first write after a reset counts."), write, read];
    head.notes.extend(notes.into_iter().flatten().map(str::to_owned));
}
