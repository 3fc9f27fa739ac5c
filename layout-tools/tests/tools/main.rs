//! The tests of the library and the `overlay` command, in one binary.

mod command;
mod compilers;
mod diagram;
mod diff;
mod dump;
mod elf;
mod export;
mod field_types;
mod layouts;
mod lock;
mod registers;
mod show;
mod support;
