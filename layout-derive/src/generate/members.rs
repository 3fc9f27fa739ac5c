//! All the members of an item, its own and those it lifts, and their accessors.

use proc_macro2::TokenStream;
use quote::quote;

use super::accessors::{Accessor, Host};
use super::names::part_local;
use super::taken::Taken;
use super::{checksum, far, tagged_field};
use crate::errors::Errors;
use crate::model::{Coding, Form, Item, Member};

/// All the members with accessors. One whose name is taken is reported and left out.
pub fn gather(item: &Item, children: Vec<Vec<Member>>, errors: &mut Errors) -> (Vec<Member>, Taken) {
    let (mut members, mut taken, mut children) = (Vec::new(), Taken::default(), children.into_iter());
    for (index, field) in item.indexed() {
        let mut add = |member: Member, owner: &str| {
            if taken.claim(member.method_names(), owner, field, errors) {
                members.push(member);
            }
        };
        if !field.hidden {
            add(Member::of(item, index), &field.label);
        }
        if field.is_flattened() {
            for member in children.next().unwrap_or_default() {
                let owner = format!("{}.{}", field.label, member.label);
                add(member.lifted(index, field), &owner);
            }
        }
    }
    for field in item.fields.iter().filter(|field| field.checksum.is_some() && !field.hidden) {
        taken.claim(checksum::method_names(&field.label).into(), &field.label, field, errors);
    }
    (members, taken)
}

/// The accessors of all the members, for one generated type.
pub fn accessors(item: &Item, members: &[Member], host: Host, taken: &Taken) -> TokenStream {
    let (order, mut methods) = (item.own_order(), TokenStream::new());
    for member in members {
        let (field, access) = (&item.fields[member.path[0]], Accessor::new(item, member, &order));
        methods.extend(match member.form {
            Form::Tagged => tagged_field::methods(item, &access, host, &field.vis),
            Form::Far => far::getter(item, &access, host),
            Form::Part => part_methods(item, &access, host),
            _ => access.methods(host, field.run, &field.vis, taken),
        });
    }
    methods.extend(checksum::methods(item, host));
    methods
}

/// The accessors of a variable field.
fn part_methods(item: &Item, access: &Accessor<'_>, host: Host) -> TokenStream {
    let Accessor { member, ty, order, .. } = access;
    let field = &item.fields[member.path[0]];
    let (vis, part, wire) = (&field.vis, part_local(member.path[0]), field.as_trait("Wire"));
    let signature = |output: TokenStream, open: TokenStream, optional: TokenStream| match field.when() {
        Some(_) if matches!(field.coding(), Coding::Boxed { .. }) => {
            quote!(-> #output { self.marks.#part?.#open::<#ty, #order>(self.bytes) })
        }
        Some(_) => quote!(-> __p::Option<#output> { self.marks.#part?.#optional::<#ty, #order>(self.bytes) }),
        None => quote!(-> #output { self.marks.#part.#open::<#ty, #order>(self.bytes) }),
    };
    let (name, doc, lifetime) = (&member.name, member.getter_doc(), host.lifetime());
    let getter = signature(quote!(#wire::Ref<#lifetime, #order>), quote!(open), quote!(open_optional));
    let mut methods = quote!(#doc #[inline(always)] #vis fn #name(&self) #getter);
    if host == Host::Mut && !member.readonly && member.lends {
        let (method, doc) =
            (member.method("", "_mut"), member.doc(&format!("Borrows `{}` for changing.", member.label)));
        let lender = signature(quote!(#wire::Mut<'_, #order>), quote!(open_mut), quote!(open_optional_mut));
        methods.extend(quote!(#doc #[inline(always)] #vis fn #method(&mut self) #lender));
    }
    methods
}
