//! Between bytes and the annotated item: the code of `decode` and `encode` for fields of fixed size.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::accessors::Accessor;
use super::generics::{angled, where_clause};
use super::names::{method_order, run_local};
use super::scope::Scope;
use super::tags::{read_tag, tag_position};
use super::{checksum, far, inline, part};
use crate::model::{Field, Form, Heap, Item, Kind, Member, Number, Preset, Role};

/// What the item's fields' types must offer for it to have an owned form.
///
/// The unused `for<'__x>` keeps a bound that does not hold from being an error: the impl is then
/// simply absent.
pub fn bounds(item: &Item, lifetime: &TokenStream) -> TokenStream {
    let may_borrow = item.is_variable() || matches!(item.kind, Kind::Tagged(_));
    let mut seen = Vec::new();
    let mut bounds = TokenStream::new();
    for field in
        item.fields.iter().filter(|field| (!field.ty.is_primitive() || field.is_converted()) && field.far().is_none())
    {
        let (written, outside) = (&field.ty.written, &field.ty.outside);
        let is_part = !matches!(field.role, Role::Fixed(_)) && !matches!(item.kind, Kind::TaggedWord);
        let form = part::has_form(field).then(|| part::form_arguments(field));
        let bounded = (quote!(#written #form).to_string(), field.is_converted(), is_part);
        if seen.contains(&bounded) {
            continue;
        }
        seen.push(bounded);
        let wire = field.field_type();
        let owned = |lifetime: &TokenStream| match &form {
            Some(form) => quote!(__p::Form<#lifetime, #form>),
            None => quote!(__p::OwnedAs<#lifetime, <#wire as __p::Wire>::Marks>),
        };
        bounds.extend(match field {
            // What a parameter stands for cannot hold the item again, so a bound on it is not circular.
            _ if field.ty.may_recurse() && !field.ty.holds_parameter() => quote!(),
            _ if field.is_tagged_word() => quote!(for<'__x> #outside: __p::DecodeVariant,),
            _ if is_part
                && field.ty.heap != Some(Heap::Bytes)
                && (field.ty.borrows() || (may_borrow && field.ty.usage.leaf().is_some())) =>
            {
                let owned = owned(lifetime);
                quote!(#written: #owned,)
            }
            _ if is_part => {
                let owned = owned(&quote!('__x));
                quote!(for<'__x> #written: #owned,)
            }
            _ if field.is_converted() => quote!(for<'__x> #written: __p::Clone,),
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
        Form::Far => far::marker(item, index, &inherited),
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
    let (filled, mut fills) = (item.always_filled(), TokenStream::new());
    // A `Far` holds nothing, but is not to be reported as never read.
    for marker in item.fields.iter().filter(|field| field.far().is_some()).map(|field| borrow(item, field)) {
        others.extend(quote!(_ = #marker;));
    }
    for (index, field) in item.indexed().filter(|(_, field)| field.variable().is_none()) {
        let (member, ident, bytes) = (Member::of(item, index), &field.ident, run_local(field.run).into_token_stream());
        let access = Accessor::new(item, &member, &inherited);
        let Accessor { ty, order, lens, .. } = &access;
        if let Some(Preset::Magic(_)) = field.preset() {
            let position = access.position();
            let write = access.writing(&bytes, &|bytes| quote!(__p::fill_magic::<#position>(#bytes)));
            fills.extend(quote!(#write;));
        }
        if let Some(number) = member.number() {
            let result = match filled.contains(&index) && member.narrow {
                true => quote!(if __F::FILLS { __ignored } else { &mut __result }),
                false => quote!(&mut __result),
            };
            let (bits, signed) = (number.bits(&quote!(self.#ident)), number == Number::Signed);
            let write = access.writing(&bytes, &|bytes| quote!(__p::store(#lens, #bytes, #bits, #signed, #result)));
            numbers.extend(quote!(#write;));
            continue;
        }
        let value = borrow(item, field);
        if member.form == Form::Tagged {
            let (tag, position) = (read_tag(item, index, &inherited), access.position());
            if let Some((at, holder)) = tag_position(item, index, &inherited) {
                let run = run_local(item.fields[holder].run);
                let bytes = if item.is_variable() { quote!(__p::bytes_of_mut(#run)) } else { quote!(#run) };
                fills.extend(quote!(__p::fill_tag::<_, #at>(#value, #bytes);));
            }
            unions.extend(
                quote!(let __tag = #tag; __p::store_union::<#ty, #order, #position, __F>(#value, #bytes, __tag)?;),
            );
            continue;
        }
        if member.form == Form::TaggedWord {
            let positions = access.tagged_word().1;
            unions.extend(quote!(__p::DecodeVariant::store::<#positions, __F>(#value, #bytes)?;));
            continue;
        }
        let decode = decode_trait(field);
        let write = access.writing(&bytes, &|bytes| match member.form {
            Form::Raw => quote!(<#ty as __p::Convert>::try_set(#bytes, #lens, __p::Clone::clone(#value))),
            _ => quote!(#decode::store::<#order, __F>(#value, #bytes, #lens)),
        });
        others.extend(quote!((#write)?;));
    }
    let ignored = (!filled.is_empty()).then(|| quote!(let __ignored = &mut { __p::WRITTEN };));
    fills.extend((!item.is_variable()).then(|| reseal(item)));
    let fills = (!fills.is_empty()).then(|| quote!(if __F::FILLS { #fills }));
    quote!(let mut __result = __p::WRITTEN; #ignored #numbers __result?; #others #fills #unions)
}

/// Works out again the checksums inside each nested field in which a length, a flag or a tag may have been filled.
pub fn reseal(item: &Item) -> TokenStream {
    let inherited = method_order().into_token_stream();
    let each = item.filled_inside().into_iter().map(|index| {
        let (field, member) = (&item.fields[index], Member::of(item, index));
        let (access, decode, value) = (Accessor::new(item, &member, &inherited), decode_trait(field), load(item, index));
        let (Accessor { ty, order, lens, .. }, position) = (&access, access.position());
        let write = access.writing(&run_local(field.run).into_token_stream(), &|bytes| {
            quote!(#decode::store::<#order, __F>(&__value, #bytes, #lens))
        });
        quote!(if const { __p::holds_checksum(<#position as __p::Declared>::FIELD) } { let __value: #ty = #value; (#write)?; })
    });
    each.collect()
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
    let scope = Scope { item, order: &quote!(__O), owned: false };
    let (cover, sums) = (checksum::cover_fixed(scope), checksum::fill(scope, &quote!(__p::Some(&mut *__run0))));
    let sums = (!sums.is_empty()).then(|| quote!(if __F::FILLS { #cover #sums }));
    let (decode, store) = (subject.implements(quote!(__p::Decode)), quote!(#write #store #sums #finish __p::Ok(())));
    let emit = |_: &TokenStream| quote!(__p::emit_fixed::<Self, __O>(__out, __cx, |__bytes, __at| { #store }));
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
            fn store<__O: __p::ByteOrder, __F: __p::Filling>(&self, __bytes: &mut [__p::primitive::u8], __at: &__p::Lens) -> __p::Checked { #store }
        }
    }
}

/// The fields are read through the view, which the compiler cannot know.
pub fn mark_read(item: &Item) -> TokenStream {
    let (ty, idents) = (item.ty(), item.fields.iter().map(|field| &field.ident));
    let (generics, clauses) = (angled(&item.generics()), where_clause(&item.clauses()));
    quote!(fn __mark_read #generics() #clauses { #(let _ = __p::offset_of!(#ty, #idents);)* })
}
