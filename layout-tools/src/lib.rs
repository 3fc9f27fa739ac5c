//! Shows, locks, compares, draws and exports binary layouts. It is the library behind the `overlay` command.
//!
//! Every reader makes a [`Model`], and every report reads only that.
//!
//! | To get a model from | Call |
//! |---|---|
//! | Rust layouts | [`Model::from_layouts`] |
//! | a lock file's text | [`Model::from_lock`] |
//! | a C header | [`Model::from_header`] |
//! | an ELF file's bytes | [`Model::from_elf`] |
//! | an SVD file's bytes | [`Model::from_svd`] |
//! | a file of any of these kinds | [`Model::read`] |
//!
//! The reports are [`diff()`], [`show()`], [`diagram_text`], [`diagram_svg`], [`Dump`], [`export_c`]
//! and [`Model::to_lock`]. [`assert_lock`] holds layouts to a lock file in a test. [`import`] writes Rust.
//!
//! ```
//! use layout_core::Overlay;
//! use layout_tools::{Model, Style, show};
//!
//! #[derive(Overlay)]
//! #[overlay(abi = sysv)]
//! struct Sample { kind: u8, value: u32, flags: u8 }
//!
//! let model = Model::from_layouts(&[Sample::LAYOUT])?;
//! assert!(show(&model, "Sample", Style::Plain)?.contains("tighter order, 8 bytes: value, kind, flags"));
//! # Ok::<(), layout_tools::Error>(())
//! ```
#![forbid(unsafe_code)]

mod budget;
mod diagram;
mod diff;
mod dump;
mod error;
mod export;
mod file;
pub mod import;
mod lock;
pub mod model;
mod names;
mod read;
mod show;
mod text;

pub use diagram::{DiagramOptions, diagram_svg, diagram_text};
pub use diff::{Change, ChangeKind, Diff, DiffOptions, Omission, OmissionKind, TypeDiff, Verdict, diff};
pub use dump::{Dump, DumpOptions, Stop};
pub use error::{Error, Result};
pub use export::export_c;
// For the `overlay` command, which is a crate of its own. It is no part of the API.
#[doc(hidden)]
pub use file::write_atomically;
pub use lock::{assert_lock, check_lock, update_lock};
pub use model::Model;
pub use read::Compiler;
pub use show::show;
pub use text::Style;

#[cfg(doctest)]
#[doc = include_str!("../../docs/command.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/import.md")]
struct ImportManual;
