//! Passes a buffer through a virtio queue, as both the driver and the device.
//!
//! It shows type and const parameters. One thread plays both parts, so the queue is plain memory; beside a real device
//! it needs `volatile` and fences.
#![forbid(unsafe_code)]

mod ring;

use layout_core::Overlay;
use ring::{DescriptorView, FlagsBits, Queue, QueueView, UsedView, gap};

/// The driver offers a descriptor.
fn offer<const N: usize, const GAP: usize>(queue: &mut QueueView<N, GAP>, id: u16, descriptor: DescriptorView) {
    queue.descriptors_mut()[usize::from(id)] = descriptor;
    let ring = queue.available_mut();
    let index = ring.index();
    ring.slots_mut().set(usize::from(index) % N, id);
    ring.set_index(index.wrapping_add(1));
}

/// The device fills the next buffer, if there is one.
fn serve<const N: usize, const GAP: usize>(queue: &mut QueueView<N, GAP>) -> Option<UsedView> {
    let index = Some(queue.used().index()).filter(|index| *index != queue.available().index())?;
    let id = queue.available().slots().get(usize::from(index) % N)?;
    let used = UsedView::new().with_id(id.into()).with_len(queue.descriptors().get(usize::from(id))?.len());
    queue.used_mut().slots_mut()[usize::from(index) % N] = used;
    queue.used_mut().set_index(index.wrapping_add(1));
    Some(used)
}

fn main() -> Result<(), layout_core::Error> {
    type Small = Queue<4, { gap::<4>(4) }>;
    let mut memory = [0; Small::SIZE];
    let queue = Small::view_mut(&mut memory)?;
    let flags = FlagsBits::new().with_writable(true);
    offer(queue, 2, DescriptorView::new().with_address(0x8000).with_len(512).with_flags(flags));
    while let Some(used) = serve(queue) {
        println!("the device wrote {} bytes through descriptor {}", used.len(), used.id());
    }
    println!("{} bytes: {queue:#?}", Small::SIZE);
    Ok(())
}
