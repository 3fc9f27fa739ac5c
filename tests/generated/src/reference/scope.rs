//! Ties an expression's operands to the bits that they stand for.

use super::{Bits, Content, Member, Node, load};
use crate::expr::{Expr, Operand, Operator, Reading};
use crate::model::{Description, Order, Tagged, Ty};

#[derive(Clone)]
pub enum Source {
    Number { bits: Bits, signed: bool },
    Absent,
}

/// One expression that the reader evaluated.
pub struct Decision<'d> {
    pub expr: Expr<Source>,
    pub goal: Goal<'d>,
    /// How many records enclose the one that has it.
    pub level: usize,
}

#[derive(Clone, Copy)]
pub enum Goal<'d> {
    /// A length or count, and the bytes that are left for it.
    Len(usize),
    Count(usize),
    When,
    Tag(&'d Tagged),
    Magic(i128),
    Rule,
}

impl Decision<'_> {
    pub fn value(&self, bytes: &[u8]) -> Option<i128> {
        self.expr.evaluate(&|source| match source {
            Source::Number { bits, signed } => Some(load(bytes, bits, *signed)),
            Source::Absent => None,
        })
    }
}

pub fn find<'n, 'd>(members: &'n [Member<'d>], path: &[usize]) -> Option<&'n Node<'d>> {
    let node = &members.iter().find(|member| member.field.id == path[0])?.node;
    if path.len() == 1 { Some(node) } else { find(node.members(), &path[1..]) }
}

/// A node as a number. An array of bytes counts in this order.
pub fn source(d: &Description, node: &Node<'_>, order: Order) -> Source {
    let bits = match &node.content {
        Content::Nothing => return Source::Absent,
        Content::Many(bytes) if order == Order::Little => bytes.iter().flat_map(Node::bits).copied().collect(),
        Content::Many(bytes) => bytes.iter().rev().flat_map(Node::bits).copied().collect(),
        _ => node.bits().to_vec(),
    };
    Source::Number { bits, signed: d.is_signed(node.ty) }
}

pub fn bind(d: &Description, members: &[Member<'_>], expr: &Expr<Operand>) -> Expr<Source> {
    expr.bind(&|operand| {
        let node = find(members, &operand.path).expect("an operand has been read");
        let number = |node: &Node<'_>| match Expr::Leaf(source(d, node, node.order)) {
            flag if *node.ty == Ty::Bool => flag.by(Operator::Ne, 0),
            number => number,
        };
        match (&operand.reading, &node.content) {
            (Reading::Element(index), Content::Many(elements)) => number(&elements[*index]),
            (Reading::Len | Reading::Walk, Content::Many(elements)) => Expr::Number(elements.len() as i128),
            (Reading::Is(text), _) => {
                let wanted = text.iter().fold(0, |number, byte| number << 8 | i128::from(*byte));
                Expr::Leaf(source(d, node, Order::Big)).by(Operator::Eq, wanted)
            }
            _ => number(node),
        }
    })
}
