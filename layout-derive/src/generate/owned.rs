//! Between bytes and the annotated item: the code of `decode` and `encode` for fields of fixed size.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::accessors::Accessor;
use super::generics::{angled, where_clause};
use super::inline;
use super::names::{method_order, run_local};
use super::tags::read_tag;
use crate::model::{Field, Form, Item, Kind, Member, Number, Role};

/// What the item's fields' types must offer for it to have an owned form.
///
/// The unused `for<'__x>` keeps a bound that does not hold from being an error: the impl is then
/// simply absent.
pub fn bounds(item: &Item, lifetime: &TokenStream) -> TokenStream {
    let may_borrow = item.is_variable() || matches!(item.kind, Kind::Tagged(_));
    let mut seen = Vec::new();
    let mut bounds = TokenStream::new();
    for field in item.fields.iter().filter(|field| !field.ty.is_primitive() || field.raw().is_some()) {
        let (written, outside) = (&field.ty.written, &field.ty.outside);
        let is_part = !matches!(field.role, Role::Fixed(_)) && !matches!(item.kind, Kind::TaggedWord);
        let bounded = (written.to_string(), field.raw().is_some(), is_part);
        if seen.contains(&bounded) {
            continue;
        }
        seen.push(bounded);
        let wire = field.field_type();
        let marks = quote!(<#wire as __p::Wire>::Marks);
        bounds.extend(match field {
            _ if field.ty.may_recurse() => quote!(),
            _ if field.is_tagged_word() => quote!(for<'__x> #outside: __p::DecodeVariant,),
            _ if is_part && (field.ty.borrows() || (may_borrow && field.ty.usage.leaf().is_some())) => {
                quote!(#written: __p::OwnedAs<#lifetime, #marks>,)
            }
            _ if is_part => quote!(for<'__x> #written: __p::OwnedAs<'__x, #marks>,),
            _ if field.raw().is_some() => quote!(for<'__x> #written: __p::Clone,),
            _ => {
                let decode = decode_trait(field);
                quote!(for<'__x> #outside: #decode,)
            }
        });
        // A field of a packed struct can only be copied out.
        bounds.extend(item.repr.pack.is_some().then(|| quote!(for<'__x> #written: __p::Copy,)));
    }
    bounds
}

/// The trait through which a field of fixed size is decoded.
pub fn decode_trait(field: &Field) -> TokenStream {
    if field.ty.usage.is_none() { quote!(__p::Decode) } else { quote!(__p::Decodes) }
}

/// A reference to a field of `self`.
pub fn borrow(item: &Item, field: &Field) -> TokenStream {
    let ident = &field.ident;
    if item.repr.pack.is_some() { quote!(&{ self.#ident }) } else { quote!(&self.#ident) }
}

/// The owned value of a field of fixed size, from the local of its run.
pub fn load(item: &Item, index: usize) -> TokenStream {
    let (member, inherited) = (Member::of(item, index), method_order().into_token_stream());
    let (access, bytes) =
        (Accessor::new(item, &member, &inherited), run_local(item.fields[index].run).into_token_stream());
    if member.is_bare() {
        return access.read(&bytes);
    }
    let (Accessor { ty, order, lens, .. }, source) = (&access, access.source(&bytes));
    match member.form {
        Form::Tagged => {
            let (position, tag) = (access.position(), read_tag(item, index, &inherited));
            quote!(__p::load_union::<#ty, #order, #position>(#bytes, #tag)?)
        }
        Form::Raw => quote!(<#ty as __p::Convert>::load(#source, #lens)?),
        Form::TaggedWord => {
            let positions = access.tagged_word().1;
            quote!(__p::DecodeVariant::load::<#positions>(#bytes)?)
        }
        _ => {
            let decode = decode_trait(&item.fields[index]);
            quote!(#decode::load::<#order>(#source, #lens)?)
        }
    }
}

/// Writes all the fields of fixed size into the locals of their runs: numbers first, and unions
/// last, after their tags.
pub fn store(item: &Item) -> TokenStream {
    let inherited = method_order().into_token_stream();
    let (mut numbers, mut others, mut unions) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
    for (index, field) in item.indexed().filter(|(_, field)| !field.is_variable()) {
        let (member, ident, bytes) = (Member::of(item, index), &field.ident, run_local(field.run).into_token_stream());
        let access = Accessor::new(item, &member, &inherited);
        let Accessor { ty, order, lens, .. } = &access;
        if let Some(number) = member.number() {
            let (bits, signed) = (number.bits(&quote!(self.#ident)), number == Number::Signed);
            let write =
                access.writing(&bytes, &|bytes| quote!(__p::store(#lens, #bytes, #bits, #signed, &mut __result)));
            numbers.extend(quote!(#write;));
            continue;
        }
        let value = borrow(item, field);
        if member.form == Form::Tagged {
            let (tag, position) = (read_tag(item, index, &inherited), access.position());
            unions
                .extend(quote!(let __tag = #tag; __p::store_union::<#ty, #order, #position>(#value, #bytes, __tag)?;));
            continue;
        }
        if member.form == Form::TaggedWord {
            let positions = access.tagged_word().1;
            unions.extend(quote!(__p::DecodeVariant::store::<#positions>(#value, #bytes)?;));
            continue;
        }
        let decode = decode_trait(field);
        let write = access.writing(&bytes, &|bytes| match member.form {
            Form::Raw => quote!(<#ty as __p::Convert>::try_set(#bytes, #lens, __p::Clone::clone(#value))),
            _ => quote!(#decode::store::<#order>(#value, #bytes, #lens)),
        });
        others.extend(quote!((#write)?;));
    }
    quote!(let mut __result = __p::WRITTEN; #numbers __result?; #others #unions)
}

/// How a word or a record of fixed size reaches its own bytes from `__bytes` and `__at`.
pub struct Binding {
    /// Declares the local of the run for reading, or for writing.
    pub read: TokenStream,
    pub write: TokenStream,
    /// Puts back what was written.
    pub finish: TokenStream,
}

/// `impl Decode`, or else code that keeps the item's fields from being reported as never read.
pub fn decode_impl(item: &Item, Binding { read, write, finish }: &Binding) -> TokenStream {
    if !item.may_be_owned() {
        return mark_read(item);
    }
    let (subject, store) = (item.subject().provided(&bounds(item, &quote!('static))), store(item));
    let (decode, store) = (subject.implements(quote!(__p::Decode)), quote!(#write #store #finish __p::Ok(())));
    let emit = || quote!(__p::emit_fixed::<Self, __O>(__out, __cx, |__bytes, __at| { #store }));
    let inline = inline::emit_impl(item, &subject, &emit);
    let (idents, loads) =
        (item.fields.iter().map(|field| &field.ident), (0..item.fields.len()).map(|index| load(item, index)));
    quote! {
        #inline
        #decode {
            #[inline]
            fn load<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> __p::Result<Self, __p::Error> {
                #read
                __p::Ok(Self { #(#idents: #loads),* })
            }

            #[inline]
            fn store<__O: __p::ByteOrder>(&self, __bytes: &mut [__p::primitive::u8], __at: &__p::Lens) -> __p::Checked { #store }
        }
    }
}

/// The fields are read through the view, which the compiler cannot know.
pub fn mark_read(item: &Item) -> TokenStream {
    let (ty, idents) = (item.ty(), item.fields.iter().map(|field| &field.ident));
    let (generics, clauses) = (angled(&item.generics()), where_clause(&item.clauses()));
    quote!(fn __mark_read #generics() #clauses { #(let _ = __p::offset_of!(#ty, #idents);)* })
}
