//! Makes a description from a seed. Whatever it makes, the manual allows.

mod draft;
mod expressions;
mod fixed;
mod framing;
mod numbers;
mod spelling;
mod tagged;
mod variable;

use fastrand::Rng;

use crate::model::{Description, Field, Item, Order, Record, Ty};

pub fn description(seed: u64) -> Description {
    let mut rng = Rng::with_seed(seed);
    let d = Description { seed, items: Vec::new(), order: if rng.bool() { Order::Big } else { Order::Little } };
    let mut chooser =
        Chooser { overlaps: rng.bool(), counted: rng.u8(..4) == 0, most_items: rng.usize(2..=4), fields: 0, rng, d };
    match chooser.rng.u8(..20) {
        0 if chooser.overlaps => chooser.union(),
        0..7 => chooser.fixed_record(),
        7..10 => chooser.recursive_record(),
        _ => chooser.variable_record(true),
    };
    chooser.name_variants();
    chooser.add_parameters();
    chooser.add_framing();
    chooser.d
}

struct Chooser {
    rng: Rng,
    d: Description,
    fields: usize,
    /// Past this, no item is added unless it must be, since items take most of the time to compile.
    most_items: usize,
    /// Whether to use aliases and unions, which rule out `decode`.
    overlaps: bool,
    /// Whether to count the evaluations of lengths too, which rules out `dump`. Those of rules always are.
    counted: bool,
}

impl Chooser {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, from: &[T]) -> T {
        from[self.rng.usize(..from.len())].clone()
    }

    fn may_add_item(&self) -> bool {
        self.d.items.len() < self.most_items
    }

    /// Gives the item its number first, so that it can hold itself.
    fn item(&mut self, make: impl FnOnce(&mut Self, Ty) -> Item) -> Ty {
        let id = self.d.items.len();
        self.d.items.push(Item::Record(Record::default()));
        self.d.items[id] = make(self, Ty::Item(id));
        Ty::Item(id)
    }

    fn field(&mut self, ty: Ty) -> Field {
        self.fields += 1;
        Field { id: self.fields, ty, ..Field::default() }
    }

    fn item_order(&mut self) -> Option<Order> {
        self.pick(&[Some(Order::Big), Some(Order::Little), Some(Order::Big), Some(Order::Little), None])
    }

    /// Now and then, an order for a field of whole bytes whose type has none of its own.
    fn field_order(&mut self, ty: &Ty) -> Option<Order> {
        let leaf = if let Ty::Array(element, _) | Ty::List(element) = ty { element } else { ty };
        let takes_one = match self.d.item(leaf) {
            Some(Item::Record(record)) => record.order.is_none() && !record.fields.is_empty(),
            Some(Item::Tagged(_)) => false,
            _ => crate::reference::place::size(&self.d, leaf) > 8,
        };
        (takes_one && self.chance(20)).then(|| self.pick(&[Order::Big, Order::Little]))
    }
}
