//! A record or union of fixed size, and its `FooView`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::accessors::Host;
use super::expr::Scope;
use super::names::{generated_at, order_type};
use super::output::Output;
use super::owned::{self, Binding};
use super::taken::Taken;
use super::traits::{record_impl, std_traits};
use super::{checks, integrate, members, plan};
use crate::model::{Item, Kind, Member, Record};
use crate::tokens;

/// The generics of an impl for the view, and the view's type there.
fn subject(item: &Item) -> (Option<TokenStream>, TokenStream) {
    let (view, parameter) = (item.generated_name("View"), item.parameter().into_iter());
    (item.parameter().map(|order| quote!(<#order: __p::ByteOrder>)), quote!(#view #(<#parameter>)*))
}

pub fn generate(item: &Item) -> Output {
    let (name, vis, krate, view) = (&item.name, &item.vis, &item.krate, item.generated_name("View"));
    let doc = format!("The bytes of a `{}`, with an accessor for each field.", item.label);
    let parameter = item.parameter().into_iter();
    let zerocopy = item.has_zerocopy().then(|| format!("{}::zerocopy", tokens::text(krate))).into_iter();
    let outside = quote! {
        #krate::__private::declare_view! {
            #[doc = #doc] #vis struct #view #(<#parameter>)* [<#name as #krate::Overlay>::SIZE] #(zerocopy #zerocopy)*
        }
    };

    let ((generics, ty), order) = (subject(item), order_type(item.order, &item.order_parameter));
    let value = if item.is_generic() { quote!(#view<__O>) } else { quote!(#view) };
    let binding = Binding {
        read: quote!(let __run0 = __p::record_at(__at, __bytes, <Self as __p::Overlay>::SIZE);),
        write: quote!(let __run0 = __p::record_at_mut(__at, __bytes, <Self as __p::Overlay>::SIZE);),
        finish: TokenStream::new(),
    };
    let verify = checks::verify_method(Scope { item, order: &quote!(__O), owned: false }, &binding.read);
    let (plan, decode, record) = (plan::generate(item), owned::decode_impl(item, &binding), record_impl(item));
    let (std_traits, conversions) = (std_traits(&generics, &ty, &quote!(View)), conversions(item));
    let integrations = integrate::fixed(item, &ty, "bytes");
    let inside = quote! {
        #plan
        type __Bytes = [__p::primitive::u8; <#name as __p::Overlay>::SIZE];
        impl __p::Field for #name {
            const TYPE: __p::Type = __p::Type::Described(<Self as __p::Overlay>::LAYOUT);
            type Value<__O: __p::ByteOrder> = #value;
            #verify
        }
        impl #generics __p::View for #ty {
            type Item = #name;
            type Order = #order;
            type Bytes = __Bytes;
            type Align = <__p::Align<{ <#name as __p::Overlay>::ALIGN }> as __p::Alignment>::Type;
        }
        #record #decode #std_traits #conversions #integrations
    };
    Output { outside, inside }
}

/// `From<&OtherView>` for each record that `from` names.
fn conversions(item: &Item) -> TokenStream {
    let (Kind::Record(Record { sources: Some((_, sources)), .. }), false) = (&item.kind, item.broken) else {
        return TokenStream::new();
    };
    let (generics, ty) = subject(item);
    let orders =
        if item.is_generic() { vec![quote!(__p::BigEndian), quote!(__p::LittleEndian)] } else { vec![quote!()] };
    let each = sources.iter().map(|source| {
        let source_in = |order: &TokenStream| match item.is_generic() {
            true => quote_spanned!(generated_at(source.span())=> <#source as __p::Origin>::View<#order>),
            false => quote_spanned!(generated_at(source.span())=> <#source as __p::FixedRecord>::View),
        };
        let (source, sources) = (source_in(&item.own_order()), orders.iter().map(source_in).collect::<Vec<_>>());
        let positions = (0..item.fields.len()).map(|index| item.position(index, &item.order_parameter));
        let checks = item.indexed().map(|(index, field)| {
            let positions = orders.iter().map(|order| item.position(index, order));
            quote_spanned!(generated_at(field.ident.span())=> const _: () = { #(__p::check_transfer::<#sources, #positions>();)* };)
        });
        quote! {
            #(#checks)*
            impl #generics __p::From<&#source> for #ty {
                #[inline]
                fn from(__source: &#source) -> Self {
                    let mut __view = __p::new_view::<Self>();
                    #(__p::transfer::<_, #positions>(__source, &mut __view.bytes);)*
                    __view
                }
            }
        }
    });
    each.collect()
}

pub fn methods(item: &Item, members: &[Member], taken: &Taken) -> TokenStream {
    let ((generics, ty), vis) = (subject(item), &item.vis);
    let name = &item.name;
    let bytes = quote!([__p::primitive::u8; <#name as __p::Overlay>::SIZE]);
    let phantom = item.is_generic().then(|| quote!(order: __p::PhantomData));
    let library = taken.untaken(&[
        (
            "new",
            quote! {
                /// The view with every `default` and `magic` in place, and zeros elsewhere.
                #[inline] #[must_use]
                #vis const fn new() -> Self { __p::new_view::<Self>() }
            },
        ),
        (
            "from_bytes",
            quote! {
                /// The view with these bytes. Neither `magic` nor `require` is checked.
                #[inline] #[must_use]
                #vis const fn from_bytes(__bytes: #bytes) -> Self { Self { bytes: __bytes, #phantom } }
            },
        ),
        (
            "to_bytes",
            quote! {
                /// A copy of the bytes.
                #[inline] #[must_use]
                #vis const fn to_bytes(&self) -> #bytes { self.bytes }
            },
        ),
        (
            "as_bytes",
            quote! {
                /// The bytes.
                #[inline] #[must_use]
                #vis const fn as_bytes(&self) -> &[__p::primitive::u8] { &self.bytes }
            },
        ),
        (
            "as_bytes_mut",
            quote! {
                /// The bytes, for writing.
                #[inline] #[must_use]
                #vis const fn as_bytes_mut(&mut self) -> &mut [__p::primitive::u8] { &mut self.bytes }
            },
        ),
    ]);
    let accessors = members::accessors(item, members, Host::View, taken);
    quote!(impl #generics #ty { #library #accessors })
}
