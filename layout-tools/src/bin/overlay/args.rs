//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use layout_tools::model::Mirrors;

/// Show, lock, compare, draw, export and import binary layouts
///
/// An input is a lock file, a C header, an ELF file with debug information, or a CMSIS-SVD file.
/// For Rust layouts, a test that calls `layout_tools::assert_lock` writes the lock file.
#[derive(Parser)]
#[command(
    name = "overlay",
    version,
    verbatim_doc_comment,
    after_help = "\
Examples:
  overlay show /usr/include/linux/ip.h --type iphdr
  overlay diff layouts.lock device.h --cc arm-none-eabi-gcc -- -Iinclude
  overlay diagram layouts.lock --type Device -o device.svg
  overlay dump layouts.lock capture.bin --type Packet --offset 0x18 --count 3
  overlay export layouts.lock -o layouts.h
  overlay import device.svd -o src/device.rs

Exit status: 0 for success; 1 where `diff` finds that old users break, or `dump` stops early; 2 for trouble."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List offsets, bit ranges, holes and padding
    #[command(
        after_help = "Examples:\n  overlay show layouts.lock\n  overlay show firmware.elf --type task --type queue"
    )]
    Show {
        /// A lock file, C header, ELF file or SVD file
        input: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
    /// Say what changed between two inputs, and whether old users still work
    #[command(after_help = "\
Examples:
  overlay diff released.lock layouts.lock
  overlay diff v1/api.h v2/api.h --allow-growth --json
  overlay diff layouts.lock device.h --exact --cc arm-none-eabi-gcc -- -Iinclude

Exit status: 0 where old users still work; 1 where they break or a size changed; 2 for trouble.")]
    Diff(DiffArgs),
    /// Write a lock file, to compare later versions with
    #[command(
        after_help = "Examples:\n  overlay lock api.h -o api.lock\n  overlay lock firmware.elf --type config -o config.lock"
    )]
    Lock {
        /// A lock file, C header, ELF file or SVD file
        input: PathBuf,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        reading: Reading,
    },
    /// Draw a type as RFC-style text or as SVG
    #[command(after_help = "\
Examples:
  overlay diagram /usr/include/linux/tcp.h --type tcphdr
  overlay diagram layouts.lock --type Device --row-bits 16 -o device.svg")]
    Diagram(DiagramArgs),
    /// Show a binary file through a layout
    #[command(after_help = "\
Examples:
  overlay dump /usr/include/elf.h /bin/ls --type Elf64_Ehdr
  overlay dump layouts.lock image.png --type Chunk --offset 8 --count all

Exit status: 0 if every record was shown; 1 if the data stopped it; 2 for trouble.")]
    Dump(DumpArgs),
    /// Write a C header with asserted offsets and portable accessors
    #[command(
        after_help = "Examples:\n  overlay export layouts.lock -o layouts.h\n  overlay export layouts.lock --type Device"
    )]
    Export {
        /// A lock file, C header, ELF file or SVD file
        input: PathBuf,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        reading: Reading,
    },
    /// Write Rust that uses #[derive(Overlay)], from C or from a vendor's SVD file
    #[command(after_help = "\
Examples:
  overlay import /usr/include/linux/perf_event.h --type perf_event_attr
  overlay import board.h -o src/board.rs --cc arm-none-eabi-gcc -- -Iinclude
  overlay import STM32F40x.svd -o src/device.rs
  overlay import nrf52.svd --peripheral UARTE0 --peripheral 'TIMER*'
  overlay import RP2040.svd --crate rp2040 --core-path ../layout-core \\
      --mirrors set=0x2000,clear=0x3000,toggle=0x1000 --mirrors SIO:none --mirrors PPB:none

What is mended or left out is told on standard error.")]
    Import(ImportArgs),
}

#[derive(Args)]
pub struct ImportArgs {
    /// A C header, an ELF file, a lock file of either, or a CMSIS-SVD file
    pub input: PathBuf,
    /// Only the peripherals of an SVD file that match this name or glob; may be repeated
    #[arg(short, long = "peripheral", value_name = "NAME")]
    pub peripherals: Vec<String>,
    /// Where registers are mirrored, as set=N,clear=N,toggle=N or none, after an optional GLOB: of peripherals; may be repeated
    #[arg(long, value_name = "OFFSETS", value_parser = mirrors)]
    pub mirrors: Vec<(String, Mirrors)>,
    /// Give every warning a line of its own
    #[arg(short, long)]
    pub verbose: bool,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub package: Package,
}

#[derive(Args)]
#[command(next_help_heading = "A device crate")]
pub struct Package {
    /// Write a crate, named after this folder, from an SVD file
    #[arg(long = "crate", value_name = "DIR", conflicts_with = "file")]
    pub folder: Option<PathBuf>,
    /// The crate takes layout-core from this folder
    #[arg(long, value_name = "DIR", requires = "folder", conflicts_with = "core_git")]
    pub core_path: Option<PathBuf>,
    /// The crate takes layout-core from this repository
    #[arg(long, value_name = "URL", requires = "folder")]
    pub core_git: Option<String>,
    /// What to write for interrupts [default: cortex-m, unless the file names another processor]
    #[arg(long, requires = "folder")]
    pub runtime: Option<Runtime>,
    /// The value of NVIC_PRIO_BITS [default: the file's]
    #[arg(long, value_name = "BITS", requires = "folder", value_parser = clap::value_parser!(u8).range(1..=8))]
    pub priority_bits: Option<u8>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Runtime {
    CortexM,
    None,
}

#[derive(Args)]
pub struct Reading {
    /// Only this type and those inside it; may be repeated
    #[arg(short, long = "type", value_name = "NAME")]
    pub types: Vec<String>,
    /// The compiler for headers [default: $CC, or cc]
    #[arg(long, value_name = "PROGRAM")]
    pub cc: Option<OsString>,
    /// Also read the types of the files that a header includes
    #[arg(long)]
    pub included: bool,
    /// Arguments for the compiler
    #[arg(last = true, value_name = "FLAGS")]
    pub flags: Vec<OsString>,
}

#[derive(Args)]
pub struct Output {
    /// Write this file instead of standard output
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct DiffArgs {
    /// What existing users were built with
    pub old: PathBuf,
    /// What they will meet
    pub new: PathBuf,
    /// Exit with 0 where a type grew but stays compatible behind a pointer
    #[arg(long, conflicts_with = "exact")]
    pub allow_growth: bool,
    /// Exit with 1 on any change, even a compatible one
    #[arg(long)]
    pub exact: bool,
    /// Overlook byte order, for C code that calls ntohs on plain integers
    #[arg(long)]
    pub ignore_order: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct DiagramArgs {
    /// A lock file, C header, ELF file or SVD file
    pub input: PathBuf,
    /// Draw SVG; implied by an output file that ends in .svg
    #[arg(long)]
    pub svg: bool,
    /// The bits in a row [default: 32]
    #[arg(long, value_name = "BITS")]
    pub row_bits: Option<u64>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct DumpArgs {
    /// A lock file, C header, ELF file or SVD file
    pub input: PathBuf,
    /// The binary file, or - for standard input
    pub data: PathBuf,
    /// The byte to start at, in decimal or as 0x1F
    #[arg(long, default_value = "0", value_parser = number)]
    pub offset: u64,
    /// How many records to show, or `all`
    #[arg(long, default_value = "1", value_parser = count)]
    pub count: Count,
    /// The byte order of a word, or of a record with `endian = generic`
    #[arg(long)]
    pub endian: Option<Order>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy)]
pub struct Count(pub Option<u64>);

#[derive(Clone, Copy, ValueEnum)]
pub enum Order {
    Little,
    Big,
}

fn number(text: &str) -> Result<u64, String> {
    let digits = text.replace('_', "").to_ascii_lowercase();
    let parsed = digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
    parsed.map_err(|_| "expected a number such as 64 or 0x40".into())
}

fn mirrors(text: &str) -> Result<(String, Mirrors), String> {
    let ((glob, offsets), mut mirrors) = (text.rsplit_once(':').unwrap_or(("*", text)), Mirrors::default());
    for offset in offsets.split(',').filter(|_| offsets != "none") {
        let (place, value) = match offset.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
            Some(("set", value)) => (&mut mirrors.set, value),
            Some(("clear", value)) => (&mut mirrors.clear, value),
            Some(("toggle", value)) => (&mut mirrors.toggle, value),
            _ => return Err(format!("expected set=N, clear=N or toggle=N, but found `{offset}`")),
        };
        let value = u32::try_from(number(value)?).map_err(|_| format!("{value} has more than 32 bits"))?;
        if place.replace(value).is_some() {
            return Err(format!("`{offset}` repeats a key"));
        }
    }
    Ok((glob.to_owned(), mirrors))
}

fn count(text: &str) -> Result<Count, String> {
    match text {
        "all" => Ok(Count(None)),
        _ => number(text).map(|count| Count(Some(count))).map_err(|expected| expected + ", or `all`"),
    }
}
