//! The accessors of a field that holds a tagged union.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::accessors::{Accessor, Host};
use super::names::part_local;
use super::part;
use super::runs::bind_locals;
use super::scope::Scope;
use super::tags::tag_position;
use crate::model::{Argument, Coding, Item, Node};

pub fn methods(item: &Item, access: &Accessor<'_>, host: Host, vis: &dyn ToTokens) -> TokenStream {
    let (Accessor { member, ty, order, .. }, position) = (access, access.position());
    let (index, inherited) = (member.path[0], item.own_order());
    let field = &item.fields[index];
    let (tag_position, holder) = match tag_position(item, index, &inherited) {
        Some(own) if member.path.len() == 1 => own,
        // A lifted union has its tag in the same flattened field.
        _ => (quote!(__p::TagOf<#position, #position>), index),
    };
    let tag_run = item.fields[holder].run;
    let (tag_bytes, tag_bytes_mut) = (host.run(tag_run), host.run_mut(tag_run));
    // The marks keep a tag that is computed.
    let is_computed = member.path.len() == 1 && field.tag_field().is_none() && field.is_variable();
    let read_tag = (!is_computed).then(|| quote!(let __tag = __p::read_tag::<#tag_position>(#tag_bytes);));
    let marked = (!is_computed).then(|| quote!(.marked(__tag)));
    let (part, marks) = (part_local(index), if field.when().is_some() { quote!(?) } else { quote!() });
    let (part, bytes, bytes_mut) = if field.is_variable() {
        (quote!(self.marks.#part #marks #marked), quote!(self.bytes), quote!(self.bytes))
    } else {
        (quote!(__p::fixed_union::<#position>(__tag)), host.run(field.run), host.run_mut(field.run))
    };
    let optional = |output: TokenStream, body: TokenStream| match field.when() {
        Some(_) => (quote!(__p::Option<#output>), quote!(__p::Some(#body))),
        None => (output, body),
    };
    let (name, doc, lifetime) = (&member.name, member.getter_doc(), host.lifetime());
    let (output, body) =
        optional(quote!(<#ty as __p::Wire>::Ref<#lifetime, #order>), quote!(#part.open::<#ty, #order>(#bytes)));
    let mut methods = quote!(#doc #[inline(always)] #vis fn #name(&self) -> #output { #read_tag #body });
    if host == Host::Ref || member.readonly {
        return methods;
    }
    let (method, doc) = (
        member.method("", "_mut"),
        member.doc(&format!("Borrows the selected variant of `{}` for changing.", member.label)),
    );
    let (output, body) =
        optional(quote!(<#ty as __p::Wire>::Mut<'_, #order>), quote!(#part.open_mut::<#ty, #order>(#bytes_mut)));
    methods.extend(quote!(#doc #[inline] #vis fn #method(&mut self) -> #output { #read_tag #body }));
    let reads_tag = |argument: &Argument| argument.value.readings().iter().any(|read| read.path.index == holder);
    if is_computed || field.framing().args().iter().any(reads_tag) {
        return methods;
    }

    let owned = if member.path.len() == 1 { item.type_with_lifetime(field, "value") } else { ty.clone() };
    let (method, shrink) = (member.method("set_", ""), field.shrinks() || field.framing().exact);
    let (bound, emit) = match field.coding() {
        Coding::Args(_) => {
            let form = part::form_arguments(field);
            let emit = quote!(<#owned as __p::Form<'value, #form>>::emit::<#order, _>);
            (
                quote!(__p::Form<'value, #form>),
                quote!(|__value, __out, __cx| #emit(__value, __out, __cx, __part.marks().given)),
            )
        }
        _ => (
            quote!(__p::OwnedAs<'value, __p::Selection>),
            quote!(<#owned as __p::OwnedAs<'value, __p::Selection>>::emit::<#order, _>),
        ),
    };
    let doc = member.doc(&format!(
        "Writes a variant to `{}` with zeros after it, and sets the tag unless that selects the variant already.\n\n\
         It returns an error and changes nothing if a value does not fit, or the length of any field would change.",
        member.label
    ));
    let part = match field.when() {
        Some(_) => {
            let part = part_local(index);
            quote!(self.marks.#part.ok_or_else(__p::absent::<#position>)?)
        }
        None => part,
    };
    let (before, moved) = lengths_reading(item, host, holder, index, &inherited);
    // Only an alias can put the tag inside the union. A lifted union's own record may have one.
    let may_hold_tag = !field.is_variable()
        && tag_run == field.run
        && (member.path.len() > 1 || item.fields[holder].alias().is_some());
    let around_tag = may_hold_tag.then(|| {
        quote! {
            if const { __p::holds_tag::<#position, #tag_position>() } {
                let __old = *#bytes;
                let __new = __p::write_around_tag::<#owned, #order, #position, #tag_position, _>(&__value, #bytes_mut, __tag)?;
                if __new != __tag && #moved {
                    *#bytes_mut = __old;
                    return __p::Err(__p::would_move::<#position>(__new));
                }
                return __p::Ok(());
            }
        }
    });
    methods.extend(quote! {
        #doc #[inline]
        #vis fn #method<'value>(&mut self, __value: #owned) -> __p::Result<(), __p::Error> where #owned: #bound {
            #read_tag
            #before #around_tag
            let __part = #part;
            let __new = __p::plan_variant::<#owned, #position>(&__value, __part.of(#bytes).bytes.len(), __tag, #shrink, #emit)?;
            __p::write_tag::<#tag_position>(#tag_bytes_mut, __new);
            if __new != __tag && #moved {
                __p::write_tag::<#tag_position>(#tag_bytes_mut, __tag);
                return __p::Err(__p::would_move::<#position>(__new));
            }
            __p::write_variant::<#owned, #position>(&__value, __part.bytes_mut(#bytes_mut), __new, #emit)
        }
    });
    if host == Host::View {
        let with = member.method("try_with_", "");
        let doc = member.doc(&format!("Returns this with `{}` set, or the error of `{method}`.", member.label));
        methods.extend(quote! {
            #doc #[inline]
            #vis fn #with<'value>(mut self, __value: #owned) -> __p::Result<Self, __p::Error> where #owned: #bound {
                self.#method(__value).map(|()| self)
            }
        });
    }
    methods
}

/// Code that notes the lengths, conditions and shrinking unions that may read the field `holder`, and code that
/// then tells whether any has changed.
fn lengths_reading(
    item: &Item,
    host: Host,
    holder: usize,
    union: usize,
    order: &TokenStream,
) -> (TokenStream, TokenStream) {
    // An alias may lie over any field.
    let is_alias = |index: usize| item.fields[index].alias().is_some();
    let may_meet = |index: usize| index == holder || is_alias(index) || is_alias(holder);
    let reads = |node: &&Node| node.readings().iter().any(|read| may_meet(read.path.index));
    let (mut before, mut moved) = (TokenStream::new(), quote!(false));
    for (index, _) in item.indexed().filter(|(index, other)| *index != union && other.shrinks()) {
        if let Some((position, holder)) = tag_position(item, index, order).filter(|(_, other)| may_meet(*other)) {
            let (old, bytes) = (format_ident!("__tag{index}"), host.run(item.fields[holder].run));
            before.extend(quote!(let #old = __p::read_tag::<#position>(#bytes);));
            moved = quote!((#moved || __p::read_tag::<#position>(#bytes) != #old));
        }
    }
    let scope = Scope { item, order, owned: false };
    let mut values = Vec::new();
    for (index, field) in item.indexed() {
        let evaluator = scope.of_field(index);
        let when = field.when().map_or_else(|| quote!(true), |node| evaluator.condition(node));
        if field.far().is_some() || !field.locating().iter().any(reads) {
            continue;
        }
        let length = field.length().map_or_else(|| quote!(0), |node| evaluator.number(node));
        let (multiple, tagged) = (field.align_to().map(|node| evaluator.number(node)), field.as_trait("Tagged"));
        let tag = field
            .tag()
            .filter(|_| field.computed_tag().is_some())
            .map(|tag| evaluator.tag(&tag.source, &quote!(#tagged::named)));
        for number in [length].into_iter().chain(multiple).chain(tag) {
            values.push(quote!(if #when { __p::Some::<__p::primitive::i128>(#number) } else { __p::None }));
        }
    }
    if values.is_empty() {
        return (before, moved);
    }
    let locals = bind_locals(item, &quote!(__this.bytes), &quote!(__this.marks));
    before.extend(quote! {
        let __lengths = |__this: &Self| -> __p::Result<_, __p::Error> { #locals __p::Ok([#(#values),*]) };
        let __before = __lengths(self);
    });
    (before, quote!((#moved || __lengths(self) != __before)))
}
