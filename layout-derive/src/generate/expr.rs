//! Writes an attribute's expression as checked arithmetic.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::adapters::{as_viewed, call_on_both, may_be_lent_by_element};
use super::names::{element_local, generated_at, here_local, order_type, part_local};
use super::scope::Scope;
use crate::model::{Arm, FieldPath, Form, Fragment, Heap, Item, Member, Node, Operator, Outer, TagSource};
use crate::tokens;

/// Evaluates the expressions of one field, whose name the errors carry.
pub struct Evaluator<'a> {
    scope: Scope<'a>,
    field: usize,
    /// The operand that stands in the local `__unknown`.
    unknown: Option<&'a FieldPath>,
    label: TokenStream,
}

impl<'a> Scope<'a> {
    pub fn of_field(self, field: usize) -> Evaluator<'a> {
        let lens = self.item.lens(field, self.order);
        Evaluator { scope: self, field, unknown: None, label: quote!(#lens.label) }
    }
}

impl Evaluator<'_> {
    fn outer(&self, outer: &Outer) -> TokenStream {
        let (here, label) = (here_local(self.field), &self.label);
        match outer {
            Outer::Given(name, inner) => quote!(__given.#name #(.#inner)*),
            Outer::Element(_, inner) if self.scope.owned => {
                let local = element_local(inner);
                quote!((*#local))
            }
            Outer::Element(_, inner) => quote!(__element #(.#inner())*),
            Outer::Position(_) => quote!(#here.position),
            Outer::Remaining(_) => quote!(#here.remaining(#label)?),
        }
    }

    /// A `Wide`, for which the field at `path` has the value in `__unknown`.
    pub fn in_terms_of(&self, path: &FieldPath, node: &Node) -> TokenStream {
        Evaluator { scope: self.scope, field: self.field, unknown: Some(path), label: self.label.clone() }.wide(node)
    }

    /// An `if` or a `match` with other statements in its branches.
    pub fn branches(&self, node: &Node, bodies: Vec<TokenStream>) -> TokenStream {
        match (node, &bodies[..]) {
            (Node::If(parts), [then, otherwise]) => {
                let condition = self.condition(&parts[0]);
                quote!(if #condition { #then } else { #otherwise })
            }
            (Node::Match(subject, arms, _), _) => self.selection(subject, arms, &|value| {
                let body =
                    arms.iter().zip(&bodies).find(|(arm, _)| std::ptr::eq(&arm.value, value)).map(|(_, body)| body);
                quote!({ #body })
            }),
            _ => TokenStream::new(),
        }
    }

    /// A value of any type.
    pub fn value(&self, node: &Node) -> TokenStream {
        self.typed(node, false)
    }

    /// A value for `args`, in the type that the receiver declares.
    pub fn argument(&self, node: &Node) -> TokenStream {
        let (label, value) = (&self.label, self.typed(node, true));
        match node {
            Node::Field(_) | Node::Outer(_) | Node::Code(..) | Node::Cast(..) | Node::Method(..) => {
                quote_spanned!(operand_span(node, &value)=> __p::Pass::pass(#value, #label)?)
            }
            Node::If(parts) => self.branches(node, parts[1..].iter().map(|part| self.argument(part)).collect()),
            Node::Match(subject, arms, _) => self.selection(subject, arms, &|arm| self.argument(arm)),
            _ => value,
        }
    }

    /// The tag of a union, as an `i128`. `named` gives that of some bytes.
    pub fn tag(&self, source: &TagSource, named: &TokenStream) -> TokenStream {
        let label = &self.label;
        match source {
            TagSource::Name(node) => {
                let value = self.as_written(node);
                quote!(#named(__p::Name::name(&#value)))
            }
            TagSource::Computed(node @ (Node::Field(_) | Node::Outer(_) | Node::Code(..))) => {
                let value = self.as_written(node);
                quote_spanned!(operand_span(node, &value)=> __p::Selects::tag(&(#value), #label, #named)?)
            }
            TagSource::Computed(node) => self.number(node),
            TagSource::Field(_) | TagSource::Refused => quote!(0),
        }
    }

    /// A `Wide`.
    fn wide(&self, node: &Node) -> TokenStream {
        let label = &self.label;
        let apply = |left: &Node, operator: Operator, right: &Node| {
            let (left, right) = (self.wide(left), self.wide(right));
            quote!(#left.apply(#label, #operator, #right)?)
        };
        match node {
            Node::Integer(number) => quote!(const { __p::Wide::constant(#number) }),
            Node::Field(path) if self.unknown.is_some_and(|unknown| unknown.is(path)) => quote!(__unknown),
            // An integer of up to 64 bits cannot fail to be a number, which spares an unoptimised build the steps.
            Node::Field(path) if self.is_small_integer(path) => {
                let (value, ty) = (self.scope.operand(path), &self.scope.item.fields[path.index].ty.written);
                quote!(__p::Wide::new(#value as _, <#ty>::BITS + 1))
            }
            _ if node.is_condition() => {
                let condition = self.condition(node);
                quote!(__p::Wide::truth(#condition))
            }
            Node::Binary(left, operator, right) => apply(left, *operator, right),
            Node::Negate(inner) => apply(&Node::Integer(0), Operator::Sub, inner),
            Node::Not(inner) => {
                let inner = self.wide(inner);
                quote!(#inner.inverted())
            }
            // The numbers that are tried need not fit the type.
            Node::Cast(inner, _) if self.unknown.is_some() => self.wide(inner),
            Node::Cast(inner, ty) => {
                let inner = self.wide(inner);
                quote!(__p::number::<#ty>(#label, &#inner.cast::<_>(#label)?, true)?)
            }
            Node::If(parts) => {
                let (condition, then, otherwise) =
                    (self.condition(&parts[0]), self.wide(&parts[1]), self.wide(&parts[2]));
                quote!(__p::Wide::chosen(if #condition { #then } else { #otherwise }))
            }
            Node::Match(subject, arms, _) => {
                let selection = self.selection(subject, arms, &|arm| self.wide(arm));
                quote!(__p::Wide::chosen(#selection))
            }
            Node::Method(name, operands, _) => {
                let receiver = match &operands[0] {
                    node @ (Node::Field(_) | Node::Outer(_) | Node::Code(..)) => self.converted(node, "receiver"),
                    node => self.wide(node),
                };
                self.method(name, &receiver, &operands[1..])
            }
            Node::Code(..) if node.is_constant() => {
                let number = self.converted(node, "number");
                quote!(#number.narrowed())
            }
            Node::Field(_) | Node::Outer(_) | Node::Code(..) => self.converted(node, "number"),
        }
    }

    fn method(&self, name: &Ident, receiver: &TokenStream, arguments: &[Node]) -> TokenStream {
        let (label, arguments) = (&self.label, arguments.iter().map(|argument| self.wide(argument)));
        quote!(__p::Wide::#name(#receiver, #label #(, #arguments)*)?)
    }

    /// A `match`, whose arms are written by `arm`.
    fn selection(&self, subject: &Node, arms: &[Arm], arm: &dyn Fn(&Node) -> TokenStream) -> TokenStream {
        let subject = self.typed(subject, false);
        let arms = arms.iter().map(|Arm { pattern, guard, value }| {
            let (guard, value) = (guard.iter().map(|guard| self.condition(guard)), arm(value));
            quote!(#pattern #(if #guard)* => #value,)
        });
        quote!(match (#subject) { #(#arms)* })
    }

    /// A value for other code to use, in the type that Rust would give it. Operators give the type that
    /// a call takes, or else an `i128`.
    fn typed(&self, node: &Node, argument: bool) -> TokenStream {
        let label = &self.label;
        match node {
            _ if node.is_condition() => self.condition(node),
            Node::Integer(number) => Literal::i128_unsuffixed(*number).into_token_stream(),
            Node::Field(_) | Node::Outer(_) | Node::Code(..) => self.as_written(node),
            Node::Negate(inner) if self.is_float(inner) => {
                let inner = self.typed(inner, argument);
                quote!((-#inner))
            }
            Node::Not(inner) => {
                let inner = self.typed(inner, argument);
                quote!((!#inner))
            }
            Node::If(parts) => {
                let (condition, [then, otherwise]) =
                    (self.condition(&parts[0]), [1, 2].map(|at| self.typed(&parts[at], true)));
                quote!((if #condition { #then } else { #otherwise }))
            }
            Node::Match(subject, arms, _) => {
                let selection = self.selection(subject, arms, &|arm| self.typed(arm, true));
                quote!((#selection))
            }
            Node::Method(name, operands, _) => {
                let receiver = self.typed(&operands[0], false);
                if self.is_float(node) {
                    let arguments = operands[1..].iter().map(|argument| self.typed(argument, true));
                    return quote!((#receiver).#name(#(#arguments),*));
                }
                let result = self.method(name, &quote!(__p::receiver::<_>(#label, &__receiver, true)?), &operands[1..]);
                let like = if name == "ilog2" { quote!(0_u32) } else { quote!(__receiver) };
                quote!(({ let __receiver = #receiver; #result.cast_like::<_>(#label, &#like)? }))
            }
            Node::Binary(..) | Node::Negate(_) | Node::Cast(..) => {
                let wide = self.wide(node);
                match node {
                    Node::Cast(_, ty) => quote!(#wide.cast::<#ty>(#label)?),
                    _ if argument => quote!(#wide.cast::<_>(#label)?),
                    _ => quote!(#wide.value),
                }
            }
        }
    }

    fn is_small_integer(&self, path: &FieldPath) -> bool {
        let number = Member::of(self.scope.item, path.index).bare;
        path.inner.is_empty()
            && number.is_some_and(|ty| tokens::is_among(&ty, &["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64"]))
    }

    /// Whether it is plain from the source that this is a float.
    fn is_float(&self, node: &Node) -> bool {
        match node {
            Node::Field(path) => ["f32", "f64"].iter().any(|name| is_written_as(self.scope.item, path, name)),
            Node::Negate(inner) => self.is_float(inner),
            Node::Method(_, operands, _) => operands.iter().any(|operand| self.is_float(operand)),
            _ => node.is_no_integer(),
        }
    }

    /// An `i128`.
    pub fn number(&self, node: &Node) -> TokenStream {
        let wide = self.wide(node);
        quote!(#wide.value)
    }

    /// A `u64` that is a length or a count.
    pub fn length(&self, node: &Node) -> TokenStream {
        let (label, wide) = (&self.label, self.wide(node));
        quote!(#wide.length(#label)?)
    }

    /// A `bool`.
    pub fn condition(&self, node: &Node) -> TokenStream {
        match node {
            Node::Not(inner) => {
                let inner = self.condition(inner);
                quote!(!(#inner))
            }
            Node::Binary(left, operator @ (Operator::And | Operator::Or), right) => {
                let (left, right) = (self.condition(left), self.condition(right));
                if matches!(operator, Operator::And) { quote!((#left && #right)) } else { quote!((#left || #right)) }
            }
            Node::Binary(left, operator, right) if node.is_condition() => self.comparison(left, *operator, right),
            Node::Match(subject, arms, _) => {
                let selection = self.selection(subject, arms, &|arm| self.condition(arm));
                quote!((#selection))
            }
            _ => {
                let number = self.comparable(node);
                quote!((#number != 0))
            }
        }
    }

    fn comparison(&self, left: &Node, operator: Operator, right: &Node) -> TokenStream {
        let symbol = match operator {
            Operator::Eq => quote!(==),
            Operator::Ne => quote!(!=),
            Operator::Lt => quote!(<),
            Operator::Le => quote!(<=),
            Operator::Gt => quote!(>),
            _ => quote!(>=),
        };
        if [left, right].iter().any(|side| self.is_text(side)) {
            let (left, right) = (self.as_written(left), self.as_written(right));
            return quote!((#left #symbol #right));
        } else if [left, right].iter().all(|side| !self.is_number(side) && !side.is_no_integer()) {
            let (label, is_equality) = (&self.label, operator.is_equality());
            let [left, right] = [left, right].map(|side| {
                let (value, big) = (self.as_written(side), self.is_big(side));
                quote_spanned!(operand_span(side, &value)=> &(#value), #big)
            });
            return quote!(({
                let (__left, __right) = __p::compared::<_, _>(#label, #left, #right, #is_equality)?;
                __left #symbol __right
            }));
        }
        let [left, right] = [left, right].map(|side| match side {
            _ if self.is_held(side) && (left.is_byte_string() || right.is_byte_string()) => {
                as_viewed(&self.as_written(side))
            }
            _ if left.is_no_integer() || right.is_no_integer() => self.as_written(side),
            _ if operator.is_equality() => self.comparable(side),
            _ => self.number(side),
        });
        quote!((#left #symbol #right))
    }

    /// Whether it is a field of bytes or text, which is compared as Rust compares it.
    fn is_text(&self, node: &Node) -> bool {
        let Node::Field(path) = node else { return false };
        let field = &self.scope.item.fields[path.index];
        let is_list = field.ty.listed.is_some() && field.ty.heap != Some(Heap::Bytes);
        path.inner.is_empty() && field.is_variable() && !is_list && (field.ty.is_unbounded() || field.ty.heap.is_some())
    }

    /// Whether the operand is a value itself, where a view would lend it.
    fn is_held(&self, node: &Node) -> bool {
        match node {
            Node::Field(path) => self.scope.is_owned(path),
            Node::Outer(outer) => self.scope.owned || matches!(outer, Outer::Given(..)),
            _ => false,
        }
    }

    /// An `i128` that is only tested for equality.
    fn comparable(&self, node: &Node) -> TokenStream {
        if matches!(node, Node::Field(_) | Node::Outer(_) | Node::Code(..)) {
            self.converted(node, "wrapped")
        } else {
            self.number(node)
        }
    }

    fn converted(&self, node: &Node, function: &str) -> TokenStream {
        let (value, label) = (self.as_written(node), &self.label);
        let span = operand_span(node, &value);
        let (function, big) = (Ident::new(function, span), self.is_big(node));
        quote_spanned!(span=> __p::#function::<_>(#label, &(#value), #big)?)
    }

    /// The operand in its own type.
    fn as_written(&self, node: &Node) -> TokenStream {
        match node {
            Node::Field(path) => self.scope.operand(path),
            Node::Outer(outer) => self.outer(outer),
            Node::Code(fragments, _) => match call_on_both(self.scope.item, fragments) {
                Some((function, argument)) => {
                    let (function, argument) = (self.code(function), self.code(argument));
                    quote_spanned!(operand_span(node, &function)=> __p::call(#function, #argument))
                }
                None => self.code(fragments),
            },
            Node::Negate(inner) if inner.is_no_integer() => self.typed(node, false),
            Node::Method(..) | Node::If(_) | Node::Match(..) => self.typed(node, false),
            _ => self.number(node),
        }
    }

    fn code(&self, fragments: &[Fragment]) -> TokenStream {
        let label = &self.label;
        let bound = |node: &Node| {
            let wide = self.wide(node);
            quote!(#wide.index(#label)?)
        };
        let is_indexed = |at: usize| matches!(fragments.get(at + 1), Some(Fragment::Index(_) | Fragment::Slice(..)));
        let mut answered = 0;
        let each = fragments.iter().enumerate().map(|(at, fragment)| match (fragment, self.tally(&fragments[at..])) {
            _ if at < answered => TokenStream::new(),
            (_, Some((answer, used))) => {
                answered = at + used;
                answer
            }
            (fragment, None) => match fragment {
                Fragment::Token(token) => token.to_token_stream(),
                Fragment::Field(path)
                    if is_indexed(at)
                        && (is_lent_by_element(self.scope.item, path)
                            || may_be_lent_by_element(self.scope.item, path)) =>
                {
                    let array = self.scope.operand(path);
                    quote!(#array.to_array())
                }
                Fragment::Field(path) => self.scope.operand(path),
                Fragment::Outer(outer) => self.outer(outer),
                Fragment::Group(group, inner) => tokens::with_stream(group, self.code(inner)).into(),
                Fragment::Arithmetic { node, argument } => self.typed(node, *argument),
                // Each ends in an index that cannot fail, so that it is a place as what was written is.
                Fragment::Index(index) => {
                    let index = bound(index);
                    quote!(.get(__p::only(#index)).ok_or_else(|| __p::outside(#label))?[0])
                }
                Fragment::Slice(start, end) => {
                    let (start, end) = (bound(start), end.as_ref().map(bound));
                    quote!(.get(#start..#end).ok_or_else(|| __p::outside(#label))?[..])
                }
            },
        });
        each.collect()
    }

    /// The answer to a question about a list's length, and the number of fragments that ask it.
    fn tally(&self, fragments: &[Fragment]) -> Option<(TokenStream, usize)> {
        let item = self.scope.item;
        if self.scope.owned {
            // An owned list knows its length even where its elements cannot be walked.
            let question = item.size_question(fragments).filter(|question| !question.is_empty)?;
            let ident = &item.fields[question.field].ident;
            return Some((quote!(self.#ident.len()), question.fragments));
        }
        let tally = item.tally(fragments)?;
        let part = part_local(tally.field);
        Some((if tally.is_empty { quote!((#part.tally() == 0)) } else { quote!(#part.tally()) }, tally.fragments))
    }

    /// Whether the operand, if it is an array of bytes, has its highest byte first.
    fn is_big(&self, node: &Node) -> TokenStream {
        let Scope { item, order, .. } = self.scope;
        let (position, inner) = match node.readings().first() {
            _ if self.is_number(node) => return quote!(true),
            Some(first) => (item.position(first.path.index, order), first.path.inner_text()),
            None => {
                let order = order_type(item.order, order);
                return quote!(const { __p::Endian::of::<#order>().is_big() });
            }
        };
        quote!(const { __p::is_big::<#position>(#inner) })
    }

    /// Whether it is plain from the source that this is a number, and no array of bytes.
    fn is_number(&self, node: &Node) -> bool {
        match node {
            Node::Field(path) => {
                let ty = &self.scope.item.fields[path.index].ty;
                ty.is_scalar()
            }
            Node::Outer(outer) => outer.is_here(),
            _ => !matches!(node, Node::Code(..)),
        }
    }
}

fn operand_span(node: &Node, value: &TokenStream) -> Span {
    generated_at(match node {
        Node::Field(path) => path.span,
        Node::Outer(outer) => outer.span(),
        _ => syn::spanned::Spanned::span(value),
    })
}

/// Whether the path names a field of the record itself, whose type is written as this word.
pub fn is_written_as(item: &Item, path: &FieldPath, name: &str) -> bool {
    path.inner.is_empty() && tokens::single_ident(&item.fields[path.index].ty.written).is_some_and(|ty| ty == name)
}

/// Whether the field is an array of numbers for which the getter returns an `ArrayRef`.
fn is_lent_by_element(item: &Item, path: &FieldPath) -> bool {
    let (field, member) = (&item.fields[path.index], Member::of(item, path.index));
    let is_bytes = field.ty.array.as_ref().is_some_and(|(element, _)| tokens::text(element) == "u8");
    let is_row = path.inner.is_empty() && member.is_primitive() && member.dimensions == 1;
    is_row && (member.form == Form::Spread || (member.form == Form::Plain && !is_bytes))
}
