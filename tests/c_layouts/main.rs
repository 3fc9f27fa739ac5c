//! C layouts, and assertions about layouts.

#[path = "../support/mod.rs"]
mod support;

mod assertions;
mod cases;
mod fingerprint;
mod repr_c;
mod table;
