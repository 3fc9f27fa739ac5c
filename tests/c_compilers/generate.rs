//! Seeded C structs and unions.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    Int { bits: u32, signed: bool },
    Float { bits: u32 },
    Bool,
}

#[derive(Clone)]
pub enum Kind {
    Scalar(Scalar),
    /// The declared type and the width. A name that starts with `_` stands for none.
    Bitfield(Scalar, u32),
    /// An earlier item, by its index.
    Nested(usize),
    Anonymous(Box<Item>),
    Flexible(Scalar),
}

#[derive(Clone)]
pub struct Member {
    pub name: String,
    pub kind: Kind,
    pub len: Option<usize>,
    pub align: Option<u32>,
}

#[derive(Clone)]
pub struct Item {
    pub name: String,
    pub union: bool,
    pub packed: bool,
    pub pack: Option<u32>,
    pub align: Option<u32>,
    pub members: Vec<Member>,
    /// How many scalars it holds, which keeps nesting small.
    weight: usize,
}

/// What a compiler can be asked.
#[derive(Clone, Copy)]
pub struct Features {
    pub int128: bool,
    pub bitfields: bool,
    /// GCC and clang disagree on where these go under `#pragma pack`.
    pub aligned_bitfields: bool,
}

impl Item {
    pub fn is_flexible(&self) -> bool {
        self.members.iter().any(|member| matches!(member.kind, Kind::Flexible(_)))
    }
}

pub fn items(seed: u64, count: usize, features: Features) -> Vec<Item> {
    let mut generator = Generator { rng: Rng::with_seed(seed), features, items: Vec::new(), names: 0 };
    for _ in 0..count {
        let pack = generator.sometimes(4, |rng| 1 << rng.u32(..5));
        let item = generator.item(pack, 0);
        generator.items.push(item);
    }
    generator.items
}

struct Generator {
    rng: Rng,
    features: Features,
    items: Vec<Item>,
    names: usize,
}

impl Generator {
    /// A value, one time in `odds`.
    fn sometimes<T>(&mut self, odds: u8, value: impl FnOnce(&mut Rng) -> T) -> Option<T> {
        (self.rng.u8(..odds) == 0).then(|| value(&mut self.rng))
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn integer(&mut self) -> Scalar {
        let bits = if self.features.int128 && self.rng.u8(..30) == 0 { 128 } else { 8 << self.rng.u32(..4) };
        Scalar::Int { bits, signed: self.rng.bool() }
    }

    fn scalar(&mut self) -> Scalar {
        match self.rng.u8(..8) {
            0 => Scalar::Float { bits: 32 << self.rng.u32(..2) },
            1 => Scalar::Bool,
            _ => self.integer(),
        }
    }

    /// `#pragma pack` reaches into anonymous members, so they are given their parent's.
    fn item(&mut self, pack: Option<u32>, depth: usize) -> Item {
        let union = self.rng.u8(..5) == 0;
        let mut members: Vec<Member> = (0..self.rng.usize(1..7)).map(|_| self.member(pack, depth)).collect();
        // C needs a named member.
        if members.iter().all(|member| member.name.starts_with('_')) {
            members.push(Member { name: self.name("f"), kind: Kind::Scalar(self.scalar()), len: None, align: None });
        }
        if depth == 0 && !union && self.rng.u8(..12) == 0 {
            members.push(Member { name: self.name("f"), kind: Kind::Flexible(self.scalar()), len: None, align: None });
        }
        let weight = members.iter().map(|member| member.len.unwrap_or(1) * self.weight(&member.kind)).sum();
        let (packed, align) = (self.rng.u8(..5) == 0, self.sometimes(6, |rng| 1 << rng.u32(..6)));
        Item { name: self.name("T"), union, packed, pack, align, members, weight }
    }

    fn weight(&self, kind: &Kind) -> usize {
        match kind {
            Kind::Nested(index) => self.items[*index].weight,
            Kind::Anonymous(item) => item.weight,
            _ => 1,
        }
    }

    fn member(&mut self, pack: Option<u32>, depth: usize) -> Member {
        let earlier = self.rng.usize(..self.items.len().max(1));
        let (prefix, kind) = match self.rng.u8(..16) {
            0 | 1 if self.items.get(earlier).is_some_and(|item| item.weight < 12 && !item.is_flexible()) => {
                ("f", Kind::Nested(earlier))
            }
            2 if depth < 2 => ("_f", Kind::Anonymous(Box::new(self.item(pack, depth + 1)))),
            3 if self.features.bitfields => ("_f", Kind::Bitfield(self.integer(), 0)),
            4 if self.features.bitfields => ("_f", self.bitfield()),
            5..=10 if self.features.bitfields => ("f", self.bitfield()),
            _ => ("f", Kind::Scalar(self.scalar())),
        };
        let (may_repeat, may_align) = match kind {
            Kind::Scalar(_) | Kind::Nested(_) => (true, true),
            Kind::Bitfield(..) => (false, self.features.aligned_bitfields),
            _ => (false, false),
        };
        let len = self.sometimes(4, |rng| rng.usize(1..4)).filter(|_| may_repeat);
        let align = self.sometimes(12, |rng| 1 << rng.u32(..5)).filter(|_| may_align);
        Member { name: self.name(prefix), kind, len, align }
    }

    fn bitfield(&mut self) -> Kind {
        match if self.rng.u8(..12) == 0 { Scalar::Bool } else { self.integer() } {
            // Narrow ones are the common kind, and the ones that share units.
            ty @ Scalar::Int { bits, .. } => {
                let limit = if self.rng.bool() { bits } else { 8 };
                Kind::Bitfield(ty, self.rng.u32(1..=limit))
            }
            ty => Kind::Bitfield(ty, 1),
        }
    }
}

/// One scalar inside an item, and a value for it whose highest and lowest bits are set.
pub struct Probe {
    /// The members on the way, each with the index of its last element if it is an array.
    pub path: Vec<(String, Option<usize>)>,
    pub ty: Scalar,
    pub bits: u128,
}

/// A probe for each named scalar of the item, and for the last element of each array.
pub fn probes(item: &Item, all: &[Item], rng: &mut Rng) -> Vec<Probe> {
    let mut found = Vec::new();
    for member in &item.members {
        let step = (member.name.clone(), member.len.map(|len| len - 1));
        let (ty, width) = match &member.kind {
            Kind::Anonymous(inner) => {
                found.extend(probes(inner, all, rng));
                continue;
            }
            Kind::Nested(index) => {
                let inner = probes(&all[*index], all, rng).into_iter();
                found.extend(inner.map(|probe| Probe { path: [vec![step.clone()], probe.path].concat(), ..probe }));
                continue;
            }
            Kind::Flexible(_) => continue,
            _ if member.name.starts_with('_') => continue,
            Kind::Bitfield(ty, width) => (*ty, *width),
            Kind::Scalar(ty @ (Scalar::Int { bits, .. } | Scalar::Float { bits })) => (*ty, *bits),
            Kind::Scalar(ty) => (*ty, 1),
        };
        let top = rng.u128(..) | 1 << 127 | 1 << (128 - width);
        let bits = if matches!(ty, Scalar::Int { signed: true, .. }) {
            (top as i128 >> (128 - width)) as u128
        } else {
            top >> (128 - width)
        };
        found.push(Probe { path: vec![step], ty, bits });
    }
    found
}
