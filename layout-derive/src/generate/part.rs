//! How one variable field, target or payload is found, and how its owned form is reached.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::names::{copy_local, generated_at, index, number, order_type};
use super::runs::run_type;
use super::scope::Scope;
use super::tags::read_tag;
use crate::model::{Argument, Coding, Ending, Extent, Field, Prefix, TagSource};

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub scope: Scope<'a>,
    pub index: usize,
    pub field: &'a Field,
}

impl<'a> Scope<'a> {
    pub fn part(self, index: usize) -> Part<'a> {
        Part { scope: self, index, field: &self.item.fields[index] }
    }
}

impl Part<'_> {
    pub fn position(self) -> TokenStream {
        self.scope.item.position(self.index, self.scope.order)
    }

    pub fn order(self) -> TokenStream {
        order_type(self.field.order, self.scope.order)
    }

    /// A reference to its owned value.
    pub fn owned_value(self) -> TokenStream {
        let (item, ident, copy) = (self.scope.item, &self.field.ident, copy_local(self.index));
        match item.repr.pack {
            _ if item.is_copied(self.index) => quote!(&{ #copy }),
            Some(_) => quote!(&{ self.#ident }),
            None => quote!(&self.#ident),
        }
    }

    /// Its `len` or `count`. That of a prefix is in the local `__prefix`.
    fn length(self) -> TokenStream {
        self.field.length().map_or_else(|| quote!(__prefix), |node| self.scope.of_field(self.index).length(node))
    }

    /// Its `Bound`.
    pub fn bound(self) -> TokenStream {
        let (field, length) = (self.field, self.length());
        match field.extent() {
            Some(Extent::Len(..) | Extent::LenPrefix(..)) => quote!(__p::Bound::Len(#length)),
            Some(Extent::Rest(_)) if field.far().is_some() => quote!(__p::Bound::Rest(0)),
            Some(Extent::Rest(_)) => {
                let kept = run_type(self.scope.item, field.run + 1);
                quote!(__p::Bound::Rest(__p::size_of::<#kept>()))
            }
            // A union of fixed size that may be absent is as large as its largest variant.
            Some(Extent::Own(Some(_))) => {
                let overlay = field.as_trait("Overlay");
                quote!(__p::Bound::Len(#overlay::SIZE as __p::primitive::u64))
            }
            _ => quote!(__p::Bound::Own),
        }
    }

    /// Its `Given`.
    pub fn given(self) -> TokenStream {
        let (field, Scope { item, order, .. }) = (self.field, self.scope);
        if let Some(Extent::Count(_) | Extent::CountPrefix(_)) = field.extent() {
            let (counted, length) = (field.as_trait("Counted"), self.length());
            return quote!(#counted::given(#length));
        }
        let Some(tag) = field.tag() else {
            return if item.is_tallied(self.index) { quote!(__p::Given::Tally) } else { quote!(__p::Given::Nothing) };
        };
        let (tagged, shrink) = (field.as_trait("Tagged"), field.shrinks());
        let tag = match &tag.source {
            TagSource::Field(_) => read_tag(item, self.index, order),
            source => self.scope.of_field(self.index).tag(source, &quote!(#tagged::named)),
        };
        let exact = field.framing().exact.then(|| quote!(.exact()));
        quote!(#tagged::given(#tag, #shrink) #exact)
    }

    /// What its reader is given.
    pub fn args(self) -> TokenStream {
        let (ty, evaluator) = (&self.field.ty.outside, self.scope.of_field(self.index));
        match self.field.coding() {
            Coding::Plain | Coding::Codec(_) | Coding::Boxed { .. } => quote!(()),
            Coding::Bits(width) | Coding::Peek(Some(width)) => {
                let width = number(&width.value);
                quote!(const { __p::Width::of(#width) })
            }
            Coding::Peek(None) => quote!(__p::Width::own::<#ty>()),
            Coding::Args(args) => {
                let values = args.iter().map(|Argument { name, value }| {
                    let value = evaluator.argument(value);
                    quote!(#name: #value)
                });
                quote_spanned!(generated_at(self.field.ty.span)=> __p::Args::<#ty> { #(#values),* })
            }
        }
    }

    /// The type that reads and writes its prefix.
    pub fn prefix(self) -> Option<TokenStream> {
        Some(match self.field.prefix()? {
            Prefix::Int(bytes) => {
                let bytes = index(*bytes);
                quote!(__p::Uint<#bytes>)
            }
            Prefix::Codec(codec) => {
                let codec = &codec.value;
                quote!(__p::Varint<#codec>)
            }
        })
    }

    /// Takes its prefix from `__reader`, if it has one.
    pub fn read_prefix(self) -> Option<TokenStream> {
        let (prefix, order, position) = (self.prefix()?, self.order(), self.position());
        Some(quote!(let __prefix = __reader.prefix::<#prefix, #order, #position>()?;))
    }

    /// Takes its data from `__reader`, with the local `__args`, as a `Result` of a `Part`.
    pub fn scan(self, bound: &TokenStream, given: &TokenStream) -> TokenStream {
        let (field, order, position) = (self.field, self.order(), self.position());
        let (ty, is_bounded, span) = (field.field_type(), field.is_bounded(), generated_at(field.ty.span));
        let scan = match &field.framing().ending {
            None => quote!(__p::scan::<#ty, #order, _>(__data, __cx, __args)),
            Some(Ending::Terminator(_)) => {
                quote_spanned!(span=> <#ty as __p::Terminated<_>>::scan::<#order, #position>(__data, __cx, __args, #is_bounded))
            }
            Some(Ending::Until(node)) => {
                let is_last = self.scope.of_field(self.index).condition(node);
                let scan = quote_spanned!(span=> <#ty as __p::Sequence<_>>::scan::<#order>);
                quote!(#scan(__data, __cx, __args, #is_bounded, #[inline(always)] |__element| __p::Ok(#is_last)))
            }
        };
        let walks = self.scope.item.walks(self.index);
        quote!(__reader.scan::<#position, _>(#bound, #given, #walks, #[inline(always)] |__data, __cx| #scan))
    }

    /// Takes the field from `__reader`, where it is present.
    pub fn read(self) -> TokenStream {
        let (field, position, bound, given) = (self.field, self.position(), self.bound(), self.given());
        if field.framing().is_plain() && field.prefix().is_none() && field.align_to().is_none() {
            let (ty, order, walks) = (field.field_type(), self.order(), self.scope.item.walks(self.index));
            return quote!(__reader.part::<#ty, #order, #position>(#bound, #given, #walks)?);
        }
        let multiple = field.align_to().map(|node| self.scope.of_field(self.index).length(node)).into_iter();
        let (prefix, args, scan) = (self.read_prefix(), self.args(), self.scan(&bound, &given));
        quote!({
            __reader.enter::<#position>()?;
            #(__reader.align_to::<#position>(#multiple)?;)*
            #prefix
            let __args = #args;
            #scan?
        })
    }
}

/// Whether the field's owned form is a `Form`, rather than its type's own.
pub fn has_form(field: &Field) -> bool {
    !matches!(field.coding(), Coding::Plain) || field.framing().has_terminator()
}

/// The arguments of its `Form`, after the lifetime.
pub fn form_arguments(field: &Field) -> TokenStream {
    let (key, reader, args) = (field.key_type(), field.field_type(), field.args_type());
    quote!(#key, <#reader as __p::Wire>::Marks, #args)
}

/// The receiver of `own` and `emit` for a variable field or a payload, as a prefix of their calls.
pub fn owned_call(field: &Field, method: &str) -> TokenStream {
    let (written, method, reader) = (&field.ty.written, format_ident!("{method}"), field.field_type());
    match (has_form(field).then(|| form_arguments(field)), field.ty.may_recurse()) {
        (Some(form), true) => quote!((&__p::FormOf::<#written, #form>(__p::PhantomData)).#method),
        (Some(form), false) => quote!(<#written as __p::Form<'_, #form>>::#method),
        (None, true) => quote!((&__p::ListCodec::<#written>(__p::PhantomData)).#method),
        (None, false) => quote!(<#written as __p::OwnedAs<'_, <#reader as __p::Wire>::Marks>>::#method),
    }
}
