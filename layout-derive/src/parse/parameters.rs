//! Reads an item's parameters.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, Type, TypeParamBound, WherePredicate};

use crate::errors::Errors;
use crate::model::{Parameter, Parameters};
use crate::tokens::{self, Rewriter};

/// The item's one lifetime, or `None` if it has more.
pub fn lifetime(generics: &Generics, errors: &mut Errors) -> Option<Option<Lifetime>> {
    let mut lifetimes = generics.lifetimes();
    let first = lifetimes.next();
    if let Some(second) = lifetimes.next() {
        errors.on(second, "a description takes one lifetime, that of its bytes; use the first one throughout");
        return None;
    }
    Some(first.map(|first| first.lifetime.clone()))
}

pub fn read(item: &Ident, generics: &Generics, lifetime: Option<&Lifetime>) -> Parameters {
    let (mut names, mut types) = (Vec::new(), Vec::new());
    for parameter in &generics.params {
        match parameter {
            GenericParam::Type(own) => {
                names.push(own.ident.clone());
                types.push(own.ident.clone());
            }
            GenericParam::Const(own) => names.push(own.ident.clone()),
            GenericParam::Lifetime(_) => {}
        }
    }
    if names.is_empty() {
        return Parameters::default();
    }
    let rewriter = Rewriter { item, lifetime, parameters: &names, types: &types };
    let outside = |tokens: &dyn ToTokens| rewriter.apply(tokens.to_token_stream(), "static");
    let mut list = Vec::new();
    for parameter in &generics.params {
        let (default, is_bounded) = match parameter {
            GenericParam::Type(own) => (own.default.as_ref().map(|ty| outside(ty)), is_bounded(own, generics)),
            GenericParam::Const(own) => (own.default.as_ref().map(|value| outside(value)), false),
            GenericParam::Lifetime(_) => continue,
        };
        list.push(Parameter { declaration: outside(&declaration(parameter)), default, is_bounded });
    }
    let mut clauses = Vec::new();
    for clause in clauses_of(generics) {
        clauses.push(outside(clause));
    }
    Parameters { list, names, types, clauses }
}

/// The parameter with its bounds, and without its default.
fn declaration(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => quote!(#ident: #bounds),
        GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
        GenericParam::Lifetime(own) => own.lifetime.to_token_stream(),
    }
}

fn clauses_of(generics: &Generics) -> Vec<&WherePredicate> {
    generics.where_clause.as_ref().map_or_else(Vec::new, |clause| clause.predicates.iter().collect())
}

fn is_bounded(parameter: &syn::TypeParam, generics: &Generics) -> bool {
    // The standard traits, which the item's own derives ask for, say nothing of what the parameter is for.
    const STANDARD: &[&str] = &["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "PartialEq", "Send", "Sync"];
    let tells = |bound: &TypeParamBound| match bound {
        TypeParamBound::Trait(bound) => {
            !bound.path.segments.last().is_some_and(|last| tokens::is_among(&last.ident, STANDARD))
        }
        _ => false,
    };
    let is_own = |ty: &Type| tokens::single_ident(&ty.to_token_stream()).is_some_and(|name| name == parameter.ident);
    parameter.bounds.iter().any(tells)
        || clauses_of(generics).iter().any(|clause| matches!(clause, WherePredicate::Type(clause) if is_own(&clause.bounded_ty) && clause.bounds.iter().any(tells)))
}

/// The parameters that `code` uses: as arguments, and as a declaration with the clauses that name no other.
pub fn used_in(code: &TokenStream, generics: &Generics) -> (TokenStream, TokenStream) {
    let (mut arguments, mut kept, mut unused) = (Vec::new(), Vec::new(), Vec::new());
    let mut lifetime_is_unused = false;
    for parameter in &generics.params {
        let name = match parameter {
            GenericParam::Lifetime(own) => {
                lifetime_is_unused = !has_lifetime(code, &own.lifetime);
                if !lifetime_is_unused {
                    arguments.push(own.lifetime.to_token_stream());
                    kept.push(own.lifetime.to_token_stream());
                }
                continue;
            }
            GenericParam::Type(own) => own.ident.clone(),
            GenericParam::Const(own) => own.ident.clone(),
        };
        if tokens::mentions(code, std::slice::from_ref(&name)) {
            arguments.push(name.into_token_stream());
            kept.push(if let GenericParam::Type(own) = parameter {
                own.ident.to_token_stream()
            } else {
                declaration(parameter)
            });
        } else {
            unused.push(name);
        }
    }
    let mut clauses = Vec::new();
    for own in generics.type_params() {
        let name = &own.ident;
        clauses.extend(own.bounds.iter().map(|bound| quote!(#name: #bound)));
    }
    clauses.extend(clauses_of(generics).iter().map(ToTokens::to_token_stream));
    let is_dangling = |clause: &TokenStream| {
        lifetime_is_unused && generics.lifetimes().any(|own| has_lifetime(clause, &own.lifetime))
    };
    clauses.retain(|clause| !tokens::mentions(clause, &unused) && !is_dangling(clause));
    if arguments.is_empty() {
        return Default::default();
    }
    (quote!(<#(#arguments),*>), quote!(<#(#kept),*> where #(#clauses,)*))
}

fn has_lifetime(code: &TokenStream, lifetime: &Lifetime) -> bool {
    let mut follows_quote = false;
    tokens::any(code.clone(), &mut |token| {
        let is_own = follows_quote && matches!(token, proc_macro2::TokenTree::Ident(name) if *name == lifetime.ident);
        follows_quote = tokens::is_punct(token, '\'');
        is_own
    })
}
