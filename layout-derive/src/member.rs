//! What is needed to write one field's accessors, in a form that can travel through a macro.
//!
//! A parent cannot see the fields of a type that it flattens. So each derive defines a macro under
//! its type's name that holds its members, and a parent calls its children's macros in turn, each
//! of which adds its list and calls the next. The last call is `__lift`, which finishes the parent.

use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Visibility;
use syn::ext::IdentExt;

use crate::model::{Bits, Field, Item, Order};
use crate::parse::tokens;

#[derive(Clone)]
pub struct Member {
    pub name: Ident,
    pub docs: Vec<TokenStream>,
    /// The field's index, after those of the flattened fields that lead to it.
    pub path: Vec<usize>,
    pub form: Form,
    pub order: Order,
    pub dimensions: usize,
    pub pieces: usize,
    /// Whether its innermost type is written as a number or `bool`.
    pub primitive: bool,
    /// That number or `bool`, unless `raw` converts it.
    pub number: Option<Ident>,
    /// Whether `bits` or `bit` is written.
    pub narrow: bool,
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
    /// A variable field, which is never lifted.
    Part,
}

/// A kind of number whose accessors need no trait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Unsigned,
    Signed,
    Float,
    Flag,
}

const FORMS: [Form; 5] = [Form::Plain, Form::Spread, Form::Raw, Form::Tagged, Form::Part];
const ORDERS: [Order; 4] = [Order::Big, Order::Little, Order::Native, Order::Inherited];

impl Member {
    pub fn of(item: &Item, index: usize) -> Self {
        let field = &item.fields[index];
        let (narrow, dimensions) = (field.bits.is_some(), field.ty.dimensions);
        let form = if field.attrs.has("tag") {
            Form::Tagged
        } else if field.is_variable() {
            Form::Part
        } else if field.ty.raw.is_some() {
            Form::Raw
        } else if dimensions > 0 && (narrow || item.is_word() || field.attrs.has("stride")) {
            Form::Spread
        } else {
            Form::Plain
        };
        let may_borrow = dimensions > 0 || !(field.ty.primitive || narrow || item.is_word());
        Self {
            name: field.name.clone(),
            docs: field.docs.clone(),
            path: vec![index],
            form,
            order: field.order,
            dimensions,
            pieces: if let Some(Bits::Pieces(pieces)) = &field.bits { pieces.len() } else { 0 },
            primitive: field.ty.primitive,
            number: tokens::single_ident(&field.ty.written).filter(|_| field.ty.primitive && form == Form::Plain),
            narrow,
            readonly: field.access() == "ro",
            writeonly: field.access() == "wo",
            lends: form == Form::Part || (form != Form::Raw && may_borrow),
        }
    }

    /// Whether it is a number or `bool`, which its accessors can name as it is written.
    pub fn is_bare(&self) -> bool {
        self.number.is_some()
    }

    pub fn number(&self) -> Option<Number> {
        let name = self.number.as_ref()?.to_string();
        Some(match name.as_bytes()[0] {
            b'b' => Number::Flag,
            b'f' => Number::Float,
            b'i' => Number::Signed,
            _ => Number::Unsigned,
        })
    }

    pub fn label(&self) -> String {
        self.name.unraw().to_string()
    }

    /// The same member, seen from the parent that flattens its type as field `index`.
    pub fn lifted(mut self, index: usize, through: &Field) -> Self {
        self.name.set_span(Span::call_site().located_at(through.ident.span()));
        self.path.insert(0, index);
        self.readonly |= through.access() == "ro";
        self.writeonly |= through.access() == "wo";
        if self.order == Order::Inherited {
            self.order = through.order;
        }
        self
    }

    /// Reads what `to_tokens` wrote.
    fn read(token: TokenTree) -> Option<Self> {
        let TokenTree::Group(group) = token else { return None };
        let mut parts = group.stream().into_iter();
        let (TokenTree::Ident(name), numbers) = (parts.next()?, parts.next()?.to_string()) else { return None };
        let numbers =
            numbers.trim_matches('"').split(' ').map(|number| number.parse().ok()).collect::<Option<Vec<usize>>>()?;
        let [form, order, dimensions, pieces, primitive, narrow, readonly, writeonly, lends, ref path @ ..] =
            numbers[..]
        else {
            return None;
        };
        let number = parts.clone().next().and_then(|token| tokens::single_ident(&token.into()));
        let docs = parts.filter_map(|doc| if let TokenTree::Group(doc) = doc { Some(doc.stream()) } else { None });
        Some(Self {
            name,
            docs: docs.collect(),
            path: path.to_vec(),
            form: *FORMS.get(form)?,
            order: *ORDERS.get(order)?,
            dimensions,
            pieces,
            primitive: primitive == 1,
            number,
            narrow: narrow == 1,
            readonly: readonly == 1,
            writeonly: writeonly == 1,
            lends: lends == 1,
        })
    }
}

impl ToTokens for Member {
    fn to_tokens(&self, out: &mut TokenStream) {
        let flags = [self.primitive, self.narrow, self.readonly, self.writeonly, self.lends].map(usize::from);
        let numbers = [self.form as usize, self.order as usize, self.dimensions, self.pieces]
            .into_iter()
            .chain(flags)
            .chain(self.path.iter().copied());
        let numbers = Literal::string(&numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(" "));
        let (name, number, docs) = (&self.name, &self.number, &self.docs);
        out.extend(quote!((#name #numbers #number #([#docs])*)));
    }
}

/// Reads the input of `__lift`: the item, then the members of each flattened field.
pub fn read_lifted(input: TokenStream) -> Option<(TokenStream, Vec<Vec<Member>>)> {
    let mut groups = input.into_iter().map(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group.stream()),
        _ => None,
    });
    let source = groups.next()??;
    let children = groups.map(|members| members?.into_iter().map(Member::read).collect());
    Some((source, children.collect::<Option<_>>()?))
}

/// Whether a parent that can see the item can see this field too.
pub fn is_liftable(item: &Item, field: &Field) -> bool {
    let reach = |vis: &Visibility| match vis {
        Visibility::Public(_) => (3, String::new()),
        Visibility::Inherited => (0, String::new()),
        Visibility::Restricted(restricted) => match tokens::text(&restricted.path) {
            path if path == "crate" => (2, String::new()),
            path if path == "self" => (0, String::new()),
            path => (1, path),
        },
    };
    let (of_field, of_item) = (reach(&field.vis), reach(&item.vis));
    of_field.0 > of_item.0 || of_field == of_item
}
