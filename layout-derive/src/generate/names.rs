//! How generated code names the item, its generated types, and its fields' types and positions.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use crate::model::{Class, Coding, Digits, Field, Heap, Item, Kind, Member, Operator, Order, Setting};
use crate::tokens;

/// A span that points at the user's code, but that lints know to be generated.
pub fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub fn index(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

/// The name of a trait method's byte order.
pub fn method_order() -> Ident {
    Ident::new("__O", Span::call_site())
}

/// The type of a byte order, where `inherited` is the parameter in scope.
pub fn order_type(order: Order, inherited: &dyn ToTokens) -> TokenStream {
    match order {
        Order::Big => quote!(__p::BigEndian),
        Order::Little => quote!(__p::LittleEndian),
        Order::Native => quote!(__p::NativeEndian),
        Order::Inherited => inherited.to_token_stream(),
    }
}

impl Item {
    /// The item as a type, outside itself.
    pub fn ty(&self) -> TokenStream {
        self.with_lifetime(&quote!('static))
    }

    /// `FooView` or `FooBits`, unless `view` renames it.
    pub fn generated_name(&self, suffix: &str) -> Ident {
        self.view.clone().unwrap_or_else(|| format_ident!("{}{suffix}", self.name, span = self.name.span()))
    }

    /// `FooRef` and `FooMut`. `view = Bar` and `view = BarRef` both give `BarRef` and `BarMut`.
    pub fn ref_and_mut_names(&self) -> (Ident, Ident) {
        let base = self.view.clone().unwrap_or_else(|| self.name.clone());
        let text = tokens::label(&base);
        let stem = text.strip_suffix("Ref").filter(|stem| !stem.is_empty() && self.view.is_some()).unwrap_or(&text);
        (format_ident!("{stem}Ref", span = base.span()), format_ident!("{stem}Mut", span = base.span()))
    }

    pub fn is_generic(&self) -> bool {
        self.order == Order::Inherited
            && !matches!(self.kind, Kind::Word(_) | Kind::TaggedWord | Kind::Registers { .. } | Kind::Newtype(_))
    }

    /// The type of the values that it takes from its parent.
    pub fn given_type(&self) -> TokenStream {
        if self.given.is_empty() { quote!(()) } else { quote!(__Given) }
    }

    /// `E`, if the generated types have that parameter.
    pub fn parameter(&self) -> Option<&Ident> {
        self.is_generic().then_some(&self.order_parameter)
    }

    /// The order that fields inherit in the generated types' own impls. In a word it is never used.
    pub fn own_order(&self) -> TokenStream {
        self.parameter().map_or_else(|| quote!(__p::NativeEndian), ToTokens::to_token_stream)
    }

    /// A field's type as it is written, with another name for the item's lifetime.
    pub fn type_with_lifetime(&self, field: &Field, lifetime: &str) -> TokenStream {
        self.rewriter().apply(field.ty.written.clone(), lifetime)
    }

    /// The type of a member.
    pub fn member_type(&self, member: &Member) -> TokenStream {
        let mut ty = self.fields[member.path[0]].field_type();
        for step in &member.path[1..] {
            let step = index(*step);
            ty = match &member.bare {
                Some(number) => quote!(__p::primitive::#number),
                None => quote!(__p::FieldOf<#ty, #step>),
            };
        }
        ty
    }

    /// The type that stands for field `field`.
    pub fn position(&self, field: usize, inherited: &dyn ToTokens) -> TokenStream {
        let (ty, order, step) = (self.ty(), order_type(self.order, inherited), index(field));
        quote!(__p::At<#ty, #order, #step>)
    }

    /// The same for a member, which may be lifted.
    pub fn member_position(&self, member: &Member, inherited: &dyn ToTokens) -> TokenStream {
        let mut position = self.position(member.path[0], inherited);
        for step in &member.path[1..] {
            let step = index(*step);
            position = quote!(__p::In<#position, #step>);
        }
        position
    }

    /// Whether each field's lens is a const of its own, as it can be unless the item has parameters, or the
    /// accessors are written later, by `__lift`.
    pub fn has_lens_consts(&self) -> bool {
        matches!(self.kind, Kind::Record(_) | Kind::Union { .. } | Kind::Word(_))
            && !(self.is_generic()
                || self.has_parameters()
                || self.broken
                || self.fields.iter().any(Field::is_flattened))
    }

    /// The lens of field `field`.
    pub fn lens(&self, field: usize, inherited: &dyn ToTokens) -> TokenStream {
        if self.has_lens_consts() {
            return lens_const(field).into_token_stream();
        }
        let position = self.position(field, inherited);
        quote!(<#position as __p::Declared>::LENS)
    }
}

/// A number from an attribute, of whichever integer type it has.
pub fn number(value: &TokenStream) -> TokenStream {
    match tokens::integer(value) {
        Some(number) => Literal::u64_unsuffixed(u64::try_from(number).unwrap_or(u64::MAX)).into_token_stream(),
        None => quote!((#value) as __p::primitive::u64),
    }
}

impl ToTokens for Operator {
    fn to_tokens(&self, out: &mut TokenStream) {
        let name = Ident::new(&format!("{self:?}"), Span::call_site());
        out.extend(quote!(__p::Operator::#name));
    }
}

/// In the `until` of an owned list, the local that leads to the element, or to this field of it.
pub fn element_local(path: &[Ident]) -> Ident {
    let steps = path.iter().map(crate::tokens::label).map(|step| format!("{}{step}", step.len()));
    format_ident!("__element{}", String::from_iter(steps))
}

/// The const that holds the plan of all that depends on no parameter.
pub fn known_plan(item: &Item) -> Ident {
    format_ident!("__OVERLAY_KNOWN_{}", item.name, span = Span::call_site())
}

pub fn lens_const(field: usize) -> Ident {
    Ident::new(&format!("__LENS{field}"), Span::call_site())
}

impl Field {
    /// The type whose traits describe the field.
    pub fn field_type(&self) -> TokenStream {
        let ty = &self.ty.outside;
        let reader = |name: TokenStream| quote_spanned!(generated_at(self.ty.span)=> <#ty as __p::#name>::Reader);
        match (self.coding(), self.digits()) {
            (_, Some(Digits { codec: Setting { value: codec, .. }, len: Setting { value: len, .. }, exact })) => {
                return quote!(__p::Digits<#ty, #codec, { (#len) as __p::primitive::usize }, #exact>);
            }
            (Coding::Plain, _) if self.ty.heap == Some(Heap::Bytes) && self.framing().until().is_none() => {
                return quote!(&'static [__p::primitive::u8]);
            }
            (Coding::Plain, _) => {}
            (Coding::Args(_), _) => return reader(quote!(Takes)),
            _ => {
                let key = self.key_type();
                return reader(quote!(Through<#key>));
            }
        }
        match self.raw() {
            Some(Setting { value: raw, .. }) => {
                quote!(__p::Via<#ty, #raw, { use __p::Total as _; __p::Probe::<#ty, #raw>::TOTAL }>)
            }
            None if self.ty.class == Class::Function => quote!(__p::Function),
            None => match self.has_layout() {
                Some(answer) if self.is_variable() => quote!(__p::Either<#answer, #ty, &'static [__p::primitive::u8]>),
                Some(answer) => quote!(__p::Either<#answer, #ty, __p::primitive::u8>),
                None => ty.clone(),
            },
        }
    }

    /// The type that describes it in a layout.
    pub fn described_type(&self) -> TokenStream {
        if self.ty.class == Class::Boxed || matches!(self.coding(), Coding::Plain) {
            self.field_type()
        } else {
            self.ty.outside.clone()
        }
    }

    /// The type that stands for its coding.
    pub fn key_type(&self) -> TokenStream {
        match self.coding() {
            Coding::Plain => quote!(__p::Bare),
            Coding::Codec(Setting { value: codec, .. }) => quote!(__p::ByCodec<#codec>),
            Coding::Bits(_) => quote!(__p::ByBits),
            Coding::Peek(_) => quote!(__p::ByPeek),
            Coding::Boxed { is_optional: false } => quote!(__p::ByBox),
            Coding::Boxed { is_optional: true } => quote!(__p::ByLater),
            Coding::Args(_) => quote!(__p::ByArgs),
        }
    }

    /// The type of what its reader is given.
    pub fn args_type(&self) -> TokenStream {
        match self.coding() {
            Coding::Plain | Coding::Codec(_) | Coding::Boxed { .. } => quote!(()),
            Coding::Bits(_) | Coding::Peek(_) => quote!(__p::Width),
            Coding::Args(_) => self.hidden_type("Args", &self.ty.outside),
        }
    }

    /// Asks the compiler whether the type has a layout, where there is reason to doubt it.
    pub fn has_layout(&self) -> Option<TokenStream> {
        let (ty, is_part) = (&self.ty.outside, self.is_variable());
        let is_doubtful = self.ty.remedy.is_some() || (is_part && !self.ty.is_primitive() && !self.ty.borrows());
        let question = if is_part { quote!(AS_PART) } else { quote!(AS_FIELD) };
        let is_plain = matches!(self.coding(), Coding::Plain) && self.digits().is_none() && self.far().is_none();
        (is_doubtful && is_plain && !self.is_tagged() && self.ty.usage.is_none())
            .then(|| quote!({ #[allow(unused_imports)] use __p::NoLayout as _; __p::HasLayout::<#ty>::#question }))
    }

    /// `name<arguments>` from the hidden module, covering exactly the field's type. The compiler then
    /// gives one error for a type without a layout, however often it is used.
    pub fn hidden_type(&self, name: &str, arguments: &TokenStream) -> TokenStream {
        let (name, close) = (Ident::new(name, self.ty.span), quote_spanned!(self.ty.last_span=> >));
        quote_spanned!(self.ty.span=> __p::#name<#arguments #close)
    }

    /// `<Type as Trait>`, pointing at the type so that the compiler's errors do.
    pub fn as_trait(&self, name: &str) -> TokenStream {
        let (ty, name) = (self.field_type(), Ident::new(name, Span::call_site()));
        quote_spanned!(generated_at(self.ty.span)=> <#ty as __p::#name>)
    }
}

/// The local that holds the fixed bytes of a run.
pub fn run_local(run: usize) -> Ident {
    format_ident!("__run{run}")
}

/// The local that holds the value of a variable field which `encode_filled` may work out.
pub fn copy_local(field: usize) -> Ident {
    format_ident!("__copy{field}")
}

/// The local, and the field of the marks, that says which bytes a checksum covers.
pub fn covered_local(field: usize) -> Ident {
    format_ident!("__covered{field}")
}

/// The local that answers `self.position()` and `self.remaining()` for a field.
pub fn here_local(field: usize) -> Ident {
    format_ident!("__here{field}")
}

/// The local, and the field of the marks, that says where a variable field lies.
pub fn part_local(field: usize) -> Ident {
    format_ident!("__part{field}")
}
