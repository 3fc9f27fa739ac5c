//! A tagged union's setter reads back, and changes only the union and its tag.

use super::getters::same;
use super::setters::{Target, targets};
use super::{Checker, ENDLESS, Verdict, ensure, guarded};
use crate::glue::{Input, Value, variant};
use crate::model::{Form, Item, Order, Record, Ty, Variant};
use crate::reference::{Checks, Content, Goal, Node, Reader, load, place, store};
use crate::sample::steered;
use crate::source::can_make;

impl Checker<'_> {
    /// An input for a variant, and what it should read back as.
    fn payload(&mut self, index: usize, ty: &Ty, room: usize) -> Option<(Input, Value)> {
        let d = self.d;
        let len = if d.is_variable(ty) { room + usize::from(self.rng.u8(..6) == 0) } else { place::size(d, ty) / 8 };
        let bytes = steered(d, &mut self.rng, ty, Order::Big, len, false);
        let node = Reader::new(d, &bytes, Checks::All).read(ty, Order::Big).ok()?;
        let (numbers, value) =
            (vec![load(&bytes, node.bits(), d.is_signed(ty))], variant(index, node.value(d, &bytes)));
        (can_make(ty) && node.is_known(d)).then_some((Input { numbers, bytes, variant: index }, value))
    }

    /// The values of the first item's own lengths and conditions, as far as the reader gets.
    fn lengths(&self, bytes: &[u8]) -> Vec<Option<i128>> {
        let mut reader = Reader::new(self.d, bytes, Checks::None);
        _ = reader.root();
        let own = reader
            .decisions
            .iter()
            .filter(|one| one.level == 0 && matches!(one.goal, Goal::Len(_) | Goal::Count(_) | Goal::When));
        own.map(|decision| decision.value(bytes)).collect()
    }

    pub(super) fn set_word_variant(&mut self, before: &[u8], target: &Target<'_, '_>) -> Verdict {
        let (d, node) = (self.d, target.node);
        let (Some(union), Content::Tagged { tag, tag_bits, bits, .. }) = (d.tagged(node.ty), &node.content) else {
            unreachable!("the target is a tagged union")
        };
        let index = self.rng.usize(..union.variants.len());
        let (tags, width) = (&union.variants[index].tags, place::size(d, &union.variants[index].payload));
        let number = self.rng.i128(0..1 << width);
        let lists = |variant: &Variant| variant.tags.iter().any(|tags| tags.contains(tag));
        let is_kept = lists(&union.variants[index]) || tags.is_empty() && !union.variants.iter().any(lists);
        let new_tag = if is_kept { Some(*tag) } else { tags.first().map(|tags| *tags.start()) };

        let mut expected = before.to_vec();
        if let Some(new_tag) = new_tag {
            let holds = |own: &&Record| own.fields.iter().any(|field| field.ty == *node.ty);
            let holder = d
                .items
                .iter()
                .find_map(|item| if let Item::Record(own) = item { Some(own).filter(holds) } else { None });
            let msb0 = holder.is_some_and(|word| matches!(word.form, Form::Word { msb0: true, .. }));
            store(&mut expected, bits, if msb0 { number << (bits.len() - width) } else { number });
            store(&mut expected, tag_bits, new_tag);
        }
        let (mut after, input) = (before.to_vec(), Input { numbers: vec![number], variant: index, ..Input::default() });
        let (done, _) = guarded(ENDLESS, || (self.glue.set)(&mut after, &target.path, &input))?;
        self.tally.add("variants set in words", done.into());
        ensure(done == new_tag.is_some() && after == expected, || {
            format!("{input:?} gives {done} and {after:?}, expected {expected:?}")
        })
    }

    pub(super) fn set_variant(&mut self, before: &[u8], root: &Node<'_>, target: &Target<'_, '_>) -> Verdict {
        let (d, room) = (self.d, target.node.bytes.clone());
        let (Some(union), Content::Tagged { tag_bits, .. }) = (d.tagged(target.node.ty), &target.node.content) else {
            unreachable!("the target is a tagged union")
        };
        let index = self.rng.usize(..union.variants.len());
        let chosen = &union.variants[index];
        let Some((input, value)) = self.payload(index, &chosen.payload, room.len()) else { return Ok(()) };

        let mut after = before.to_vec();
        let (done, seen) = guarded(ENDLESS, || (self.glue.set)(&mut after, &target.path, &input))?;
        self.tally.add(if done { "variant setters that succeeded" } else { "variant setters that failed" }, 1);
        let what = format!("setting {value:?} leaves {after:?}");
        let tag_is_inside = tag_bits.iter().any(|bit| room.contains(&(bit / 8)));
        if !done {
            // In another byte order, a payload's rule about its bytes may not hold.
            let is_simple = d.record(&chosen.payload).is_none_or(|record| record.order.is_some());
            let has_cause = d.is_variable(root.ty) || tag_is_inside || chosen.tags.is_empty() || !is_simple;
            ensure(has_cause, || format!("setting {value:?} is refused"))?;
            return ensure(after == before, || format!("a failure in {what}"));
        }
        let is_own = |bit: &usize| room.contains(&(bit / 8)) || tag_bits.contains(bit);
        let strayed = (0..before.len() * 8)
            .find(|bit| load(before, &[*bit], false) != load(&after, &[*bit], false) && !is_own(bit));
        ensure(strayed.is_none(), || format!("{what}, with a change outside the union and its tag"))?;

        // Another field may lie over the union, and be a length. Only the tag's effect is promised.
        let is_roots_own = root.members().iter().any(|member| target.path == [member.field.id]);
        let mut retagged = before.to_vec();
        store(&mut retagged, tag_bits, load(&after, tag_bits, false));
        let differs = |bytes| self.lengths(before).iter().zip(self.lengths(bytes)).any(|(old, new)| *old != new);
        let moved = differs(&retagged) && differs(&after);
        ensure(!(is_roots_own && moved), || format!("{what}, where the new tag changes a length"))?;

        let Ok(again) = Reader::new(d, &after, Checks::None).root() else { return Ok(()) };
        let all = targets(d, &again);
        let is_same = |one: &&Target<'_, '_>| one.path == target.path && one.node.ty == target.node.ty;
        let Some(now) = all.iter().find(is_same).map(|one| one.node).filter(|now| now.bytes.start == room.start) else {
            return Ok(());
        };
        if now.bytes != room && (!is_roots_own || self.lengths(before) != self.lengths(&after)) {
            return Ok(());
        }
        self.tally.add("variants read back", 1);
        same(&now.value(d, &after), &value, &format!("{what}, where the union"))?;
        let named: Vec<_> = now.all().into_iter().flat_map(Node::bits).chain(tag_bits).collect();
        let stale =
            (room.start * 8..room.end * 8).any(|bit| !named.contains(&&bit) && load(&after, &[bit], false) != 0);
        ensure(!stale, || format!("{what}, where the rest of the union is not zero"))?;
        if let (Value::Fields(fields), true) =
            (&seen, is_roots_own && Reader::new(d, &after, Checks::All).root().is_ok())
        {
            let got = fields.iter().find(|(id, _)| target.path == [*id]).expect("the union has a getter");
            same(&got.1, &value, &format!("{what}, where its getter"))?;
        }
        Ok(())
    }
}
