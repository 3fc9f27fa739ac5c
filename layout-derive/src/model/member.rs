//! What is needed to write one field's accessors, whether it is the item's own or lifted from a flattened field.

use proc_macro2::{Ident, Span, TokenStream};
use syn::Visibility;

use super::field::{Field, Role};
use super::framing::Coding;
use super::item::Item;
use super::setting::Order;
use super::ty::Number;
use crate::tokens;

pub struct Member {
    pub name: Ident,
    /// The name without an `r#`.
    pub label: String,
    pub docs: Vec<TokenStream>,
    /// The field's index, after those of the flattened fields that lead to it.
    pub path: Vec<usize>,
    pub form: Form,
    pub order: Order,
    pub leaf: Option<Number>,
    /// The name of its type, if it is one number or `bool` that nothing converts.
    pub bare: Option<Ident>,
    pub dimensions: usize,
    pub pieces: usize,
    /// Whether its bits are given.
    pub narrow: bool,
    /// Both may hold, where a field that can only be read flattens one that can only be written.
    pub readonly: bool,
    pub writeonly: bool,
    /// Whether it has an `x_mut()`.
    pub lends: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Read as its type says.
    Plain,
    /// An array whose elements are not side by side in whole bytes.
    Spread,
    Raw,
    Tagged,
    /// A tagged union in a word.
    TaggedWord,
    /// A variable field, which is never lifted.
    Part,
    /// A `Far`, which is never lifted either.
    Far,
}

impl Member {
    pub fn of(item: &Item, index: usize) -> Self {
        let field = &item.fields[index];
        let (narrow, dimensions) = (field.is_narrow(), field.ty.dimensions);
        let form = match field.role {
            Role::Far(_) => Form::Far,
            _ if field.is_tagged_word() => Form::TaggedWord,
            _ if field.is_tagged() => Form::Tagged,
            Role::Variable(_) => Form::Part,
            _ if field.is_converted() => Form::Raw,
            _ if dimensions > 0 && (narrow || item.is_word() || field.stride().is_some()) => Form::Spread,
            _ => Form::Plain,
        };
        let may_borrow = dimensions > 0 || !(field.ty.is_primitive() || narrow || item.is_word());
        Self {
            name: field.name.clone(),
            label: field.label.clone(),
            docs: field.docs.clone(),
            path: vec![index],
            form,
            order: field.order,
            leaf: field.ty.leaf,
            bare: if field.ty.is_scalar() && form == Form::Plain {
                tokens::single_ident(&field.ty.written)
            } else {
                None
            },
            dimensions,
            pieces: field.pieces(),
            narrow,
            readonly: field.is_readonly(),
            writeonly: field.is_writeonly(),
            lends: match form {
                Form::Part => !matches!(field.coding(), Coding::Codec(_) | Coding::Peek(_)),
                Form::Raw | Form::Far => false,
                _ => may_borrow,
            },
        }
    }

    /// Whether its leaf is a number or `bool`.
    pub fn is_primitive(&self) -> bool {
        self.leaf.is_some()
    }

    /// Whether it is a number or `bool`, which its accessors can name as it is written.
    pub fn is_bare(&self) -> bool {
        self.bare.is_some()
    }

    pub fn number(&self) -> Option<Number> {
        if self.is_bare() { self.leaf } else { None }
    }

    /// The same member, seen from the parent that flattens its type as field `index`.
    pub fn lifted(mut self, index: usize, through: &Field) -> Self {
        self.name.set_span(Span::call_site().located_at(through.ident.span()));
        self.path.insert(0, index);
        self.readonly |= through.is_readonly();
        self.writeonly |= through.is_writeonly();
        if self.order == Order::Inherited {
            self.order = through.order;
        }
        self
    }
}

impl Item {
    /// Whether a parent that can see the item can see this field too, and lift it.
    pub fn exposes(&self, field: &Field) -> bool {
        let ((field_rank, field_scope), (item_rank, item_scope)) = (reach(&field.vis), reach(&self.vis));
        field.far().is_none() && (field_rank > item_rank || (field_rank == item_rank && field_scope == item_scope))
    }
}

/// How far a visibility reaches, and the module that it names if that cannot be ranked.
fn reach(vis: &Visibility) -> (u8, String) {
    match vis {
        Visibility::Public(_) => (3, String::new()),
        Visibility::Inherited => (0, String::new()),
        Visibility::Restricted(restricted) => match tokens::text(&restricted.path) {
            path if path == "crate" => (2, String::new()),
            path if path == "self" => (0, String::new()),
            path => (1, path),
        },
    }
}
