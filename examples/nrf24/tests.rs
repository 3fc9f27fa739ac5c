//! The bytes on the wire, for each time that the chip is selected.

use embedded_hal_mock::eh1::spi::{self, Transaction};
use layout_core::registers::SpiBus;

use super::*;

type Selection = Vec<Transaction<u8>>;

fn write(bytes: &[u8]) -> Selection {
    vec![Transaction::write_vec(bytes.into())]
}

/// The radio answers every instruction's first byte with its status.
fn read(instruction: u8, value: u8) -> Selection {
    vec![Transaction::transfer_in_place(vec![instruction, 0], vec![0x0E, value])]
}

fn write_bytes(instruction: u8, bytes: &[u8]) -> Selection {
    [write(&[instruction]), write(bytes)].concat()
}

fn read_bytes(instruction: u8, bytes: &[u8]) -> Selection {
    vec![Transaction::write_vec(vec![instruction]), Transaction::transfer_in_place(vec![0; bytes.len()], bytes.into())]
}

/// Starts a radio, and checks that `test` then makes exactly these selections.
fn expect(selections: &[Selection], test: impl AsyncFnOnce(&mut Radio<SpiBus<spi::Mock<u8>>>)) {
    let start = [
        write(&[0x25, 76]),
        write_bytes(0x2B, b"node1"),
        write(&[0x3D, 0x04]),
        write(&[0x3C, 0x03]),
        write(&[0xE1]),
        write(&[0xE2]),
        read(0x07, 0x1E),
        write(&[0x27, 0x1E]),
        write(&[0x20, 0x0F]),
    ];
    let framed = start.iter().chain(selections).flat_map(|steps| {
        [vec![Transaction::transaction_start()], steps.clone(), vec![Transaction::transaction_end()]].concat()
    });
    let mut spi = spi::Mock::new(&framed.collect::<Vec<_>>());
    ready(async { test(&mut Radio::new(SpiBus::new(spi.clone(), chip::FRAMING), 76, *b"node1").await.unwrap()).await });
    spi.done();
}

fn sending(payload: &[u8], then: &[Selection]) -> Vec<Selection> {
    let first =
        [write(&[0x20, 0x0E]), write_bytes(0x30, b"node2"), write_bytes(0x2A, b"node2"), write_bytes(0xA0, payload)];
    [&first, then, &[write(&[0x20, 0x0F])]].concat()
}

#[test]
fn a_payload_is_sent_and_the_flag_of_one_that_arrived_is_left() {
    let payload: [u8; 32] = std::array::from_fn(|index| index as u8);
    let then = [read(0x07, 0x0E), read(0x07, 0x62), read(0x07, 0x62), write(&[0x27, 0x32])];
    expect(&sending(&payload, &then), async |radio| {
        assert_eq!(radio.send(*b"node2", &payload, async || ()).await, Ok(()));
    });
}

#[test]
fn a_payload_that_nobody_acknowledges_is_flushed() {
    let then = [read(0x07, 0x1E), write(&[0xE1]), read(0x07, 0x1E), write(&[0x27, 0x3E])];
    expect(&sending(b"hi", &then), async |radio| {
        assert_eq!(radio.send(*b"node2", b"hi", async || ()).await, Err(Error::NotAcknowledged));
        assert_eq!(radio.send(*b"node2", &[0; 33], async || ()).await, Err(Error::Length(33)));
    });
}

#[test]
fn payloads_are_received_and_a_damaged_one_is_flushed() {
    let good = [read(0x17, 0x10), read(0x60, 4), read_bytes(0x61, b"pong"), read(0x07, 0x42), write(&[0x27, 0x42])];
    let damaged = [read(0x17, 0x10), read(0x60, 33), write(&[0xE2]), read(0x07, 0x4E), write(&[0x27, 0x4E])];
    expect(&[&good[..], &damaged, &[read(0x17, 0x11)]].concat(), async |radio| {
        let mut buffer = [0; MAX_PAYLOAD];
        assert_eq!(radio.receive(&mut buffer).await, Ok(Some(&b"pong"[..])));
        assert_eq!(radio.receive(&mut buffer).await, Err(Error::Length(33)));
        assert_eq!(radio.receive(&mut buffer).await, Ok(None));
    });
}

#[test]
fn a_bus_error_at_any_step_ends_the_send() {
    let mock = Mock::new();
    mock.set_defaults::<chip::Nrf24>();
    let mut radio = ready(Radio::new(&mock, 0, *b"node1")).unwrap();
    for step in 0..8 {
        _ = mock.take();
        mock.fail_after(step);
        let sent = ready(radio.send(*b"node2", b"hi", async || mock.set(0x07, 0x2E)));
        assert_eq!((sent, mock.take().len()), (Err(Error::Bus(MockError::Injected)), step));
    }
}
