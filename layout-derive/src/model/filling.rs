//! Which field `encode_filled` solves each length for.

use super::Extent;
use super::expr::{FieldPath, Node, Operator};
use super::field::{Field, Preset, Role};
use super::item::{Item, Kind};
use super::ty::Number;

/// The `len` or `count` of one field, and how it is solved.
pub struct Equation<'a> {
    pub part: usize,
    pub solution: Solution<'a>,
}

pub enum Solution<'a> {
    /// It is only checked.
    None,
    /// The expression is `a * field + b`.
    For(&'a FieldPath, &'a Node),
    /// An `if` or a `match`, and the solution in each of its branches.
    Branches(&'a Node, Vec<Solution<'a>>),
}

impl FieldPath {
    pub fn is(&self, other: &Self) -> bool {
        self.index == other.index && self.inner == other.inner
    }
}

impl<'a> Solution<'a> {
    fn targets(&self) -> Vec<&'a FieldPath> {
        match self {
            Self::None => Vec::new(),
            Self::For(path, _) => vec![path],
            Self::Branches(_, all) => all.iter().flat_map(Self::targets).collect(),
        }
    }
}

fn reads(node: &Node, path: &FieldPath) -> bool {
    node.readings().iter().any(|reading| reading.path.is(path))
}

/// Whether the expression is `a * field + b`.
fn is_linear(node: &Node, path: &FieldPath) -> bool {
    match node {
        _ if !reads(node, path) => true,
        Node::Field(_) => true,
        Node::Negate(inner) | Node::Cast(inner, _) => is_linear(inner, path),
        Node::Binary(left, Operator::Add | Operator::Sub, right) => is_linear(left, path) && is_linear(right, path),
        Node::Binary(left, Operator::Mul | Operator::Shl, right) if !reads(right, path) => is_linear(left, path),
        Node::Binary(left, Operator::Mul, right) => !reads(left, path) && is_linear(right, path),
        _ => false,
    }
}

/// The state of the search.
struct Search<'a> {
    item: &'a Item,
    /// The fields that some length has determined, and whether it always does.
    solved: Vec<(&'a FieldPath, bool)>,
    /// Whether a branch has more than one field that it could be solved for.
    is_open: bool,
}

impl<'a> Search<'a> {
    fn may_be_unknown(&self, path: &FieldPath) -> bool {
        let field = &self.item.fields[path.index];
        let is_tag = self.item.fields.iter().any(|union| union.tag_field().is_some_and(|tag| tag.is(path)));
        let is_stored = matches!(&field.role, Role::Fixed(fixed) if !matches!(fixed.preset, Some(Preset::Magic(_))));
        !is_tag && (is_stored || field.is_variable_integer() && path.inner.is_empty())
    }

    fn solve(&mut self, node: &'a Node) -> Solution<'a> {
        let branches: Vec<&Node> = match node {
            Node::If(parts) if parts[0].remaining().is_none() => vec![&parts[1], &parts[2]],
            Node::Match(subject, arms, _)
                if subject.remaining().is_none()
                    && arms.iter().flat_map(|arm| &arm.guard).all(|guard| guard.remaining().is_none()) =>
            {
                arms.iter().map(|arm| &arm.value).collect()
            }
            _ if node.remaining().is_some() => return Solution::None,
            _ => return self.solve_branch(node),
        };
        let all: Vec<_> = branches.into_iter().map(|branch| self.solve(branch)).collect();
        if all.iter().all(|one| matches!(one, Solution::None)) { Solution::None } else { Solution::Branches(node, all) }
    }

    fn solve_branch(&mut self, node: &'a Node) -> Solution<'a> {
        let mut unknowns: Vec<&FieldPath> = Vec::new();
        for path in node.readings().into_iter().filter(|reading| reading.code.is_none()).map(|reading| reading.path) {
            if self.may_be_unknown(path) && is_linear(node, path) && !unknowns.iter().any(|other| other.is(path)) {
                unknowns.push(path);
            }
        }
        // A field that another length gives only sometimes is solved for again, where there is nothing else to solve for.
        let is_alone = unknowns.len() == 1;
        unknowns.retain(|path| !self.solved.iter().any(|(other, always)| other.is(path) && (*always || !is_alone)));
        self.is_open |= unknowns.len() > 1;
        if let [only] = unknowns[..] { Solution::For(only, node) } else { Solution::None }
    }
}

impl Field {
    /// The field that is all of its `when`, and whether it is there when that holds.
    pub fn flag(&self) -> Option<(&FieldPath, bool)> {
        let when = self.when().filter(|_| self.is_variable())?;
        match if let Node::Not(inner) = when { &**inner } else { when } {
            Node::Field(path) => Some((path, !matches!(when, Node::Not(_)))),
            _ => None,
        }
    }

    /// Whether it is an integer that is optional, or in a codec.
    pub fn is_variable_integer(&self) -> bool {
        self.is_variable()
            && self.ty.is_scalar()
            && matches!(self.ty.leaf, Some(Number::Unsigned | Number::Signed))
            && !matches!(self.coding(), super::Coding::Peek(_))
    }
}

impl Item {
    /// The lengths that can be solved, each after those that give its other fields.
    pub fn equations(&self) -> Vec<Equation<'_>> {
        let mut left: Vec<_> = self
            .indexed()
            .filter(|(_, field)| {
                field.is_variable() && !(field.ty.is_scalar() && matches!(field.extent(), Some(Extent::Count(_))))
            })
            .filter_map(|(index, field)| Some((index, field.length()?)))
            .collect();
        let (mut search, mut equations) = (Search { item: self, solved: Vec::new(), is_open: false }, Vec::new());
        while !left.is_empty() {
            let ready = left.iter().position(|(_, length)| {
                search.is_open = false;
                search.solve(length);
                !search.is_open
            });
            let (part, length) = left.remove(ready.unwrap_or(0));
            let solution = search.solve(length);
            let always = matches!(solution, Solution::For(..)) && self.fields[part].when().is_none();
            search.solved.extend(solution.targets().into_iter().map(|path| (path, always)));
            equations.extend((!matches!(solution, Solution::None)).then_some(Equation { part, solution }));
        }
        equations
    }

    /// Whether `encode` keeps a copy of this variable field, since a length may be solved for it.
    pub fn is_copied(&self, index: usize) -> bool {
        let reads = |field: &Field| {
            field.length().is_some_and(|node| node.readings().iter().any(|read| read.path.index == index))
        };
        self.fields[index].is_variable_integer() && self.fields.iter().any(reads)
    }

    /// The nested fields of fixed size in which `encode_filled` may write a length, a flag or a tag.
    pub fn filled_inside(&self) -> Vec<usize> {
        let equations = self.equations();
        let flags = self.fields.iter().filter_map(|field| Some(field.flag()?.0));
        let lengths = equations.iter().flat_map(|equation| equation.solution.targets());
        let paths = self.fields.iter().filter_map(Field::tag_field).chain(flags).chain(lengths);
        let mut all: Vec<usize> = paths.filter(|path| !path.inner.is_empty()).map(|path| path.index).collect();
        all.sort_unstable();
        all.dedup();
        all.retain(|index| {
            !self.fields[*index].is_variable()
                && self.fields[*index].raw().is_none()
                && !matches!(self.kind, Kind::Word(_))
        });
        all
    }

    /// The fields that `encode_filled` always writes itself, so that it does not matter whether their values fit.
    pub fn always_filled(&self) -> Vec<usize> {
        let mut all = Vec::new();
        for (index, field) in self.indexed().filter(|(_, field)| field.annotated && field.when().is_none()) {
            all.extend((matches!(field.preset(), Some(Preset::Magic(_))) || field.checksum.is_some()).then_some(index));
            all.extend(field.tag_field().filter(|tag| tag.inner.is_empty()).map(|tag| tag.index));
        }
        for Equation { part, solution } in self.equations() {
            if let (Solution::For(path, _), None) = (solution, self.fields[part].when()) {
                all.extend(path.inner.is_empty().then_some(path.index));
            }
        }
        all
    }
}
