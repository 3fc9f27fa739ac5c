//! The virtio example against Linux's `virtio_ring.h`.

use layout_core::{Layout, Overlay};

use crate::harness::Scratch;
use crate::virtio::ring::{FlagsBits, Queue, gap};

/// Each of our paths, and the same place in C.
const PLACES: [(&str, &str); 13] = [
    ("descriptors[LAST].address", "r.desc[n - 1].addr"),
    ("descriptors[LAST].len", "r.desc[n - 1].len"),
    ("descriptors[LAST].flags", "r.desc[n - 1].flags"),
    ("descriptors[LAST].next", "r.desc[n - 1].next"),
    ("available.flags", "r.avail->flags"),
    ("available.index", "r.avail->idx"),
    ("available.slots[LAST]", "r.avail->ring[n - 1]"),
    ("available.event", "vring_used_event(&r)"),
    ("used.flags", "r.used->flags"),
    ("used.index", "r.used->idx"),
    ("used.slots[LAST].id", "r.used->ring[n - 1].id"),
    ("used.slots[LAST].len", "r.used->ring[n - 1].len"),
    ("used.event", "vring_avail_event(&r)"),
];

macro_rules! queues {
    ($($n:literal $align:literal),*) => {
        [$(($n, $align, Queue::<$n, { gap::<$n>($align) }>::LAYOUT, Queue::<$n, { gap::<$n>($align) }>::SIZE)),*]
    };
}

#[test]
#[ignore = "needs gcc and Linux's headers"]
fn sizes_offsets_and_flags_are_linuxs() {
    let scratch = Scratch::new("virtio");
    let prints = PLACES.map(|(_, place)| format!(r#"printf(" %td", (char *)&{place} - memory);"#)).concat();
    let program = format!(
        r#"#include <stdio.h>
        #include <stdlib.h>
        #include <linux/virtio_ring.h>
        static _Alignas(4096) char memory[1 << 20];
        int main(int argc, char **argv) {{
            unsigned n = atoi(argv[1]), align = atoi(argv[2]);
            struct vring r;
            vring_init(&r, n, memory, align);
            printf("%u %d %d %d", vring_size(n, align), VRING_DESC_F_NEXT, VRING_DESC_F_WRITE, VRING_DESC_F_INDIRECT);
            {prints}
        }}"#
    );
    scratch.write("ring.c", program);
    scratch.run("gcc ring.c -o ring");
    let none = FlagsBits::new();
    let flags = [none.with_chained(true), none.with_writable(true), none.with_indirect(true)];
    let queues: [(usize, usize, &Layout, usize); 5] = queues![1 4, 2 4, 8 4, 256 4096, 32768 4096];
    for (n, align, layout, size) in queues {
        let offsets = PLACES.map(|(path, _)| layout.offset_of(&path.replace("LAST", &(n - 1).to_string())).unwrap());
        let ours = [size].into_iter().chain(flags.map(|flags| flags.to_bits().into())).chain(offsets);
        let ours: Vec<_> = ours.map(|number| number.to_string()).collect();
        assert_eq!(ours.join(" "), scratch.run(&format!("./ring {n} {align}")), "{n} descriptors");
    }
}
