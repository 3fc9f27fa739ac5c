//! The device with `derivedFrom` followed and every default handed down.

use svd_parser::svd::{Access, DimElement, EnumeratedValue, Interrupt, ModifiedWriteValues, ReadAction, Usage};

use super::Log;
use crate::budget::Budget;

/// The most elements that are written out one by one.
pub(super) const MOST_COPIES: u64 = 4096;

pub(super) struct Peripheral<'a> {
    pub name: String,
    pub description: String,
    pub base: u64,
    pub is_derived: bool,
    pub interrupts: &'a [Interrupt],
    pub members: Vec<Member<'a>>,
}

/// What registers, clusters and fields have in common.
#[derive(Clone)]
pub(super) struct Head<'a> {
    /// Its path in the device, for warnings.
    pub part: String,
    pub name: String,
    /// What its type is named after. The elements of a list share it.
    pub stem: String,
    pub description: String,
    /// Markdown, for what the file says and no attribute does.
    pub notes: Vec<String>,
    /// In bytes, or for a field in bits.
    pub offset: u64,
    pub dim: Option<&'a DimElement>,
}

#[derive(Clone)]
pub(super) struct Member<'a> {
    pub head: Head<'a>,
    /// Whether the file says that it shares its address.
    pub is_alternate: bool,
    pub group: Option<&'a str>,
    pub body: Body<'a>,
}

#[derive(Clone)]
pub(super) enum Body<'a> {
    Register(Register<'a>),
    Cluster(Vec<Member<'a>>),
}

#[derive(Clone)]
pub(super) struct Register<'a> {
    pub bits: u64,
    pub reset: u64,
    /// Whether the reset value is the register's own, and not a default for registers of any size.
    pub owns_reset: bool,
    pub default_access: Access,
    pub behaviour: Behaviour,
    pub fields: Vec<Field<'a>>,
}

#[derive(Clone)]
pub(super) struct Field<'a> {
    pub head: Head<'a>,
    pub bits: u64,
    pub behaviour: Behaviour,
    pub values: Vec<(Usage, &'a [EnumeratedValue])>,
}

/// What a register or a field itself says of reading and writing.
#[derive(Clone, Copy, Default)]
pub(super) struct Behaviour {
    pub access: Option<Access>,
    pub write: Option<ModifiedWriteValues>,
    pub read: Option<ReadAction>,
}

/// The bytes of a register or a cluster, or the bits of a field, with those of all its elements.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    offset: u64,
    stride: u64,
    count: u64,
    size: u64,
}

impl Footprint {
    pub(super) fn end(self) -> u64 {
        (self.stride * self.count.saturating_sub(1)).saturating_add(self.offset + self.size)
    }

    /// Whether any element reaches between these two.
    fn touches(self, start: u64, end: u64) -> bool {
        let passed = (start + 1).saturating_sub(self.offset + self.size).div_ceil(self.stride.max(1));
        passed < self.count && self.offset + passed * self.stride < end
    }

    /// Arrays may interleave without overlapping.
    pub(super) fn overlaps(self, other: Self, budget: &Budget) -> bool {
        let (few, many) = if self.count <= other.count { (self, other) } else { (other, self) };
        let mut starts = (0..few.count).take_while(|_| budget.steps(1)).map(|index| few.offset + index * few.stride);
        few.offset < many.end() && many.offset < few.end() && starts.any(|start| many.touches(start, start + few.size))
    }
}

/// The name with `index` in place of its `%s` or `[%s]`.
pub(super) fn indexed(name: &str, index: &str) -> String {
    name.replace("[%s]", index).replace("%s", index)
}

/// Pays for a copy of the members, and returns whether it may be made.
pub(super) fn pay_for(members: &[Member<'_>], budget: &Budget) -> bool {
    members.iter().all(|member| {
        member.head.pay(budget)
            && match &member.body {
                Body::Register(register) => register.fields.iter().all(|field| field.pay(budget)),
                Body::Cluster(inner) => pay_for(inner, budget),
            }
    })
}

impl Field<'_> {
    pub(super) fn pay(&self, budget: &Budget) -> bool {
        self.head.pay(budget) && budget.steps(size_of_val(&self.values[..]))
    }
}

impl Head<'_> {
    pub(super) fn pay(&self, budget: &Budget) -> bool {
        budget.part([&self.part, &self.name, &self.description].into_iter().chain(&self.notes).map(String::len).sum())
    }

    pub(super) fn count(&self) -> u64 {
        self.dim.map_or(1, |dim| dim.dim.into())
    }

    pub(super) fn stride(&self) -> u64 {
        self.dim.map_or(0, |dim| dim.dim_increment.into())
    }

    /// Its stride and its length, if it is an array.
    pub(super) fn array(&self) -> Option<(u64, u64)> {
        self.dim.map(|_| (self.stride(), self.count()))
    }

    /// What it covers, given the size of one element.
    pub(super) fn footprint(&self, size: u64) -> Footprint {
        Footprint { offset: self.offset, stride: self.stride(), count: self.count(), size }
    }

    /// Whether a Rust array, which counts from 0, would number the elements as the file does.
    pub(super) fn counts_from_zero(&self) -> bool {
        let indices = self.dim.and_then(|dim| dim.dim_index.as_deref()).unwrap_or_default();
        indices.iter().enumerate().all(|(position, index)| index.trim().parse() == Ok(position))
    }

    /// Each element on its own.
    pub(super) fn elements(&self, log: &mut Log) -> Vec<Self> {
        let Some(dim) = self.dim else { return vec![self.clone()] };
        if !(1..=MOST_COPIES).contains(&self.count()) {
            log.warn(
                &self.part,
                format!("is a list of {} elements, but 1 to {MOST_COPIES} are possible; left out", dim.dim),
            );
            return Vec::new();
        }
        let element = |(position, index): (u64, std::borrow::Cow<'_, str>)| Self {
            name: indexed(&self.name, index.trim()),
            description: self.description.replace("%s", index.trim()),
            offset: self.offset.saturating_add(position * self.stride()),
            dim: None,
            ..self.clone()
        };
        (0..).zip(dim.indexes()).map(element).take_while(|element| element.pay(&log.budget)).collect()
    }

    /// The paragraphs of its doc comment.
    pub(super) fn doc(&self) -> Vec<String> {
        let summary = crate::import::doc::description(&self.description.replace("%s", "n"));
        let summary = if summary.is_empty() { crate::import::doc::code(&indexed(&self.name, "")) } else { summary };
        [summary].into_iter().chain(self.notes.iter().cloned()).collect()
    }
}
