//! The annotated struct, union or enum.

use std::iter::Enumerate;
use std::slice::Iter;

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Lifetime, Visibility};

use super::expr::FieldPath;
use super::field::Field;
use super::framing::Given;
use super::parameters::Parameters;
use super::setting::{Order, Setting};
use super::ty::Class;

pub struct Item {
    pub name: Ident,
    /// The name without an `r#`.
    pub label: String,
    pub vis: Visibility,
    pub lifetime: Option<Lifetime>,
    pub parameters: Parameters,
    /// The values that it takes from its parent.
    pub given: Vec<Given>,
    /// If the item stands for a variant with named fields, their types as they are declared.
    pub inline: Option<Vec<TokenStream>>,
    pub kind: Kind,
    pub repr: Repr,
    pub order: Order,
    /// The size that it is asserted to have.
    pub size: Option<Setting>,
    /// The fields, members, registers or tagged variants.
    pub fields: Vec<Field>,
    pub c_name: Option<String>,
    /// The name that the user chose for the generated type.
    pub view: Option<Ident>,
    /// The path of `layout-core`.
    pub krate: TokenStream,
    /// The name that a generated type's byte order gets.
    pub order_parameter: Ident,
    /// Whether an error has made the fields' positions unreliable.
    pub broken: bool,
}

pub enum Kind {
    Record(Record),
    Union {
        padding: Padding,
        zerocopy: bool,
    },
    Word(Word),
    Enum(Values),
    Tagged(Padding),
    /// A tagged enum of words, which has no byte order.
    TaggedWord,
    Newtype(Newtype),
    Registers {
        /// How a bus numbers the registers. A block that says so cannot be mapped.
        addressing: Option<Addressing>,
        pad_to: Option<Setting>,
        mirrors: Mirrors,
    },
}

/// How far above each register the hardware mirrors it.
pub struct Mirrors {
    pub set: Option<Setting>,
    pub clear: Option<Setting>,
    pub toggle: Option<Setting>,
}

/// The spans are those of the keys that ask for something which needs a fixed size.
pub struct Record {
    pub padding: Padding,
    /// The records that its view can be made from.
    pub sources: Option<(Span, Vec<TokenStream>)>,
    pub zerocopy: Option<Span>,
    pub volatile: Option<Span>,
}

/// What adds bytes between the fields and after them.
pub struct Padding {
    pub abi: Option<Abi>,
    pub align: Option<Setting>,
    pub pad_to: Option<Setting>,
}

/// A C compiler's padding, and what limits it.
pub struct Abi {
    pub convention: Convention,
    /// `#pragma pack`
    pub pack: Option<Setting>,
    /// `__attribute__((packed))`
    pub packed: bool,
}

/// The variants are those of the engine's `Abi`.
#[derive(Clone, Copy, Debug)]
pub enum Convention {
    /// That of the target.
    C,
    Sysv,
    I386,
    Aapcs,
    Msvc,
}

#[derive(Default)]
pub struct Newtype {
    /// Whether `bitflags!` has declared it.
    pub flags: bool,
    /// The index of its value, and those of the `PhantomData` around it.
    pub value: usize,
    pub markers: Vec<usize>,
}

pub struct Word {
    pub bits: u32,
    /// Whether bit 0 is the highest.
    pub msb0: bool,
    pub default: Option<Setting>,
}

#[derive(Clone, Copy)]
pub enum Addressing {
    Byte,
    Index,
}

/// An enum of values.
pub struct Values {
    pub variants: Vec<Value>,
    pub width: Option<Setting>,
    pub exhaustive: Option<Span>,
}

pub struct Value {
    pub ident: Ident,
    pub c_name: Option<String>,
    pub discriminant: Option<TokenStream>,
    /// The payload of the `other` variant.
    pub other: Option<TokenStream>,
}

/// Rust's own `#[repr(..)]`.
#[derive(Default)]
pub struct Repr {
    pub c: bool,
    pub int: Option<Ident>,
    pub pack: Option<TokenStream>,
    pub align: Option<TokenStream>,
}

impl Values {
    pub fn bits(&self) -> Option<&TokenStream> {
        Some(&self.width.as_ref()?.value)
    }
}

impl Item {
    /// The fields, each with its index.
    pub fn indexed(&self) -> Enumerate<Iter<'_, Field>> {
        self.fields.iter().enumerate()
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word(_))
    }

    pub fn is_union(&self) -> bool {
        matches!(self.kind, Kind::Union { .. })
    }

    pub fn is_block(&self) -> bool {
        matches!(self.kind, Kind::Registers { .. })
    }

    /// Whether it is a block that states its `addressing`, and so is never mapped.
    pub fn is_on_bus(&self) -> bool {
        matches!(self.kind, Kind::Registers { addressing: Some(_), .. })
    }

    pub fn is_mirrored(&self) -> bool {
        matches!(&self.kind, Kind::Registers { mirrors, .. } if !matches!(mirrors, Mirrors { set: None, clear: None, toggle: None }))
    }

    pub fn is_volatile(&self) -> bool {
        matches!(self.kind, Kind::Record(Record { volatile: Some(_), .. }))
    }

    pub fn has_zerocopy(&self) -> bool {
        matches!(self.kind, Kind::Record(Record { zerocopy: Some(_), .. }) | Kind::Union { zerocopy: true, .. })
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.kind, Kind::Record(_))
            && (self.lifetime.is_some() || !self.given.is_empty() || self.first_variable().is_some())
    }

    /// The first field that makes a record variable.
    pub fn first_variable(&self) -> Option<&Field> {
        let varies = |field: &&Field| field.is_variable() || field.align_to().is_some();
        self.fields
            .iter()
            .find(varies)
            .or_else(|| self.fields.iter().find(|field| field.require.is_some() && field.asks_where()))
    }

    pub fn padding(&self) -> Option<&Padding> {
        match &self.kind {
            Kind::Record(Record { padding, .. }) | Kind::Union { padding, .. } | Kind::Tagged(padding) => Some(padding),
            _ => None,
        }
    }

    pub fn abi(&self) -> Option<&Abi> {
        self.padding()?.abi.as_ref()
    }

    /// Whether the item's offsets must be those that Rust gives it.
    pub fn mirrors_rust(&self) -> bool {
        let Some(Padding { abi: Some(abi), align: None, pad_to: None }) = self.padding() else { return false };
        self.repr.c && matches!(abi, Abi { convention: Convention::C, pack: None, packed: false })
    }

    /// Whether the item's own fields allow `decode` and `encode`.
    pub fn may_be_owned(&self) -> bool {
        let is_owned =
            |field: &Field| field.alias().is_none() && field.ty.class != Class::Function && !field.ty.stand_in;
        !self.is_union() && self.fields.iter().all(is_owned)
    }

    pub fn has_parameters(&self) -> bool {
        !self.parameters.is_empty()
    }

    pub fn path_text(&self, path: &FieldPath) -> String {
        let label = &self.fields[path.index].label;
        if path.inner.is_empty() { label.clone() } else { format!("{label}.{}", path.inner_text()) }
    }
}
