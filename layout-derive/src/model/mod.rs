//! What an item and its fields are. The parser builds this, and the checks and the generator see nothing else.
//!
//! Attributes that exclude each other are variants of one enum, so they cannot meet here.

mod expr;
mod field;
mod filling;
mod framing;
mod item;
mod member;
mod parameters;
mod placement;
mod setting;
mod ty;
mod walks;

pub use expr::{Arm, FieldPath, Fragment, Node, Operator, Outer, dotted};
pub use field::{
    Access, Content, Digits, Extent, Far, Field, Fixed, Inline, Preset, Requirement, Role, Selector, Tag, TagSource,
    Transfer, Variable, Variant,
};
pub use filling::{Equation, Solution};
pub use framing::{Argument, Checksum, Coding, Ending, Framing, Given, Prefix};
pub use item::{Abi, Addressing, Convention, Item, Kind, Mirrors, Newtype, Padding, Record, Repr, Value, Values, Word};
pub use member::{Form, Member};
pub use parameters::{Leaf, LeafForm, Parameter, Parameters, Usage};
pub use placement::{Alias, BitRange, Bits, Placement, Quote, Ranges, Start, Width};
pub use setting::{Order, Setting};
pub use ty::{Class, FieldType, Heap, INTEGERS, Number};
