//! `Peripherals`, which makes each handle once.

use super::super::chip::{Chip, Module};
use super::super::types::Definition;
use super::super::{Log, emit};
use crate::import::writer::{Writer, hex};

const HEAD: &str = "
// As in svd2rust's crates, the name keeps a program from linking two owners of one chip.
#[unsafe(no_mangle)]
static DEVICE_PERIPHERALS: core::sync::atomic::AtomicBool =
    core::sync::atomic::AtomicBool::new(false);

/// A handle to each peripheral whose feature is on.
///
/// Peripherals that the file puts at one address each have their own; use one at a time.
#[non_exhaustive]";

const FUNCTIONS: &str = r#"/// The handles, or `None` if they have been taken or stolen before.
#[cfg(feature = "critical-section")]
#[inline]
#[must_use]
pub fn take() -> Option<Self> {
    critical_section::with(|_| {
        if DEVICE_PERIPHERALS.load(core::sync::atomic::Ordering::Relaxed) {
            return None;
        }
        // SAFETY: there are no handles yet, and no other call can come between.
        Some(unsafe { Self::steal() })
    })
}

/// The handles, whether or not there are others.
///
/// # Safety
///
/// The program runs on this chip, and uses no peripheral through two handles at once.
#[inline]
#[must_use]"#;

/// The longest line that rustfmt leaves whole.
const LINE: usize = 100;

pub(super) fn write(chip: &Chip<'_>, out: &mut Writer, log: &mut Log) {
    let handles: Vec<_> = chip.modules.iter().filter_map(|module| Some((module, handle(chip, module, log)?))).collect();
    out.lines(HEAD);
    out.block("pub struct Peripherals", |out| {
        for (module, ty) in &handles {
            out.doc(&[emit::summary(&module.peripheral.description, &module.peripheral.name)]);
            out.line(&module.gate());
            out.field(&module.ident, ty);
        }
    });
    out.gap();
    out.block("impl Peripherals", |out| {
        out.lines(FUNCTIONS);
        let values = Vec::from_iter(
            handles
                .iter()
                .map(|(module, ty)| (module, format!("{0}: unsafe {{ {ty}::at({0}::BASE as _) }},", module.ident))),
        );
        if values.iter().any(|(_, line)| line.len() > LINE - 12) {
            out.line("#[rustfmt::skip]");
        }
        out.block("pub unsafe fn steal() -> Self", |out| {
            out.line("DEVICE_PERIPHERALS.store(true, core::sync::atomic::Ordering::Relaxed);");
            out.line("// SAFETY: each address is its block's, and is aligned. The caller promises the rest.");
            out.block("Self", |out| {
                for (module, line) in &values {
                    out.line(&module.gate());
                    out.line(line);
                }
            });
        });
    });
}

/// The type of a peripheral's handle, if it has registers and `at` can take its address.
fn handle(chip: &Chip<'_>, module: &Module<'_>, log: &mut Log) -> Option<String> {
    let (id, base) = (module.block?, module.peripheral.base);
    let Definition::Block(block) = &chip.types[id] else { return None };
    let fault = if !base.is_multiple_of(block.align) {
        "is misaligned"
    } else if base == 0 && block.entries.iter().any(|entry| entry.offset == 0) {
        "puts a register at the null pointer"
    } else {
        return Some(format!("{}::{}Regs", module.ident, module.names[&id].ident));
    };
    log.warn(&module.peripheral.name, format!("its address {} {fault}; left out of `Peripherals`", hex(base, 8)));
    None
}
