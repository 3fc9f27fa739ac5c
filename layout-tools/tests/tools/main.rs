//! The tests of the library and the `overlay` command, in one binary.

mod command;
mod compilers;
mod diagram;
mod diff;
mod diff_c;
mod diff_rules;
mod dump;
mod elf;
mod export;
mod field_types;
mod import_c;
mod import_c_values;
mod import_svd;
mod import_svd_mess;
mod import_text;
mod layouts;
mod limits;
mod limits_svd;
mod lock;
mod odd_locks;
mod public_api;
mod public_command;
mod registers;
mod show;
mod support;
