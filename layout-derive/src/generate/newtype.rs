//! A tuple struct of one field, which has that field's layout.

use quote::{format_ident, quote};

use super::generics::{angled, where_clause};
use super::names::order_type;
use super::output::Output;
use super::{owned, plan};
use crate::model::{Item, Newtype, Order};

pub fn generate(item: &Item, newtype: &Newtype) -> Output {
    let (name, ty, vis, field) = (&item.name, item.ty(), &item.vis, &item.fields[0]);
    let (inner, source, order) = (field.field_type(), field.as_trait("Field"), order_type(item.order, &quote!(__O)));
    let description = match item.order {
        Order::Inherited => quote!(#source::TYPE),
        _ => quote!(__p::Type::Ordered { ty: &#source::TYPE, endian: __p::Endian::of::<#order>(), unaligned: false }),
    };
    let native = (item.order == Order::Native).then(|| quote!(.native()));
    let class = quote!(<__p::ClassOf<#inner> as __p::Class<__p::ValueOf<#inner, __p::NativeEndian>>>);
    let (slot, markers) = (syn::Index::from(newtype.value), newtype.markers.iter().copied().map(syn::Index::from));
    let (make, own) = match &item.repr.pack {
        _ if newtype.flags => (quote!(#name::from_bits_retain(__inner)), quote!(#name::bits(__value))),
        pack => (
            quote!(#name { #slot: __inner, #(#markers: __p::PhantomData,)* }),
            pack.as_ref().map_or_else(|| quote!(__value.#slot), |_| quote!({ __value.#slot })),
        ),
    };
    let subject = item.subject();
    let decode = item.may_be_owned().then(|| {
        let (head, decode) = (subject.provided(&owned::bounds(item, &quote!('static))).implements(quote!(__p::Decode)), owned::decode_trait(field));
        quote! {
            #head {
                #[inline(always)]
                fn load<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> __p::Result<Self, __p::Error> {
                    #decode::load::<#order>(__bytes, __at).map(|__inner| #make)
                }
                #[inline(always)]
                fn store<__O: __p::ByteOrder, __F: __p::Filling>(&self, __bytes: &mut [__p::primitive::u8], __at: &__p::Lens) -> __p::Checked {
                    let __value = self;
                    #decode::store::<#order, __F>(&#own, __bytes, __at)
                }
            }
        }
    });
    let conv = item.generated(&format_ident!("__Conv"), false);
    let (generics, clauses, conv_ty) = (angled(&conv.generics), where_clause(&conv.clauses), &conv.ty);
    let (marker, phantom, inherent) = (item.marker().into_iter(), item.marker_field(), conv.inherent());
    let (for_field, for_value) = (subject.implements(quote!(__p::Field)), subject.implements(quote!(__p::Value)));
    let inside = quote! {
        #vis struct __Conv #generics #clauses { #(order: __p::PhantomData<#marker>)* }
        #inherent {
            #[inline(always)]
            pub const fn wrap(self, __raw: __p::Raw<#ty>) -> #ty { let __inner = #class::INNER_CONV.wrap(__raw); #make }
            #[inline(always)]
            pub const fn unwrap(self, __value: &#ty) -> __p::Raw<#ty> { #class::INNER_CONV.unwrap(&#own) }
        }
        #for_field {
            const TYPE: __p::Type = #description;
            const SHAPE: &'static __p::Shape = &__p::Shape::of(<Self as __p::Field>::TYPE).around(#source::SHAPE) #native;
            type Value<__O: __p::ByteOrder> = <<__p::ValueOf<#inner, #order> as __p::Value>::Class as __p::Class<__p::ValueOf<#inner, #order>>>::Newtype<Self>;
            #[inline(always)]
            fn verify<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> __p::Checked {
                #source::verify::<#order>(__bytes, __at)
            }
        }
        #for_value {
            type Store = #class::InnerStore;
            type Conv = #conv_ty;
            type Class = __p::Simple;
            type Get<'a> = Self;
            type Set = Self;
            type Copied = Self;
            type Room = __p::Room<#inner>;
            const CONV: #conv_ty = __Conv { #phantom };
            #[inline(always)]
            fn wrap(__raw: <Self::Store as __p::Store>::Get<'_>) -> Self::Get<'_> { <Self as __p::Value>::CONV.wrap(__raw) }
            #[inline(always)]
            fn unwrap(&self) -> __p::Raw<Self> { <Self as __p::Value>::CONV.unwrap(self) }
            #[inline(always)]
            fn copy(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> Self { __p::read::<Self>(__bytes, __at) }
        }
        #decode
    };
    Output { inside, ..Output::default() }.after(plan::generate(item))
}
