//! Lifts the members of flattened fields, and offers the item's own to its parents.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Visibility;

use super::accessors::{Access, Host};
use super::names::index;
use crate::errors::Errors;
use crate::member::{Form, Member, is_liftable};
use crate::model::{Field, Item};

/// Each accessor's name, and the field that has it.
pub type Taken = HashMap<String, String>;

/// Gives a parent the types of the fields that it can lift.
pub fn member_types(item: &Item) -> TokenStream {
    let name = &item.name;
    let lifted = item.fields.iter().enumerate().filter(|(_, field)| !item.is_variable() && is_liftable(item, field));
    // A number travels by its name.
    let is_needed =
        |index, field: &Field| field.is_flattened() || !(field.is_hidden() || Member::of(item, index).is_bare());
    let impls = lifted.filter(|(index, field)| is_needed(*index, field)).map(|(position, field)| {
        let (position, ty) = (index(position), field.field_type());
        quote!(impl __p::Member<#position> for #name { type Type = #ty; })
    });
    impls.collect()
}

/// Starts the chain of macro calls that ends in `__lift`, if any field is flattened.
pub fn call_children(item: &Item, source: &TokenStream) -> Option<TokenStream> {
    let mut children = item.fields.iter().filter(|field| field.is_flattened()).map(|field| &field.ty.path);
    let (first, krate) = (children.next()?, &item.krate);
    Some(quote!(#first! { #([#children])* [#krate::__private::lift] { #source } }))
}

/// All the members with accessors. One whose name is taken is reported and left out.
pub fn gather(item: &Item, children: Vec<Vec<Member>>, errors: &mut Errors) -> (Vec<Member>, Taken) {
    let (mut members, mut taken, mut children) = (Vec::new(), Taken::new(), children.into_iter());
    for (index, field) in item.fields.iter().enumerate() {
        let own = (!field.is_hidden()).then(|| Member::of(item, index));
        let lifted = if field.is_flattened() { children.next().unwrap_or_default() } else { Vec::new() };
        for member in own.into_iter().chain(lifted.into_iter().map(|member| member.lifted(index, field))) {
            let owner =
                if member.path.len() == 1 { member.label() } else { format!("{}.{}", field.label(), member.label()) };
            if claim(&mut taken, member.method_names(), &owner, field, errors) {
                members.push(member);
            }
        }
    }
    (members, taken)
}

/// Takes these names for `owner`, or reports at `field` that one is taken already.
pub fn claim(taken: &mut Taken, names: Vec<String>, owner: &str, field: &Field, errors: &mut Errors) -> bool {
    if let Some((name, other)) = names.iter().find_map(|name| taken.get_key_value(name)) {
        let remedy = "give one of them `#[overlay(rename = ...)]`";
        errors
            .at(field.name.span(), format!("`{other}` and `{owner}` both need an accessor called `{name}`; {remedy}"));
        return false;
    }
    taken.extend(names.into_iter().map(|name| (name, owner.to_owned())));
    true
}

/// The accessors of all the members, for one generated type.
pub fn accessors(item: &Item, members: &[Member], host: Host, taken: &Taken) -> TokenStream {
    let order = item.own_order();
    let each = members.iter().map(|member| {
        let (field, access) = (&item.fields[member.path[0]], Access::new(item, member, &order));
        match member.form {
            Form::Tagged => super::tagged_field::methods(item, &access, host, &field.vis),
            Form::Part => super::variable::part_methods(item, &access, host),
            _ => access.methods(host, field.run, &field.vis, taken),
        }
    });
    each.collect()
}

/// The library's functions whose names no accessor has.
pub fn untaken<const N: usize>(taken: &Taken, functions: [(&str, TokenStream); N]) -> TokenStream {
    functions.into_iter().filter(|(name, _)| !taken.contains_key(*name)).map(|(_, function)| function).collect()
}

/// Defines the macro that lists the members, under the item's own name.
pub fn define_macro(item: &Item, source: &TokenStream, members: &[Member]) -> TokenStream {
    let (name, vis) = (&item.name, &item.vis);
    let members =
        members.iter().filter(|member| !item.is_variable() && is_liftable(item, &item.fields[member.path[0]]));
    // An exported macro lands in the crate's root, so identical items in two modules need two names.
    let mut hasher = DefaultHasher::new();
    (format!("{:?}", Span::call_site()), source.to_string()).hash(&mut hasher);
    let unique = format_ident!("__overlay_{}_{:016x}", name, hasher.finish());
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions, unused_macros)]
        #export
        macro_rules! #unique {
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* { #(#members)* } } };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        #vis use #unique as #name;
    }
}
