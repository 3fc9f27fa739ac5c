//! Uses every public name and attribute of `layout-core`, with the types written out.
//!
//! A program written against one release works with every later one. So changes may only add to these files.

mod attributes;
mod framing;
mod layouts;
mod parameters;
mod records;
mod registers;
mod transfers;
