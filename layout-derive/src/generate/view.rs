//! A record or union of fixed size, and its `FooView`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::accessors::Host;
use super::generics::Subject;
use super::names::{generated_at, known_plan, order_type};
use super::output::Output;
use super::owned::{self, Binding};
use super::scope::Scope;
use super::taken::Taken;
use super::traits::{declare_generic, record_impl, std_traits};
use super::{checks, integrate, members, plan, room};
use crate::model::{Item, Kind, Member, Record};
use crate::tokens;

fn subject(item: &Item) -> Subject {
    item.generated(&item.generated_name("View"), false)
}

fn declaration(item: &Item) -> TokenStream {
    let (name, vis, krate, view) = (&item.name, &item.vis, &item.krate, item.generated_name("View"));
    let doc = format!("The bytes of a `{}`, with an accessor for each field.", item.label);
    if item.has_parameters() {
        let room = room::of_item(item);
        return declare_generic(item, &view, &doc, &quote!(bytes: #room));
    }
    let parameter = item.parameter().into_iter();
    let zerocopy = item.has_zerocopy().then(|| format!("{}::zerocopy", tokens::text(krate))).into_iter();
    quote! {
        #krate::__private::declare_view! {
            #[doc = #doc] #vis struct #view #(<#parameter>)* [<#name as #krate::Overlay>::SIZE] #(zerocopy #zerocopy)*
        }
    }
}

pub fn generate(item: &Item) -> Output {
    let (ty, view, order) = (item.ty(), subject(item), order_type(item.order, &item.order_parameter));
    let value = item.instance(&item.generated_name("View"), None, &quote!(__O));
    let binding = Binding {
        read: quote!(let __run0 = __p::record_at(__at, __bytes, <Self as __p::Overlay>::SIZE);),
        write: quote!(let __run0 = __p::record_at_mut(__at, __bytes, <Self as __p::Overlay>::SIZE);),
        finish: TokenStream::new(),
    };
    let verify = checks::verify_method(Scope { item, order: &quote!(__O), owned: false }, &binding.read);
    let (decode, record) = (owned::decode_impl(item, &binding), record_impl(item));
    let (std_traits, conversions) = (std_traits(&view, &quote!(View)), conversions(item));
    let integrations = integrate::fixed(item, &view, "bytes");
    let bytes = if room::is_array(item) { room::of_item(item) } else { quote!(Self) };
    let known = known_plan(item);
    let align =
        if item.has_parameters() { quote!(#known.layout(&[]).align) } else { quote!(<#ty as __p::Overlay>::ALIGN) };
    let (for_field, for_view) = (item.subject().implements(quote!(__p::Field)), view.implements(quote!(__p::View)));
    let inside = quote! {
        #for_field {
            const TYPE: __p::Type = __p::Type::Described(<Self as __p::Overlay>::LAYOUT);
            type Value<__O: __p::ByteOrder> = #value;
            #verify
        }
        #for_view {
            type Item = #ty;
            type Order = #order;
            type Bytes = #bytes;
            type Align = <__p::Align<{ #align }> as __p::Alignment>::Type;
        }
        #record #decode #std_traits #conversions #integrations
    };
    Output { outside: declaration(item), inside }.after(plan::generate(item))
}

/// `From<&OtherView>` for each record that `from` names.
fn conversions(item: &Item) -> TokenStream {
    let (Kind::Record(Record { sources: Some((_, sources)), .. }), false) = (&item.kind, item.broken) else {
        return TokenStream::new();
    };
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
            let span = generated_at(field.ident.span());
            let calls = quote_spanned!(span=> #(__p::check_transfer::<#sources, #positions>();)*);
            if item.has_parameters() {
                quote_spanned!(span=> const { #calls };)
            } else {
                quote_spanned!(span=> const _: () = { #calls };)
            }
        });
        let from = subject(item).implements(quote!(__p::From<&#source>));
        quote! {
            #from {
                #[inline]
                fn from(__source: &#source) -> Self {
                    #(#checks)*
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
    let (vis, bytes, phantom) = (&item.vis, room::of_item(item), item.marker_field());
    let (shared, exclusive) = (Host::View.slice(item, 0), Host::View.slice_mut(item, 0));
    let mut library = taken.untaken(&[
        (
            "new",
            quote! {
                /// The view with every `default` and `magic` in place, and zeros elsewhere.
                #[inline] #[must_use]
                #vis const fn new() -> Self { __p::new_view::<Self>() }
            },
        ),
        (
            "as_bytes",
            quote! {
                /// The bytes.
                #[inline] #[must_use]
                #vis const fn as_bytes(&self) -> &[__p::primitive::u8] { #shared }
            },
        ),
        (
            "as_bytes_mut",
            quote! {
                /// The bytes, for writing.
                #[inline] #[must_use]
                #vis const fn as_bytes_mut(&mut self) -> &mut [__p::primitive::u8] { #exclusive }
            },
        ),
    ]);
    if room::is_array(item) {
        library.extend(taken.untaken(&[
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
        ]));
    }
    let accessors = members::accessors(item, members, Host::View, taken);
    let inherent = subject(item).inherent();
    quote!(#inherent { #library #accessors })
}
