//! A setter writes its value and no other bit, or fails and writes nothing.

use super::getters::same;
use super::{Checker, ENDLESS, Verdict, ensure, guarded};
use crate::glue::{Input, Value};
use crate::model::{Description, Field, Int, Setter, Ty, range_of};
use crate::reference::{Checks, Content, Node, Reader, store};
use crate::sample::noise;

/// Something that has a setter.
pub struct Target<'n, 'd> {
    /// Field numbers and indices. A step into a variant takes none.
    pub path: Vec<usize>,
    pub node: &'n Node<'d>,
    /// The field, if the setter is that field's own.
    pub field: Option<&'d Field>,
}

pub fn targets<'n, 'd>(d: &Description, root: &'n Node<'d>) -> Vec<Target<'n, 'd>> {
    let (mut all, mut next) = (Vec::new(), vec![Target { path: Vec::new(), node: root, field: None }]);
    while let Some(target) = next.pop() {
        let (node, path) = (target.node, &target.path);
        let step = |step, node, field| Target { path: [&path[..], &[step]].concat(), node, field };
        next.extend(node.accessors().into_iter().map(|member| step(member.field.id, &member.node, Some(member.field))));
        let is_fixed_field = target.field.is_some_and(|field| !d.varies(field));
        let has_setter = match &node.content {
            Content::Nothing => false,
            Content::Number(..) | Content::Word(..) => true,
            Content::Record(_) => is_fixed_field,
            Content::Many(elements) => {
                next.extend(elements.iter().enumerate().map(|(index, element)| step(index, element, None)));
                is_fixed_field && d.is_number(elements[0].ty)
            }
            Content::Tagged { .. } if d.is_tagged_word(node.ty) => true,
            Content::Tagged { variant, .. } => {
                // With no step left, the glue would take a payload's setter for the union's.
                let has_setter = d.is_owned(node.ty);
                let inside = variant
                    .iter()
                    .filter(|(_, payload)| !has_setter || !d.is_number(payload.ty) && !d.is_word(payload.ty));
                next.extend(inside.map(|(_, payload)| Target { path: path.clone(), node: payload, field: None }));
                has_setter
            }
        };
        all.extend(has_setter.then_some(target));
    }
    all
}

impl Checker<'_> {
    pub(super) fn setters(&mut self, bytes: &[u8], root: &Node<'_>, tries: usize) -> Verdict {
        let targets = targets(self.d, root);
        let unions: Vec<_> = targets.iter().filter(|one| matches!(one.node.content, Content::Tagged { .. })).collect();
        for _ in 0..tries.min(targets.len() * 2) {
            let union = self.rng.choice(&unions).filter(|_| self.rng.u8(..4) == 0);
            let target = union.copied().unwrap_or_else(|| &targets[self.rng.usize(..targets.len())]);
            let verdict = match target.node.content {
                _ if self.d.is_tagged_word(target.node.ty) => self.set_word_variant(bytes, target),
                Content::Tagged { .. } => self.set_variant(bytes, root, target),
                _ => self.set_value(bytes, root, target),
            };
            verdict.map_err(|fault| format!("at the path {:?}, {fault}", target.path))?;
        }
        Ok(())
    }

    /// A number of the node's type, and whether it fits the node's bits.
    fn number_for(&mut self, node: &Node<'_>) -> (i128, bool) {
        let own = Int { width: node.bits().len(), signed: self.d.is_signed(node.ty) };
        let whole = match (node.ty, self.d.values(node.ty)) {
            (Ty::Bool, _) => return (self.rng.i128(0..=1), true),
            (_, Some(values)) if !values.other || self.rng.bool() => {
                return (values.values[self.rng.usize(..values.values.len())], true);
            }
            (Ty::Int(int), _) => range_of(*int),
            (_, Some(values)) => range_of(values.repr),
            _ => range_of(own),
        };
        let fitting = range_of(own);
        let (least, most) = (*fitting.start(), *fitting.end());
        let edges = [least, most, least.saturating_sub(1), most.saturating_add(1), self.rng.i128(whole.clone())];
        let number = match self.rng.u8(..4) {
            0 => edges[self.rng.usize(..edges.len())].clamp(*whole.start(), *whole.end()),
            1 => self.rng.i128(0..=most.min(3)),
            _ => self.rng.i128(fitting.clone()),
        };
        (number, fitting.contains(&number))
    }

    fn set_value(&mut self, before: &[u8], root: &Node<'_>, target: &Target<'_, '_>) -> Verdict {
        let (mut input, mut expected, mut fits) = (Input::default(), before.to_vec(), true);
        let numbers = match &target.node.content {
            Content::Record(_) => {
                input.bytes = noise(&mut self.rng, target.node.bytes.len());
                expected[target.node.bytes.clone()].copy_from_slice(&input.bytes);
                &[]
            }
            Content::Many(elements) => &elements[..],
            _ => std::slice::from_ref(target.node),
        };
        for node in numbers {
            let (number, fit) = self.number_for(node);
            store(&mut expected, node.bits(), number);
            input.numbers.push(number);
            fits &= fit;
        }
        let mut after = before.to_vec();
        let outcome = guarded(ENDLESS, || (self.glue.set)(&mut after, &target.path, &input));
        let may_panic = !fits && target.field.is_some_and(|field| field.setter != Setter::Try && !self.d.varies(field));
        let (done, seen) = outcome.or_else(|panic| {
            if may_panic { Ok((false, Value::Nothing)) } else { Err(format!("{input:?}: {panic}")) }
        })?;
        ensure(done == fits, || {
            format!("{input:?} is {}", if done { "accepted, but does not fit" } else { "refused" })
        })?;
        self.tally.add(if done { "setters that succeeded" } else { "setters that failed" }, 1);
        let expected = if done { &expected } else { before };
        ensure(after == expected, || format!("{input:?} leaves {after:?}, expected {expected:?}"))?;

        // Parts stay where they were found, so the view reads as a new one would only if none has moved.
        match Reader::new(self.d, &after, Checks::All).root() {
            Ok(again) if done && again.lies_like(root) => {
                same(&seen, &again.value(self.d, &after), &format!("after {input:?}, T0"))
            }
            _ => Ok(()),
        }
    }
}
