//! The parameters and bounds of the generated types and impls.
//!
//! The lists here end in a comma, and are empty for an item without parameters.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::model::{Coding, Field, Item, Kind, Leaf, LeafForm, Outer, Preset, Role, Usage};
use crate::tokens::{self, Rewriter};

/// A type, with what an impl for it needs.
pub struct Subject {
    pub ty: TokenStream,
    pub generics: TokenStream,
    pub clauses: TokenStream,
}

impl Subject {
    /// The head of an impl of a trait.
    pub fn implements(&self, name: TokenStream) -> TokenStream {
        let Self { ty, generics, clauses } = self;
        let (generics, clauses) = (angled(generics), where_clause(clauses));
        quote!(impl #generics #name for #ty #clauses)
    }

    /// The head of an inherent impl.
    pub fn inherent(&self) -> TokenStream {
        let Self { ty, generics, clauses } = self;
        let (generics, clauses) = (angled(generics), where_clause(clauses));
        quote!(impl #generics #ty #clauses)
    }

    /// The same with more clauses.
    pub fn provided(&self, more: &TokenStream) -> Self {
        let clauses = &self.clauses;
        Self { ty: self.ty.clone(), generics: self.generics.clone(), clauses: quote!(#clauses #more) }
    }
}

pub fn angled(list: &TokenStream) -> Option<TokenStream> {
    (!list.is_empty()).then(|| quote!(<#list>))
}

pub fn where_clause(list: &TokenStream) -> Option<TokenStream> {
    (!list.is_empty()).then(|| quote!(where #list))
}

impl Item {
    pub fn rewriter(&self) -> Rewriter<'_> {
        let parameters = &self.parameters;
        Rewriter {
            item: &self.name,
            lifetime: self.lifetime.as_ref(),
            parameters: &parameters.names,
            types: &parameters.types,
        }
    }

    /// The type and const parameters, as arguments.
    pub fn arguments(&self) -> TokenStream {
        let names = &self.parameters.names;
        quote!(#(#names,)*)
    }

    /// The same, as an impl declares them.
    pub fn generics(&self) -> TokenStream {
        let declarations = self.parameters.list.iter().map(|parameter| &parameter.declaration);
        quote!(#(#declarations,)*)
    }

    /// The same, as a type declares them.
    pub fn generics_with_defaults(&self) -> TokenStream {
        let mut list = TokenStream::new();
        for parameter in &self.parameters.list {
            let (declaration, default) = (&parameter.declaration, parameter.default.iter());
            list.extend(quote!(#declaration #(= #default)*,));
        }
        list
    }

    /// The item with this lifetime, if it has one.
    pub fn with_lifetime(&self, lifetime: &dyn ToTokens) -> TokenStream {
        let (name, lifetime, arguments) =
            (&self.name, self.lifetime.as_ref().map(|_| quote!(#lifetime,)), self.arguments());
        let arguments = angled(&quote!(#lifetime #arguments));
        quote!(#name #arguments)
    }

    /// The item, for an impl that holds for every lifetime.
    pub fn subject(&self) -> Subject {
        Subject { ty: self.with_lifetime(&quote!('_)), generics: self.generics(), clauses: self.clauses() }
    }

    /// A generated type with this lifetime, if it has one, and this order, if that is a parameter.
    pub fn instance(&self, name: &Ident, lifetime: Option<TokenStream>, order: &dyn ToTokens) -> TokenStream {
        let (lifetime, order, arguments) =
            (lifetime.into_iter(), self.parameter().map(|_| quote!(#order,)), self.arguments());
        let arguments = angled(&quote!(#(#lifetime,)* #order #arguments));
        quote!(#name #arguments)
    }

    /// A generated type, for an impl. If it `borrows`, its lifetime is `'a`.
    pub fn generated(&self, name: &Ident, borrows: bool) -> Subject {
        let (lifetime, order, own) = (borrows.then(|| quote!('a)), self.parameter().into_iter(), self.generics());
        let ty = self.instance(name, lifetime.clone(), &self.order_parameter);
        let lifetime = lifetime.into_iter();
        Subject { ty, generics: quote!(#(#lifetime,)* #(#order: __p::ByteOrder,)* #own), clauses: self.clauses() }
    }

    /// What the `PhantomData` of a generated type holds, if that has parameters. It uses them all, and owns none.
    pub fn marker(&self) -> Option<TokenStream> {
        let (order, types) = (self.parameter(), &self.parameters.types);
        if !self.has_parameters() {
            return order.map(ToTokens::to_token_stream);
        }
        let order = order.into_iter();
        Some(quote!(fn() -> (#(#order,)* #(__p::PhantomData<#types>,)*)))
    }

    /// That field, in a struct expression.
    pub fn marker_field(&self) -> Option<TokenStream> {
        (self.is_generic() || self.has_parameters()).then(|| quote!(order: __p::PhantomData))
    }

    /// The same code, for the user's own scope, where the hidden module has no short name.
    pub fn in_users_scope(&self, code: TokenStream) -> TokenStream {
        let krate = &self.krate;
        tokens::substitute(code, &|rest| {
            matches!(&rest[0], TokenTree::Ident(name) if name == "__p").then(|| (quote!(#krate::__private), 1))
        })
    }

    /// The item's own `where` clauses, and the bounds that its fields need.
    pub fn clauses(&self) -> TokenStream {
        if !self.has_parameters() {
            return TokenStream::new();
        }
        let mut needs: Vec<(String, Need, TokenStream)> = Vec::new();
        let (mut opened, mut codecs) = (Vec::new(), TokenStream::new());
        for (index, field) in self.indexed() {
            let Some(leaf) = field.ty.usage.leaf() else { continue };
            if let Coding::Codec(codec) = field.coding() {
                let (ty, codec) = (&leaf.ty, &codec.value);
                codecs.extend(quote!(#codec: __p::Codec<#ty>,));
                needs.push((ty.to_string(), Need::Coded, ty.clone()));
            }
            match self.need(index, leaf) {
                Need::Tagged => {
                    let ty = self.rewriter().apply(field.ty.written.clone(), "__t");
                    needs.push((leaf.ty.to_string(), Need::Tagged, quote!(for<'__t> #ty)));
                }
                Need::Inside => opened.push(&leaf.ty),
                Need::Nothing => {}
                need => needs.push((leaf.ty.to_string(), need, leaf.ty.clone())),
            }
        }
        // A bound on a type would hide its parts from the code that looks inside it.
        needs.retain(|(text, ..)| opened.iter().all(|ty| ty.to_string() != *text));
        let own = &self.parameters.clauses;
        let mut clauses = quote!(#(#own,)* #codecs);
        for (parameter, name) in self.parameters.list.iter().zip(&self.parameters.names) {
            let names = std::slice::from_ref(name);
            if !self.parameters.types.contains(name) {
                continue;
            }
            let is_opened = opened.iter().any(|ty| tokens::mentions(ty, names));
            if is_opened && !parameter.is_bounded && !needs.iter().any(|(text, ..)| name == text) {
                needs.push((name.to_string(), Need::Fixed, name.to_token_stream()));
            }
            clauses.extend((is_opened || self.must_outlive_all(names)).then(|| quote!(#name: 'static,)));
        }
        for (text, need, ty) in &needs {
            // The weaker bound would hide the types that the stronger one shows.
            if !needs.iter().any(|(other, stronger, _)| other == text && stronger > need && *stronger < Need::Tagged) {
                let bound = need.bound();
                clauses.extend(quote!(#ty: __p::#bound,));
            }
        }
        clauses
    }

    /// Whether generated code needs the parameter to be `'static`.
    fn must_outlive_all(&self, name: &[Ident]) -> bool {
        let is_owned = !self.is_variable() && !matches!(self.kind, Kind::Tagged(_));
        let is_lent = |field: &Field| field.ty.borrows() || matches!(field.ty.usage, Usage::Pointer);
        is_owned || self.fields.iter().any(|field| is_lent(field) && tokens::mentions(&field.ty.outside, name))
    }

    fn need(&self, index: usize, leaf: &Leaf) -> Need {
        let field = &self.fields[index];
        let reads = |other: &Field| {
            other.expressions().iter().any(|node| node.readings().iter().any(|read| read.path.index == index))
        };
        let has_typed_preset = matches!(field.preset(), Some(Preset::Default(value) | Preset::Magic(value)) if tokens::integer(value).is_none());
        let is_number = |outer: &Outer| matches!(outer, Outer::Element(_, path) if path.is_empty());
        let is_tested = field.framing().until().is_some_and(|until| until.outers().into_iter().any(is_number));
        let is_opened = has_typed_preset
            || (is_tested && !matches!(leaf.form, LeafForm::Within))
            || (!leaf.is_listed && self.fields.iter().any(reads));
        match (&leaf.form, &field.role) {
            _ if matches!(self.kind, Kind::TaggedWord) || field.is_tagged_word() => Need::Nothing,
            (LeafForm::Within, _) if !field.framing().args().is_empty() || field.far().is_some() => Need::Inside,
            _ if field.is_tagged() => Need::Tagged,
            (LeafForm::Within, _) if is_opened || field.ty.may_recurse() => Need::Inside,
            _ if is_opened => Need::Integer,
            _ if self.is_block() => Need::Register,
            (_, Role::Fixed(_)) => Need::Fixed,
            // An array's elements are of fixed size wherever it stands.
            _ if field.ty.dimensions > 0 || !matches!(field.coding(), Coding::Plain | Coding::Boxed { .. }) => {
                Need::Fixed
            }
            _ => Need::Variable,
        }
    }
}

/// What a field asks of a type that names a parameter. Of those from `Variable` to `Integer`, each implies the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Need {
    /// The type is known but for markers.
    Nothing,
    /// Code looks inside the type, which a bound on it would prevent, or the bound would be circular. Its
    /// parameters are taken to be of fixed size, unless the item bounds them.
    Inside,
    Register,
    Variable,
    Fixed,
    Integer,
    Tagged,
    Coded,
}

impl Need {
    fn bound(self) -> TokenStream {
        match self {
            Self::Register => quote!(BlockPart),
            Self::Variable => quote!(Wire),
            Self::Integer => quote!(IntegerField),
            Self::Tagged => quote!(TaggedField),
            Self::Coded => quote!(CodedField),
            Self::Fixed | Self::Nothing | Self::Inside => quote!(Field),
        }
    }
}
