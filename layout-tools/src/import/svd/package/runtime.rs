//! What `cortex-m`, `cortex-m-rt` and RTIC ask of a device crate.

use std::collections::BTreeMap;

use super::super::chip::Chip;
use super::super::log::WHOLE_FILE;
use super::super::{Log, emit};
use super::{CrateOptions, Runtime};
use crate::import::names::Scope;
use crate::import::writer::{Writer, hex};

/// The most interrupts that any Cortex-M has.
const MOST: u32 = 496;

/// The symbols of `cortex-m-rt`, and the names that `vectors.rs` has for something else.
const TAKEN: &[&str] = &[
    "BusFault",
    "DebugMonitor",
    "DefaultHandler",
    "DEVICE_PERIPHERALS",
    "HardFault",
    "main",
    "MemoryManagement",
    "NonMaskableInt",
    "None",
    "PendSV",
    "Reset",
    "SecureFault",
    "Some",
    "SVCall",
    "SysTick",
    "UsageFault",
];

const BUILD_SCRIPT: &str = r#"//! Puts `device.x` where the linker script of `cortex-m-rt` finds it.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=device.x");
    if env::var_os("CARGO_FEATURE_RT").is_some() {
        let out = env::var("OUT_DIR").unwrap();
        fs::write(Path::new(&out).join("device.x"), include_bytes!("device.x")).unwrap();
        println!("cargo::rustc-link-search={out}");
    }
}
"#;

const ITEMS: &str = r#"
#[cfg(feature = "rt")]
mod vectors;

#[cfg(feature = "rt")]
pub use cortex_m_rt::interrupt;

#[cfg(feature = "rt")]
pub use self::Interrupt as interrupt;

// SAFETY: each variant has a number of its own, which never changes.
unsafe impl cortex_m::interrupt::InterruptNumber for Interrupt {
    #[inline(always)]
    fn number(self) -> u16 {
        self as u16
    }
}

/// The chip's interrupts.
#[allow(non_camel_case_types, clippy::upper_case_acronyms)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]"#;

struct Interrupt {
    ident: String,
    doc: Vec<String>,
}

pub(super) fn is_wanted(chip: &Chip<'_>, options: &CrateOptions, log: &mut Log) -> bool {
    let is_cortex_m = |name: &str| {
        ["CM", "SC000", "SC300", "ARMV8M", "ARMV81M", "CORTEX-M", "CORTEXM", "SMC1"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    match (options.runtime, &chip.cpu.name) {
        (Some(runtime), _) => runtime == Runtime::CortexM,
        (None, Some(name)) if !is_cortex_m(name) => {
            let done = "so the crate has no `Interrupt` and no vector table; choose with --runtime";
            log.warn(WHOLE_FILE, format!("its processor `{name}` is no Cortex-M, {done}"));
            false
        }
        (None, _) => true,
    }
}

/// Adds to the crate's root, and returns the other files.
pub(super) fn write(
    chip: &Chip<'_>,
    options: &CrateOptions,
    root: &mut Writer,
    log: &mut Log,
) -> [(String, String); 3] {
    let interrupts = interrupts(chip, log);
    root.lines(ITEMS);
    if !interrupts.is_empty() {
        root.line("#[repr(u16)]");
    }
    root.block("pub enum Interrupt", |out| {
        for (number, interrupt) in &interrupts {
            out.doc(&interrupt.doc);
            out.variant(&interrupt.ident, &number.to_string());
        }
    });
    match options.priority_bits.or(chip.cpu.priority_bits.filter(|bits| (1..=8).contains(bits))) {
        Some(bits) => {
            root.lines("\n/// The bits that an interrupt's priority has.");
            root.define("pub const NVIC_PRIO_BITS: u8", &bits.to_string());
        }
        None => log.warn(
            WHOLE_FILE,
            "gives no usable `nvicPrioBits`, so the crate has no `NVIC_PRIO_BITS`, which RTIC needs; give --priority-bits",
        ),
    }
    warn_of_limits(chip, &interrupts, log);
    // Without the quotes, GNU ld takes a name such as `MAX` or `INPUT` for one of its keywords.
    let defaults = interrupts.values().map(|one| format!("PROVIDE(\"{}\" = DefaultHandler);\n", one.ident));
    [("build.rs", BUILD_SCRIPT.to_owned()), ("device.x", defaults.collect()), ("src/vectors.rs", vectors(&interrupts))]
        .map(|(path, text)| (path.to_owned(), text))
}

/// Tells what will not build for the processor. Nothing is left out, since files also name the wrong one.
fn warn_of_limits(chip: &Chip<'_>, interrupts: &BTreeMap<u32, Interrupt>, log: &mut Log) {
    let name = chip.cpu.name.as_deref().unwrap_or_default();
    // These are the lengths that the linker script of `cortex-m-rt` asserts.
    let most = match name.trim_start_matches("CORTEX").trim_start_matches(['-', 'C']) {
        "M0" | "M0+" | "M0PLUS" | "M1" | "SC000" => 32,
        "M3" | "M4" | "M7" | "M23" | "SC300" | "ARMV8MBL" => 240,
        _ => 480,
    };
    if let Some((number, Interrupt { ident, .. })) = interrupts.range(most..).next() {
        let limit = format!("`cortex-m-rt` links only those below {most} for its processor");
        log.warn(WHOLE_FILE, format!("`{ident}` is interrupt {number}, but {limit}; mend the file to use `rt`"));
    }
    for module in chip.modules.iter().filter(|module| module.peripheral.base > u32::MAX.into()) {
        let (base, feature) = (hex(module.peripheral.base, 8), module.feature());
        let message = format!("its address {base} has over 32 bits; for a Cortex-M, leave the feature `{feature}` off");
        log.warn(&module.peripheral.name, message);
    }
}

/// The interrupts by number. The table must have those of the peripherals that are not imported too.
fn interrupts(chip: &Chip<'_>, log: &mut Log) -> BTreeMap<u32, Interrupt> {
    let (mut found, mut names, mut scope) = (BTreeMap::<u32, Interrupt>::new(), BTreeMap::new(), Scope::without(TAKEN));
    for peripheral in &chip.device.peripherals {
        for interrupt in &peripheral.interrupt {
            let (name, number, part) =
                (&interrupt.name, interrupt.value, format!("{}.{}", peripheral.name, interrupt.name));
            if number >= MOST {
                log.warn(
                    &part,
                    format!("is interrupt {number}, but a Cortex-M has at most {MOST}; left out of `Interrupt`"),
                );
            } else if *names.entry(number).or_insert(name) != name {
                log.warn(
                    &part,
                    format!("is interrupt {number}, as `{}` is; `Interrupt` has only that name", found[&number].ident),
                );
            } else {
                found.entry(number).or_insert_with(|| {
                    let ident = scope.claim_verbatim(name).ident;
                    if ident != *name {
                        log.warn(&part, format!("its name cannot be a handler's; it is `{ident}` in `Interrupt`"));
                    }
                    Interrupt {
                        ident,
                        doc: vec![emit::summary(interrupt.description.as_deref().unwrap_or_default(), name)],
                    }
                });
            }
        }
    }
    found
}

fn vectors(interrupts: &BTreeMap<u32, Interrupt>) -> String {
    // `cortex-m-rt` refuses an empty table.
    let (mut out, len) = (Writer::default(), interrupts.keys().next_back().map_or(1, |last| last + 1));
    out.line("//! The vector table. `device.x` gives a default to each handler that the program lacks.");
    out.gap();
    out.block("unsafe extern \"C\"", |out| {
        interrupts.values().for_each(|one| out.line(&format!("fn {}();", one.ident)))
    });
    out.lines("\n#[rustfmt::skip]\n#[unsafe(link_section = \".vector_table.interrupts\")]\n#[unsafe(no_mangle)]");
    out.line(&format!("static __INTERRUPTS: [Option<unsafe extern \"C\" fn()>; {len}] = ["));
    for number in 0..len {
        out.line(&interrupts.get(&number).map_or("    None,".into(), |one| format!("    Some({}),", one.ident)));
    }
    out.line("];");
    out.finish()
}
