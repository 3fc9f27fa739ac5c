//! A tuple struct of one field, which has that field's layout.

use quote::quote;

use super::names::order_type;
use super::output::Output;
use super::{owned, plan};
use crate::model::{Item, Order};

pub fn generate(item: &Item, flags: bool) -> Output {
    let (name, vis, field) = (&item.name, &item.vis, &item.fields[0]);
    let (inner, source, order) = (field.field_type(), field.as_trait("Field"), order_type(item.order, &quote!(__O)));
    let description = match item.order {
        Order::Inherited => quote!(#source::TYPE),
        _ => quote!(__p::Type::Ordered { ty: &#source::TYPE, endian: __p::Endian::of::<#order>(), unaligned: false }),
    };
    let native = (item.order == Order::Native).then(|| quote!(.native()));
    let class = quote!(<__p::ClassOf<#inner> as __p::Class<__p::ValueOf<#inner, __p::NativeEndian>>>);
    let (plan, bounds) = (plan::generate(item), owned::bounds(item, &quote!('static)));
    let (make, own) = match item.repr.pack {
        _ if flags => (quote!(#name::from_bits_retain), quote!(#name::bits(__value))),
        Some(_) => (quote!(#name), quote!({ __value.0 })),
        None => (quote!(#name), quote!(__value.0)),
    };
    let decode = item.may_be_owned().then(|| {
        quote! {
            impl __p::Decode for #name where #bounds {
                #[inline(always)]
                fn load<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> __p::Result<Self, __p::Error> {
                    __p::Decode::load::<#order>(__bytes, __at).map(#make)
                }
                #[inline(always)]
                fn store<__O: __p::ByteOrder>(&self, __bytes: &mut [__p::primitive::u8], __at: &__p::Lens) -> __p::Checked {
                    let __value = self;
                    __p::Decode::store::<#order>(&#own, __bytes, __at)
                }
            }
        }
    });
    let inside = quote! {
        #plan
        #vis struct __Conv;
        impl __Conv {
            #[inline(always)]
            pub const fn wrap(self, __raw: __p::Raw<#name>) -> #name { #make(#class::INNER_CONV.wrap(__raw)) }
            #[inline(always)]
            pub const fn unwrap(self, __value: &#name) -> __p::Raw<#name> { #class::INNER_CONV.unwrap(&#own) }
        }
        impl __p::Field for #name {
            const TYPE: __p::Type = #description;
            const SHAPE: &'static __p::Shape = &__p::Shape::of(<Self as __p::Field>::TYPE).around(#source::SHAPE) #native;
            type Value<__O: __p::ByteOrder> = <<__p::ValueOf<#inner, #order> as __p::Value>::Class as __p::Class<__p::ValueOf<#inner, #order>>>::Newtype<Self>;
            #[inline(always)]
            fn verify<__O: __p::ByteOrder>(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> __p::Checked {
                #source::verify::<#order>(__bytes, __at)
            }
        }
        impl __p::Value for #name {
            type Store = #class::InnerStore;
            type Conv = __Conv;
            type Class = __p::Simple;
            type Get<'a> = Self;
            type Set = Self;
            type Copied = Self;
            const CONV: __Conv = __Conv;
            #[inline(always)]
            fn wrap(__raw: <Self::Store as __p::Store>::Get<'_>) -> Self::Get<'_> { __Conv.wrap(__raw) }
            #[inline(always)]
            fn unwrap(&self) -> __p::Raw<Self> { __Conv.unwrap(self) }
            #[inline(always)]
            fn copy(__bytes: &[__p::primitive::u8], __at: &__p::Lens) -> Self { __p::read::<Self>(__bytes, __at) }
        }
        #decode
    };
    Output { inside, ..Output::default() }
}
