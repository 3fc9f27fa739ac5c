//! Register blocks: in memory, on a mock, and over I2C and SPI.

#[path = "../support/mod.rs"]
mod support;

mod bursts;
mod buses;
mod firmware;
mod flags;
mod mapped;
mod mirrors;
mod parameters;
mod slices;
