//! The accessors of a field of fixed size. Each is one call into `layout-core`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::flatten::Taken;
use super::names::{generated_at, order_type};
use crate::member::{Form, Member};
use crate::model::{Field, Item};

/// The generated type that accessors are written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Host {
    View,
    Word,
    Ref,
    Mut,
}

impl Host {
    /// A reference to the bytes of a run.
    pub fn run(self, run: usize) -> TokenStream {
        match self {
            Self::View => quote!(&self.bytes),
            Self::Word => quote!(&self.bits),
            Self::Ref | Self::Mut => {
                let method = format_ident!("__run{run}");
                quote!(self.#method())
            }
        }
    }

    pub fn run_mut(self, run: usize) -> TokenStream {
        match self {
            Self::View => quote!(&mut self.bytes),
            Self::Word => quote!(&mut self.bits),
            Self::Ref | Self::Mut => {
                let method = format_ident!("__run{run}_mut");
                quote!(self.#method())
            }
        }
    }

    /// How long what a getter returns may live.
    pub fn lifetime(self) -> TokenStream {
        if self == Self::Ref { quote!('a) } else { quote!('_) }
    }
}

impl Member {
    pub fn method(&self, prefix: &str, suffix: &str) -> Ident {
        format_ident!("{prefix}{}{suffix}", self.name, span = generated_at(self.name.span()))
    }

    /// The names of all its accessors.
    pub fn method_names(&self) -> Vec<String> {
        let (name, settable) = (self.label(), !self.readonly && self.form != Form::Part);
        let names = [
            (settable, "set_", ""),
            (settable && self.form != Form::Tagged, "with_", ""),
            (settable && self.form == Form::Tagged, "try_with_", ""),
            (settable && self.has_try_set(), "try_set_", ""),
            (!self.readonly && self.lends, "", "_mut"),
        ];
        let others = names
            .into_iter()
            .filter(|(exists, ..)| *exists)
            .map(|(_, prefix, suffix)| format!("{prefix}{name}{suffix}"));
        [name.clone()].into_iter().chain(others).collect()
    }

    fn has_try_set(&self) -> bool {
        self.narrow || self.form == Form::Raw
    }

    /// Whether only its type can tell if a value may not fit, as an enum's `other` variant may not.
    /// It then gets a `try_set_x` wherever no other field has taken that name.
    pub fn may_misfit(&self) -> bool {
        !self.primitive && matches!(self.form, Form::Plain | Form::Spread)
    }

    /// A summary line, then the field's own docs.
    pub fn doc(&self, summary: &str) -> TokenStream {
        let docs = &self.docs;
        if docs.is_empty() {
            quote!(#[doc = #summary])
        } else {
            quote!(#[doc = #summary] #[doc = ""] #(#[doc = #docs])*)
        }
    }

    pub fn getter_doc(&self) -> TokenStream {
        let docs = &self.docs;
        if docs.is_empty() { self.doc(&format!("Reads `{}`.", self.label())) } else { quote!(#(#[doc = #docs])*) }
    }
}

/// The types through which one member is reached.
pub struct Access<'a> {
    pub member: &'a Member,
    pub ty: TokenStream,
    pub order: TokenStream,
    pub position: TokenStream,
    store: TokenStream,
    field: &'a Field,
}

impl<'a> Access<'a> {
    pub fn new(item: &'a Item, member: &'a Member, inherited: &TokenStream) -> Self {
        let (ty, order) = (item.member_type(&member.path), order_type(member.order, inherited));
        let field = &item.fields[member.path[0]];
        let store = field
            .hidden_type(if member.form == Form::Spread { "SpreadStore" } else { "StoreOf" }, &quote!(#ty, #order));
        Self { member, position: item.member_position(member, inherited), ty, order, store, field }
    }

    /// The store's `get`, `set` or `try_set`.
    pub fn function(&self, name: &str) -> TokenStream {
        let Self { ty, position, store, .. } = self;
        if self.member.is_bare() && !self.member.flag {
            let name = format_ident!("{name}_number");
            return quote!(__p::#name::<#position, _, #ty>);
        }
        let name = format_ident!("{name}");
        if self.member.is_bare() {
            quote!(__p::Flag.#name::<#position, _>)
        } else {
            quote!(<#store as __p::Store>::IT.#name::<#position, _>)
        }
    }

    /// Reads the member from `bytes`. A `raw` field is read as what is stored.
    pub fn read(&self, bytes: &TokenStream) -> TokenStream {
        let (Self { ty, order, .. }, get) =
            (self, self.function(if self.member.dimensions > 0 { "get_array" } else { "get" }));
        let stored = quote!(#get(#bytes));
        if self.member.is_bare() || self.member.dimensions > 0 {
            return stored;
        }
        let value = self.field.hidden_type("ValueOf", &quote!(#ty, #order));
        quote!(<#value as __p::Value>::CONV.wrap(#stored))
    }

    /// All the accessors that `host` gets.
    pub fn methods(&self, host: Host, run: usize, vis: &impl ToTokens, taken: &Taken) -> TokenStream {
        let Self { member, ty, order, position, store, .. } = self;
        let (name, lifetime, doc) = (&member.name, host.lifetime(), member.getter_doc());
        let (constness, output, body) = match member.form {
            Form::Raw => {
                let bytes = host.run(run);
                (
                    None,
                    quote!(<#ty as __p::Convert>::Get),
                    quote!(<#ty as __p::Convert>::get(__p::bytes_of(#bytes), <#position as __p::Position>::HERE)),
                )
            }
            _ => {
                let output = match member.dimensions {
                    _ if member.is_bare() => ty.clone(),
                    1.. => self.field.hidden_type("GetArray", &quote!(#lifetime, #store, #position)),
                    0 => self.field.hidden_type("Get", &quote!(#lifetime, #ty, #order)),
                };
                (Some(quote!(const)), output, self.read(&host.run(run)))
            }
        };
        let mut methods = TokenStream::new();
        if !member.writeonly {
            methods = quote!(#doc #[inline(always)] #vis #constness fn #name(&self) -> #output { #body });
        }
        if host == Host::Ref || member.readonly {
            return methods;
        }
        let bytes = host.run_mut(run);
        methods.extend(self.setters(&bytes, vis, &constness, taken));
        if member.lends {
            let (method, doc) =
                (member.method("", "_mut"), member.doc(&format!("Borrows `{}` for changing.", member.label())));
            let (output, function) = if member.dimensions > 0 {
                (self.field.hidden_type("GetArrayMut", &quote!('_, #store, #position)), self.function("get_array_mut"))
            } else {
                let value = self.field.hidden_type("ValueOf", &quote!(#ty, #order));
                (
                    self.field.hidden_type("GetMut", &quote!('_, #ty, #order)),
                    quote!(<#store as __p::Store>::IT.get_mut::<#position, #value, _>),
                )
            };
            methods.extend(
                quote!(#doc #[inline(always)] #vis const fn #method(&mut self) -> #output { #function(#bytes) }),
            );
        }
        methods
    }

    fn setters(
        &self,
        bytes: &TokenStream,
        vis: &impl ToTokens,
        constness: &Option<TokenStream>,
        taken: &Taken,
    ) -> TokenStream {
        let Self { member, ty, order, position, .. } = self;
        let input = match member.form {
            _ if self.member.is_bare() => ty.clone(),
            Form::Raw => quote!(<#ty as __p::Convert>::Set),
            _ if member.dimensions > 0 => self.field.hidden_type("ValueOf", &quote!(#ty, #order)),
            _ => self.field.hidden_type("Set", &quote!(#ty, #order)),
        };
        let call = |function: &str| {
            if member.form == Form::Raw {
                let function = format_ident!("{function}");
                return quote!(<#ty as __p::Convert>::#function(__p::bytes_of_mut(#bytes), <#position as __p::Position>::HERE, __value));
            }
            let stored = to_stored(self.field, &quote!(#ty, #order), member.dimensions, member.primitive);
            let function = self.function(function);
            quote!(#function(#bytes, #stored))
        };
        let (label, set, with) = (member.label(), member.method("set_", ""), member.method("with_", ""));
        let mut set_doc = member.doc(&format!("Sets `{label}`."));
        let mut with_doc = member.doc(&format!("Returns this with `{label}` set."));
        let mut methods = TokenStream::new();
        if member.has_try_set() || (member.may_misfit() && !taken.contains_key(&format!("try_set_{label}"))) {
            let panics = format!(
                "\n# Panics\n\nIf the value does not fit, before anything is written. `try_set_{label}` returns an error instead."
            );
            set_doc.extend(quote!(#[doc = #panics]));
            with_doc.extend(quote!(#[doc = #panics]));
            let doc = member
                .doc(&format!("Sets `{label}`, or returns an error and changes nothing if the value does not fit."));
            let (try_set, body) = (member.method("try_set_", ""), call("try_set"));
            methods = quote!(#doc #[inline(always)] #vis #constness fn #try_set(&mut self, __value: #input) -> __p::Result<(), __p::Error> { #body });
        }
        let body = call("set");
        quote! {
            #set_doc #[inline(always)] #[track_caller]
            #vis #constness fn #set(&mut self, __value: #input) { #body }
            #with_doc #[inline(always)] #[track_caller] #[must_use = "this returns a changed copy"]
            #vis #constness fn #with(mut self, __value: #input) -> Self { self.#set(__value); self }
            #methods
        }
    }
}

/// Converts the local `__value` to what is stored, in const code.
pub fn to_stored(field: &Field, ty_and_order: &TokenStream, dimensions: usize, primitive: bool) -> TokenStream {
    if primitive {
        return quote!(__value);
    }
    if dimensions == 0 {
        let value = field.hidden_type("ValueOf", ty_and_order);
        return quote!(<#value as __p::Value>::CONV.unwrap(&__value));
    }
    // There is no const `map`, so each dimension is a loop.
    let indices: Vec<Ident> = (0..dimensions).map(|depth| format_ident!("__i{depth}")).collect();
    let innermost =
        quote!(__raw #([#indices])* = __p::conv_of(&__value #([#indices])*).unwrap(&__value #([#indices])*););
    let loops = (0..dimensions).rev().fold(innermost, |body, depth| {
        let (outer, index) = (&indices[..depth], &indices[depth]);
        quote!(let mut #index = 0; while #index < __value #([#outer])*.len() { #body #index += 1; })
    });
    let stored = field.hidden_type("Set", ty_and_order);
    quote!({ let mut __raw = __p::zeroed::<#stored>(); #loops __raw })
}
