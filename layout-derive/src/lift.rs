//! How members travel from a flattened type to its parent.
//!
//! A parent cannot see the fields of a type that it flattens. So each derive defines a macro under
//! its type's name that holds its members, and a parent calls its children's macros in turn, each
//! of which adds its list and calls the next. The last call is `__lift`, which finishes the parent.
//!
//! A member is its name, its path, and a word for each way in which it differs from the plainest:
//! `(levels [0 3] spread big unsigned dimensions(1) narrow lends doc("The levels."))`.

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::TokenStreamExt;

use crate::model::{Form, Member, Number, Order};
use crate::tokens;

pub fn write(member: &Member) -> TokenTree {
    let (mut out, mut path) = (TokenStream::new(), TokenStream::new());
    for step in &member.path {
        path.append(Literal::usize_unsuffixed(*step));
    }
    out.append(member.name.clone());
    out.append(Group::new(Delimiter::Bracket, path));
    let words = [
        (member.form == Form::Spread, "spread"),
        (member.form == Form::Raw, "raw"),
        (member.form == Form::Tagged, "tagged"),
        (member.form == Form::TaggedWord, "tagged_word"),
        (member.order == Order::Big, "big"),
        (member.order == Order::Little, "little"),
        (member.order == Order::Native, "native"),
        (member.leaf == Some(Number::Unsigned), "unsigned"),
        (member.leaf == Some(Number::Signed), "signed"),
        (member.leaf == Some(Number::Float), "float"),
        (member.leaf == Some(Number::Flag), "flag"),
        (member.narrow, "narrow"),
        (member.readonly, "readonly"),
        (member.writeonly, "writeonly"),
        (member.lends, "lends"),
    ];
    for (applies, word) in &words {
        if *applies {
            out.append(Ident::new(word, Span::call_site()));
        }
    }
    if let Some(ty) = &member.bare {
        write_call(&mut out, "bare", TokenTree::from(ty.clone()).into());
    }
    write_count(&mut out, "dimensions", member.dimensions);
    write_count(&mut out, "pieces", member.pieces);
    for doc in &member.docs {
        write_call(&mut out, "doc", doc.clone());
    }
    Group::new(Delimiter::Parenthesis, out).into()
}

fn write_count(out: &mut TokenStream, word: &str, count: usize) {
    if count > 0 {
        write_call(out, word, TokenTree::from(Literal::usize_unsuffixed(count)).into());
    }
}

fn write_call(out: &mut TokenStream, word: &str, argument: TokenStream) {
    out.append(Ident::new(word, Span::call_site()));
    out.append(Group::new(Delimiter::Parenthesis, argument));
}

/// Reads the input of `__lift`: the item, then the members of each flattened field.
pub fn read(input: TokenStream) -> Option<(TokenStream, Vec<Vec<Member>>)> {
    let mut groups = input.into_iter();
    let (source, mut children) = (inside(groups.next()?)?, Vec::new());
    for group in groups {
        let mut members = Vec::new();
        for member in inside(group)? {
            members.push(read_member(inside(member)?)?);
        }
        children.push(members);
    }
    Some((source, children))
}

fn read_member(input: TokenStream) -> Option<Member> {
    let mut input = input.into_iter();
    let TokenTree::Ident(name) = input.next()? else { return None };
    let mut member = Member {
        label: tokens::label(&name),
        name,
        docs: Vec::new(),
        path: Vec::new(),
        form: Form::Plain,
        order: Order::Inherited,
        leaf: None,
        bare: None,
        dimensions: 0,
        pieces: 0,
        narrow: false,
        readonly: false,
        writeonly: false,
        lends: false,
    };
    for step in inside(input.next()?)? {
        member.path.push(count(step.into())?);
    }
    while let Some(word) = input.next() {
        match word.to_string().as_str() {
            "spread" => member.form = Form::Spread,
            "raw" => member.form = Form::Raw,
            "tagged" => member.form = Form::Tagged,
            "tagged_word" => member.form = Form::TaggedWord,
            "big" => member.order = Order::Big,
            "little" => member.order = Order::Little,
            "native" => member.order = Order::Native,
            "unsigned" => member.leaf = Some(Number::Unsigned),
            "signed" => member.leaf = Some(Number::Signed),
            "float" => member.leaf = Some(Number::Float),
            "flag" => member.leaf = Some(Number::Flag),
            "narrow" => member.narrow = true,
            "readonly" => member.readonly = true,
            "writeonly" => member.writeonly = true,
            "lends" => member.lends = true,
            "bare" => member.bare = tokens::single_ident(&inside(input.next()?)?),
            "dimensions" => member.dimensions = count(inside(input.next()?)?)?,
            "pieces" => member.pieces = count(inside(input.next()?)?)?,
            "doc" => member.docs.push(inside(input.next()?)?),
            _ => return None,
        }
    }
    Some(member)
}

fn inside(token: TokenTree) -> Option<TokenStream> {
    if let TokenTree::Group(group) = token { Some(group.stream()) } else { None }
}

fn count(literal: TokenStream) -> Option<usize> {
    usize::try_from(tokens::integer(&literal)?).ok()
}
