//! The accessors of a field of fixed size. Each is one call into `layout-core`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::names::{generated_at, index, order_type};
use super::taken::Taken;
use crate::model::{Field, Form, Item, Member, Number};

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
            Self::Word => quote!(__p::bytes_of(&self.bits)),
            Self::Ref | Self::Mut => {
                let method = format_ident!("__run{run}");
                quote!(self.#method())
            }
        }
    }

    pub fn run_mut(self, run: usize) -> TokenStream {
        match self {
            Self::View => quote!(&mut self.bytes),
            Self::Word => quote!(__p::bytes_of_mut(&mut self.bits)),
            Self::Ref | Self::Mut => {
                let method = format_ident!("__run{run}_mut");
                quote!(self.#method())
            }
        }
    }

    /// The same as a slice, for const code, in which only an array becomes one by itself.
    pub fn slice(self, item: &Item, run: usize) -> TokenStream {
        let bytes = self.run(run);
        if item.has_parameters() && self != Self::Word { quote!(__p::bytes_of(#bytes)) } else { bytes }
    }

    pub fn slice_mut(self, item: &Item, run: usize) -> TokenStream {
        let bytes = self.run_mut(run);
        if item.has_parameters() && self != Self::Word { quote!(__p::bytes_of_mut(#bytes)) } else { bytes }
    }

    /// How long what a getter returns may live.
    pub fn lifetime(self) -> TokenStream {
        if self == Self::Ref { quote!('a) } else { quote!('_) }
    }
}

impl Member {
    pub fn method(&self, prefix: &str, suffix: &str) -> Ident {
        Ident::new(&format!("{prefix}{}{suffix}", self.label), generated_at(self.name.span()))
    }

    /// The names of all its accessors.
    pub fn method_names(&self) -> Vec<String> {
        let (name, settable) = (&self.label, !self.readonly && !matches!(self.form, Form::Part | Form::Far));
        let names = [
            (settable, "set_", ""),
            (settable && self.form != Form::Tagged, "with_", ""),
            (settable && self.form == Form::Tagged, "try_with_", ""),
            (settable && self.has_try_set(), "try_set_", ""),
            (!self.readonly && self.lends, "", "_mut"),
        ];
        let mut all = vec![name.clone()];
        for (exists, prefix, suffix) in &names {
            if *exists {
                all.push(format!("{prefix}{name}{suffix}"));
            }
        }
        all
    }

    fn has_try_set(&self) -> bool {
        self.narrow || matches!(self.form, Form::Raw | Form::TaggedWord)
    }

    /// Whether only its type can tell if a value may not fit, as an enum's `other` variant may not.
    /// It then gets a `try_set_x` wherever no other field has taken that name.
    pub fn may_misfit(&self) -> bool {
        !self.is_primitive() && matches!(self.form, Form::Plain | Form::Spread)
    }

    /// A summary line, then the field's own docs.
    pub fn doc(&self, summary: &str) -> TokenStream {
        self.doc_around(summary, "")
    }

    /// The same, and then more sections. It is one attribute where it can be, which builds faster.
    fn doc_around(&self, summary: &str, sections: &str) -> TokenStream {
        let docs = &self.docs;
        if docs.is_empty() {
            let text = [summary, sections].concat();
            quote!(#[doc = #text])
        } else {
            quote!(#[doc = #summary] #[doc = ""] #(#[doc = #docs])* #[doc = #sections])
        }
    }

    pub fn getter_doc(&self) -> TokenStream {
        let docs = &self.docs;
        if docs.is_empty() { self.doc(&format!("Reads `{}`.", self.label)) } else { quote!(#(#[doc = #docs])*) }
    }
}

/// How one member is reached.
pub struct Accessor<'a> {
    pub member: &'a Member,
    pub ty: TokenStream,
    pub order: TokenStream,
    /// The const that is its lens.
    pub lens: TokenStream,
    item: &'a Item,
    inherited: &'a TokenStream,
}

impl<'a> Accessor<'a> {
    pub fn new(item: &'a Item, member: &'a Member, inherited: &'a TokenStream) -> Self {
        let (ty, order) = (item.member_type(member), order_type(member.order, inherited));
        let lens = if let [own] = member.path[..] {
            item.lens(own, inherited)
        } else {
            let position = item.member_position(member, inherited);
            quote!(<#position as __p::Declared>::LENS)
        };
        Self { member, ty, order, lens, item, inherited }
    }

    /// The type that stands for the field.
    pub fn position(&self) -> TokenStream {
        self.item.member_position(self.member, self.inherited)
    }

    /// `name<before type, order>` from the hidden module.
    fn of_type(&self, name: &str, before: Option<TokenStream>) -> TokenStream {
        let Self { ty, order, .. } = self;
        self.field().hidden_type(name, &quote!(#before #ty, #order))
    }

    fn field(&self) -> &Field {
        &self.item.fields[self.member.path[0]]
    }

    /// Whether its type names a type parameter, and so is reached through trait methods, which are not const.
    pub fn is_opaque(&self) -> bool {
        self.field().ty.usage.leaf().is_some() && self.member.form != Form::TaggedWord
    }

    /// For a tagged union in a word: its `FooBits`, and the positions of itself and of its tag.
    pub fn tagged_word(&self) -> (TokenStream, TokenStream) {
        let (ty, position) = (&self.ty, self.position());
        (quote!(<#ty as __p::TaggedWord>::Bits), quote!(#position, __p::TagOf<#position, #position>))
    }

    fn store(&self) -> TokenStream {
        self.of_type(if self.member.form == Form::Spread { "SpreadStore" } else { "StoreOf" }, None)
    }

    fn piece_lenses(&self) -> Vec<TokenStream> {
        let mut lenses = Vec::new();
        // An array in pieces has an error of its own.
        for piece in 0..if self.member.dimensions == 0 { self.member.pieces } else { 0 } {
            let (position, piece) = (self.position(), index(piece));
            lenses.push(quote!(__p::PieceOf::<#position, #piece>::LENS));
        }
        lenses
    }

    fn joined(pieces: &[TokenStream], bytes: &TokenStream) -> TokenStream {
        let mut raw = quote!(0);
        for piece in pieces.iter().rev() {
            raw = quote!(__p::join(#raw, #piece, #bytes));
        }
        raw
    }

    /// What the lens reads: these bytes, or those of the pieces in them, joined.
    pub fn source(&self, bytes: &TokenStream) -> TokenStream {
        match &self.piece_lenses()[..] {
            [] => bytes.clone(),
            pieces => {
                let joined = Self::joined(pieces, bytes);
                quote!(__p::bytes_of(&#joined))
            }
        }
    }

    /// The code that `write` gives for the bytes that the lens writes to. Pieces are joined for it, and then put back.
    pub fn writing(&self, bytes: &TokenStream, write: &dyn Fn(&TokenStream) -> TokenStream) -> TokenStream {
        let pieces = self.piece_lenses();
        if pieces.is_empty() {
            return write(bytes);
        }
        let (joined, write) = (Self::joined(&pieces, bytes), write(&quote!(__p::bytes_of_mut(&mut __joined))));
        quote!({
            let mut __joined = #joined;
            let __written = #write;
            #(__joined = __p::scatter(__joined, #pieces, #bytes);)*
            __written
        })
    }

    /// Reads the member from `bytes`. A `raw` field is read as what is stored.
    pub fn read(&self, bytes: &TokenStream) -> TokenStream {
        let (Self { ty, lens, .. }, bytes) = (self, self.source(bytes));
        match self.member.number() {
            Some(Number::Flag) => quote!((__p::get(#lens, #bytes) != 0)),
            Some(Number::Unsigned) => quote!((__p::get(#lens, #bytes) as #ty)),
            Some(Number::Signed) => quote!((__p::get_signed(#lens, #bytes) as #ty)),
            Some(Number::Float) => quote!(<#ty>::from_bits(__p::get(#lens, #bytes) as _)),
            None if self.member.form == Form::TaggedWord => {
                let (bits, positions) = self.tagged_word();
                quote!(<#bits>::__get::<#positions>(#bytes))
            }
            None if self.is_opaque() => {
                let value = self.of_type("ValueOf", None);
                quote!(__p::read::<#value>(#bytes, #lens))
            }
            None if self.member.dimensions > 0 => {
                let (store, position) = (self.store(), self.position());
                quote!(<#store as __p::Store>::IT.get_array::<#position>(#bytes))
            }
            None => {
                let (store, value) = (self.store(), self.of_type("ValueOf", None));
                quote!(<#value as __p::Value>::CONV.wrap(<#store as __p::Store>::IT.get(#bytes, #lens)))
            }
        }
    }

    /// Writes `__value` to `bytes`. If it does not fit, that panics or else returns an error.
    fn write(&self, bytes: &TokenStream, panics: bool) -> TokenStream {
        let Self { member, ty, order, lens, .. } = self;
        self.writing(bytes, &|bytes| match member.number() {
            Some(number) => {
                let (signed, bits) = (number == Number::Signed, number.bits(&quote!(__value)));
                let function = match (panics, signed) {
                    (true, false) => "set",
                    (true, true) => "set_signed",
                    (false, false) => "try_set",
                    (false, true) => "try_set_signed",
                };
                let function = Ident::new(function, Span::call_site());
                quote!(__p::#function(#lens, #bytes, #bits))
            }
            None if member.form == Form::Raw && panics => quote!(<#ty as __p::Convert>::set(#bytes, #lens, __value)),
            None if member.form == Form::Raw => quote!(<#ty as __p::Convert>::try_set(#bytes, #lens, __value)),
            None if member.form == Form::TaggedWord => {
                let positions = self.tagged_word().1;
                let result = quote!(__value.__try_set::<#positions>(#bytes));
                if panics { quote!(__p::or_refuse(#lens, #result)) } else { result }
            }
            None if self.is_opaque() && panics => quote!(__p::put_or_refuse(#bytes, #lens, &__value)),
            None if self.is_opaque() => quote!(__p::put(#bytes, #lens, &__value)),
            None => {
                let stored = to_stored(self.field(), &quote!(#ty, #order), member.dimensions, member.is_primitive());
                let store = self.store();
                let result = quote!(<#store as __p::Store>::IT.try_set(#bytes, #lens, #stored));
                if panics { quote!(__p::or_refuse(#lens, #result)) } else { result }
            }
        })
    }

    /// All the accessors that `host` gets.
    pub fn methods(&self, host: Host, run: usize, vis: &dyn ToTokens, taken: &Taken) -> TokenStream {
        let Self { member, ty, lens, .. } = self;
        let head = if member.form == Form::Raw || self.is_opaque() {
            quote!(#[inline(always)] #vis fn)
        } else {
            quote!(#[inline(always)] #vis const fn)
        };
        let mut methods = TokenStream::new();
        if !member.writeonly {
            let (name, doc, bytes) = (&member.name, member.getter_doc(), host.slice(self.item, run));
            let output = match member.form {
                _ if member.is_bare() => ty.clone(),
                Form::Raw => quote!(<#ty as __p::Convert>::Get),
                Form::TaggedWord => self.tagged_word().0,
                _ if member.dimensions > 0 && !self.is_opaque() => self.array_type("GetArray", &host.lifetime()),
                _ => {
                    let lifetime = host.lifetime();
                    self.of_type("Get", Some(quote!(#lifetime,)))
                }
            };
            let body = if member.form == Form::Raw {
                let bytes = self.source(&bytes);
                quote!(<#ty as __p::Convert>::get(#bytes, #lens))
            } else {
                self.read(&bytes)
            };
            methods = quote!(#doc #head #name(&self) -> #output { #body });
        }
        if host != Host::Ref && !member.readonly {
            let bytes = host.slice_mut(self.item, run);
            methods.extend(self.setters(&bytes, &head, taken));
            if member.lends {
                methods.extend(self.lender(&bytes, &head));
            }
        }
        methods
    }

    fn array_type(&self, name: &str, lifetime: &TokenStream) -> TokenStream {
        let (store, position) = (self.store(), self.position());
        self.field().hidden_type(name, &quote!(#lifetime, #store, #position))
    }

    /// `x_mut()`
    fn lender(&self, bytes: &TokenStream, head: &TokenStream) -> TokenStream {
        let (Self { member, lens, .. }, store) = (self, self.store());
        let (method, doc) =
            (member.method("", "_mut"), member.doc(&format!("Borrows `{}` for changing.", member.label)));
        if self.is_opaque() {
            let (output, value) = (self.of_type("GetMut", Some(quote!('_,))), self.of_type("ValueOf", None));
            return quote!(#doc #head #method(&mut self) -> #output { <#store as __p::Store>::borrow::<#value>(#bytes, #lens) });
        }
        let (output, call) = if member.dimensions > 0 {
            let position = self.position();
            (self.array_type("GetArrayMut", &quote!('_)), quote!(get_array_mut::<#position>(#bytes)))
        } else {
            let value = self.of_type("ValueOf", None);
            (self.of_type("GetMut", Some(quote!('_,))), quote!(get_mut::<#value>(#bytes, #lens)))
        };
        quote!(#doc #head #method(&mut self) -> #output { <#store as __p::Store>::IT.#call })
    }

    fn setters(&self, bytes: &TokenStream, head: &TokenStream, taken: &Taken) -> TokenStream {
        let Self { member, ty, .. } = self;
        let input = match member.form {
            _ if member.is_bare() => ty.clone(),
            Form::Raw => quote!(<#ty as __p::Convert>::Set),
            Form::TaggedWord => self.tagged_word().0,
            _ => self.of_type(if member.dimensions > 0 || self.is_opaque() { "ValueOf" } else { "Set" }, None),
        };
        let (label, set, with) = (&member.label, member.method("set_", ""), member.method("with_", ""));
        let may_panic = member.has_try_set() || (member.may_misfit() && !taken.has(&format!("try_set_{label}")));
        let panics = if may_panic {
            format!(
                "\n\n# Panics\n\nIf the value does not fit, before anything is written. `try_set_{label}` returns an error instead."
            )
        } else {
            String::new()
        };
        let set_doc = member.doc_around(&format!("Sets `{label}`."), &panics);
        let with_doc = member.doc_around(&format!("Returns this with `{label}` set."), &panics);
        let body = self.write(bytes, true);
        let mut methods = quote! {
            #set_doc #[track_caller] #head #set(&mut self, __value: #input) { #body }
            #with_doc #[track_caller] #[must_use = "this returns a changed copy"]
            #head #with(mut self, __value: #input) -> Self { #body; self }
        };
        if may_panic {
            let doc = member
                .doc(&format!("Sets `{label}`, or returns an error and changes nothing if the value does not fit."));
            let (try_set, body) = (member.method("try_set_", ""), self.write(bytes, false));
            methods.extend(quote!(#doc #head #try_set(&mut self, __value: #input) -> __p::Checked { #body }));
        }
        methods
    }
}

impl Number {
    /// The bits of a value, as a `u128`.
    pub fn bits(self, value: &TokenStream) -> TokenStream {
        if self == Self::Float { quote!(#value.to_bits() as _) } else { quote!(#value as _) }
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
