//! A register block, or a record marked `volatile`, and its `FooRegs` and `FooParts`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::generics::{Subject, where_clause};
use super::names::index;
use super::output::Output;
use super::taken::Taken;
use super::{owned, plan};
use crate::errors::Errors;
use crate::model::{Access, Alias, Field, Item, Member, Order, Preset, Transfer};

/// One register, array or nested block.
struct Entry<'a> {
    item: &'a Item,
    member: Member,
}

impl Entry<'_> {
    fn field(&self) -> &Field {
        &self.item.fields[self.member.path[0]]
    }

    /// The handle's type for a port, and the call that makes it from the block's.
    fn handle(&self, port: &TokenStream, hidden: &TokenStream) -> (TokenStream, TokenStream) {
        let (field, name, index) = (self.field(), self.item.ty(), index(self.member.path[0]));
        let position = quote!(#hidden::At<#name, #hidden::NativeEndian, #index>);
        let (access, is_modified) = match field.access {
            None | Some(Access::ReadWrite) => (quote!(#hidden::access::ReadWrite), false),
            Some(Access::ReadOnly) => (quote!(#hidden::access::ReadOnly), false),
            Some(Access::WriteOnly) => (quote!(#hidden::access::WriteOnly), false),
            // A write clears, sets or toggles bits.
            Some(_) => (quote!(#hidden::access::ReadWrite), true),
        };
        let under = if let Some(Alias::Of(path, ..)) = field.alias() { &self.item.fields[path.index] } else { field };
        let has_effect = field.read_effect.is_some() || (under.read_effect.is_some() && !field.is_writeonly());
        let access = if has_effect { quote!(#hidden::access::Effect<#access>) } else { access };
        // Without details the type is short enough to be written in a driver's struct.
        let has_order = matches!(field.order, Order::Big | Order::Little);
        let has_details =
            has_order || is_modified || matches!(field.preset(), Some(Preset::Default(_))) || field.is_narrow();
        let details = if has_details { position.clone() } else { quote!(()) };
        match (field.transfer, &field.ty.array) {
            (Some(Transfer::Fifo(_)), _) => (quote!(#hidden::Fifo<#port, #access>), quote!(.fifo::<#position, _>())),
            (Some(Transfer::Burst(_)), Some((element, len))) => (
                quote!(#hidden::Burst<#port, [#element; #len], #access, #details>),
                quote!(.burst::<#position, _, _, _>()),
            ),
            (_, Some((element, len))) => (
                quote!(#hidden::RegisterArray<#port, #element, { #len }, #access, #details>),
                quote!(.array::<#position, _, _, _, { #len }>()),
            ),
            (_, None) => {
                let ty = field.field_type();
                (
                    quote!(#hidden::Opened<#ty, #port, #access, #details>),
                    quote!(.part::<#position, #ty, #access, #details>()),
                )
            }
        }
    }

    /// `x()` and `x_mut()`. Over a bus, both borrow the block exclusively.
    fn accessors(&self, over_bus: bool) -> TokenStream {
        let window = quote!(__p::Window<'_, __H>);
        let is_mirrored = self.item.is_mirrored() && !over_bus;
        let lend = if is_mirrored { quote!(lend_mirrored) } else { quote!(lend) };
        let (receiver, borrow, port, lent, bound) = if over_bus {
            (quote!(&mut self), quote!(lend), window.clone(), window, None)
        } else {
            let block = self.item.ty();
            let lent = match is_mirrored {
                true => quote!(__p::Mmio<'_, __p::Mirrored<__H::Memory, #block>>),
                false => quote!(<__H as __p::Exclusive>::Lent<'_>),
            };
            (
                quote!(&self),
                quote!(share),
                quote!(__p::MmioRef<'_, __H::Memory>),
                lent,
                Some(quote!(where __H: __p::Exclusive)),
            )
        };
        let (vis, name, name_mut) = (&self.field().vis, &self.member.name, self.member.method("", "_mut"));
        let (doc, doc_mut) =
            (self.member.getter_doc(), self.member.doc(&format!("Borrows `{}` for changing.", self.member.label)));
        let ((shared, open), (exclusive, _)) = (self.handle(&port, &quote!(__p)), self.handle(&lent, &quote!(__p)));
        quote! {
            #doc #[inline(always)] #[must_use] #vis fn #name(#receiver) -> #shared { self.handle.#borrow() #open }
            #doc_mut #[inline(always)] #[must_use] #vis fn #name_mut(&mut self) -> #exclusive #bound { self.handle.#lend() #open }
        }
    }
}

/// The fields with accessors. One whose name is taken is reported and left out.
fn entries<'a>(item: &'a Item, errors: &mut Errors) -> (Vec<Entry<'a>>, Taken) {
    let (mut entries, mut taken) = (Vec::new(), Taken::default());
    for (index, field) in item.indexed().filter(|(_, field)| !field.hidden) {
        let label = &field.label;
        if taken.claim(vec![label.clone(), format!("{label}_mut")], label, field, errors) {
            entries.push(Entry { item, member: Member::of(item, index) });
        }
    }
    (entries, taken)
}

fn type_names(item: &Item) -> (Ident, Ident) {
    let is_renamed = item.is_block() && item.view.is_some();
    let regs = if is_renamed { item.generated_name("") } else { format_ident!("{}Regs", item.name) };
    (regs.clone(), format_ident!("{}Parts", if is_renamed { &regs } else { &item.name }))
}

pub fn block(item: &Item, errors: &mut Errors) -> Output {
    let ((entries, taken), (regs, _)) = (entries(item, errors), type_names(item));
    let (vis, label, arguments) = (&item.vis, regs.to_string(), item.arguments());
    let mut output = mapped(item, &entries, &taken, &TokenStream::new());
    let accessors = entries.iter().map(|entry| entry.accessors(true));
    let library = taken.untaken(&[
        (
            "on",
            quote! {
                /// The block on a bus: an `I2cBus`, an `SpiBus`, a `Mock` or a `Bus` of your own.
                #[inline] #[must_use]
                #vis const fn on(__bus: __H) -> Self { Self { handle: __p::Handle::on(__bus), kind: __p::PhantomData } }
            },
        ),
        (
            "bus_mut",
            quote! {
                /// The bus.
                #[inline] #[must_use]
                #vis fn bus_mut(&mut self) -> &mut __H { self.handle.bus_mut() }
            },
        ),
        (
            "into_bus",
            quote! {
                /// Gives the bus back.
                #[inline] #[must_use]
                #vis fn into_bus(self) -> __H { self.handle.into_bus() }
            },
        ),
    ]);
    let (read, part) = (owned::mark_read(item), item.subject().implements(quote!(__p::BlockPart)));
    let on_bus = handle(item, quote!(__H: __p::Transport,), quote!(__H, __p::OverBus));
    let (inherent, debug) = (on_bus.inherent(), on_bus.implements(quote!(__p::Debug)));
    output.inside.extend(quote! {
        #read
        #part {
            const TYPE: __p::Type = __p::Type::Described(<Self as __p::Overlay>::LAYOUT);
            type Handle<__H: __p::Advance, __A, __D: __p::Details> = #regs<#arguments __H>;
            #[inline(always)]
            fn open<__H: __p::Advance, __A, __D: __p::Details>(__handle: __p::Handle<Self, __H>) -> #regs<#arguments __H> { #regs { handle: __handle, kind: __p::PhantomData } }
        }
        #inherent { #library #(#accessors)* }
        #debug {
            fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::fmt::Result { __f.debug_struct(#label).finish_non_exhaustive() }
        }
    });
    output.after(plan::generate(item))
}

/// `FooRegs` with this port and kind, for an impl. `more` is the parameter that those need.
fn handle(item: &Item, more: TokenStream, port: TokenStream) -> Subject {
    let ((regs, _), arguments, own) = (type_names(item), item.arguments(), item.generics());
    Subject { ty: quote!(#regs<#arguments #port>), generics: quote!('a, #own #more), clauses: item.clauses() }
}

pub fn volatile_record(item: &Item, errors: &mut Errors) -> Output {
    let ((entries, taken), view, vis) =
        (entries(item, errors), item.generated(&item.generated_name("View"), false).ty, &item.vis);
    let copies = taken.untaken(&[
        (
            "load",
            quote! {
                /// Copies the whole record out with volatile reads, from its first byte to its last.
                #[inline] #[must_use]
                #vis fn load(&self) -> #view { self.handle.load() }
            },
        ),
        (
            "store",
            quote! {
                /// Copies the whole record in with volatile writes, from its first byte to its last.
                #[inline]
                #vis fn store(&mut self, __view: &#view) { self.handle.store(__view) }
            },
        ),
    ]);
    mapped(item, &entries, &taken, &copies)
}

/// The generated types, and their memory-mapped side. `more` are functions for the exclusive handle.
fn mapped(item: &Item, entries: &[Entry<'_>], taken: &Taken, more: &TokenStream) -> Output {
    let (name, vis, krate, (regs, parts)) = (item.ty(), &item.vis, &item.krate, type_names(item));
    let (arguments, declared, types) = (item.arguments(), item.generics_with_defaults(), &item.parameters.types);
    let clauses = where_clause(&item.in_users_scope(item.clauses()));
    let hidden = quote!(#krate::__private);
    let regs_doc = format!(
        "The registers of a `{}`, reached through `H`. `K` follows from `H`, and is never written.",
        item.label
    );
    let parts_doc = format!("The fields of a `{regs}`, each of which can go to a driver of its own.");
    let (memory, mirrored) = match item.is_mirrored() {
        true => (quote!(#hidden::Mirrored<__M, #name>), Some(quote!(.mirrored()))),
        false => (quote!(__M), None),
    };
    let fields = entries.iter().map(|entry| {
        let (doc, vis, name) = (entry.member.getter_doc(), &entry.field().vis, &entry.member.name);
        let (ty, _) = entry.handle(&quote!(#hidden::Mmio<'a, #memory>), &hidden);
        quote!(#doc #vis #name: #ty)
    });
    let is_bus_only = item.is_on_bus();
    let parts_type = (!is_bus_only).then(|| {
        quote! {
            #[doc = #parts_doc]
            #[allow(dead_code, missing_debug_implementations, non_camel_case_types, non_snake_case, private_bounds, private_interfaces, clippy::all, clippy::pedantic)]
            #vis struct #parts<'a, #declared __M: #hidden::Memory = #krate::registers::Volatile> #clauses {
                #(#fields,)* __port: #hidden::PhantomData<(#hidden::Mmio<'a, __M>, #(fn() -> #hidden::PhantomData<#types>,)*)>
            }
        }
    });
    let is_taken = item.parameters.names.iter().chain([&item.name]).any(|name| name == "H" || name == "K");
    let (port, kind) = if is_taken { (quote!(__H), quote!(__K)) } else { (quote!(H), quote!(K)) };
    let outside = quote! {
        #[doc = #regs_doc]
        #[allow(dead_code, non_camel_case_types, private_bounds)]
        #vis struct #regs<#declared #port = #hidden::Mmio<'static>, #kind = <#port as #hidden::Port>::Kind> #clauses {
            handle: #hidden::Handle<#name, #port>,
            kind: #hidden::PhantomData<#kind>,
        }
        #parts_type
    };
    if is_bus_only {
        return Output { outside, ..Output::default() };
    }

    let accessors = entries.iter().map(|entry| entry.accessors(false));
    // With parameters the answer cannot be a type.
    let (mappable, check) = match item.has_parameters() {
        true => (None, Some(quote!(const { __p::check_mappable(<#name as __p::Overlay>::LAYOUT) };))),
        false => (Some(quote!(where for<'__x> __Mappable: __p::CanBeMapped)), None),
    };
    let at = quote! {
        /// The registers at an address.
        ///
        /// # Safety
        ///
        /// - It is aligned to the widest register and to `ALIGN`, and the `SIZE` bytes there are
        ///   this device's, or other memory that may be accessed so, for as long as the handle or a
        ///   part of it lives. So are the mirrors that this block, or one in it, states.
        /// - This is the one live handle to them, and no Rust reference to them exists.
        /// - If they are ordinary memory, parts that overlap are not used by two threads at once.
        /// - No register lies at address 0, unless the compiler is Rust 1.90 or later.
        #[inline] #[must_use]
        #vis const unsafe fn at(__base: *mut __p::primitive::u8) -> Self #mappable {
            #check
            // SAFETY: the caller promises the same.
            Self { handle: unsafe { __p::Handle::at(__base) }, kind: __p::PhantomData }
        }
    };
    let mock = quote! {
        /// The registers at address 0 of a mock, to test a memory-mapped driver on the host.
        #[inline] #[must_use]
        #vis const fn mock(__mock: &'a __p::Mock<__N>) -> Self #mappable { #check Self { handle: __p::Handle::mocked(__mock), kind: __p::PhantomData } }
    };
    let (names, opens) = (
        entries.iter().map(|entry| &entry.member.name),
        entries.iter().map(|entry| entry.handle(&quote!(), &quote!(__p)).1),
    );
    let owning = taken.untaken(&[
            (
                "split",
                quote! {
                    /// Gives up the block for a handle to each of its fields.
                    #[inline] #[must_use]
                    #vis fn split(self) -> #parts<'a, #arguments __M> {
                        // SAFETY: `self` is given up, and each copy is narrowed to a field of its own.
                        #parts { #(#names: unsafe { self.handle.duplicate() } #mirrored #opens,)* __port: __p::PhantomData }
                    }
                },
            ),
            (
                "reborrow",
                quote! {
                    /// Borrows the block as a handle of its own, to pass it on or split it for a while.
                    #[inline] #[must_use]
                    #vis fn reborrow(&mut self) -> #regs<#arguments __p::Mmio<'_, __M>> { #regs { handle: self.handle.lend(), kind: __p::PhantomData } }
                },
            ),
        ],
    );
    let as_ptr = quote! {
        /// The address of the first byte.
        #[inline] #[must_use]
        #vis fn as_ptr(&self) -> *mut __p::primitive::u8 { self.handle.as_ptr() }
    };
    let (at, mock, as_ptr) =
        (taken.untaken(&[("at", at)]), taken.untaken(&[("mock", mock)]), taken.untaken(&[("as_ptr", as_ptr)]));
    let shared = handle(item, quote!(__H: __p::Shared,), quote!(__H, __p::Mapped));
    let [for_at, for_mock, for_owning, for_shared] = [
        &handle(item, quote!(), quote!(__p::Mmio<'a>, __p::Mapped)),
        &handle(
            item,
            quote!(const __N: __p::primitive::usize,),
            quote!(__p::Mmio<'a, &'a __p::Mock<__N>>, __p::Mapped),
        ),
        &handle(item, quote!(__M: __p::Memory,), quote!(__p::Mmio<'a, __M>, __p::Mapped)),
        &shared,
    ]
    .map(Subject::inherent);
    let answer = mappable
        .map(|_| quote!(type __Mappable = __p::Mappable<{ __p::is_mappable(<#name as __p::Overlay>::LAYOUT) }>;));
    let debug = shared.implements(quote!(__p::Debug));
    let inside = quote! {
        #answer
        #for_at { #at }
        #for_mock { #mock }
        #for_owning { #owning #more }
        #for_shared { #as_ptr #(#accessors)* }
        #debug {
            fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::fmt::Result { self.handle.debug(__f) }
        }
    };
    Output { outside, inside }
}
