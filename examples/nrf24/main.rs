//! An asynchronous driver for Nordic's nRF24L01+ radio, run against the mock.
//!
//! On a board, the bus would be `SpiBus::new(spi, chip::FRAMING)`, and the radio's CE pin would be held high.

#[cfg_attr(not(test), expect(dead_code, reason = "the mock needs no framing"))]
mod chip;
#[cfg(test)]
mod tests;

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use chip::{Address, ChannelBits, ConfigBits, FeaturesBits, MAX_PAYLOAD, Nrf24Regs};
use layout_core::registers::{AsyncByteBus, Mock, MockError};

#[derive(Debug, PartialEq)]
enum Error<E> {
    Bus(E),
    /// The channels are 0 to 125.
    Channel(u8),
    /// A payload has 1 to 32 bytes.
    Length(usize),
    NotAcknowledged,
    Timeout,
}

impl<E> From<E> for Error<E> {
    fn from(error: E) -> Self {
        Self::Bus(error)
    }
}

struct Radio<B: AsyncByteBus>(Nrf24Regs<B>);

impl<B: AsyncByteBus> Radio<B> {
    /// Powers the radio up with empty queues, and listens at `own`.
    async fn new(bus: B, channel: u8, own: Address) -> Result<Self, Error<B::Error>> {
        if channel > 125 {
            return Err(Error::Channel(channel));
        }
        let mut chip = Nrf24Regs::on(bus);
        chip.channel_mut().write_async(ChannelBits::new().with_number(channel)).await?;
        chip.pipe_1_mut().write_async(own).await?;
        chip.features_mut().write_async(FeaturesBits::new().with_dynamic_payloads(true)).await?;
        chip.dynamic_pipes_mut().write_async(0b11).await?;
        chip.flush_tx().send_async().await?;
        chip.flush_rx().send_async().await?;
        chip.status_mut().acknowledge_all_async().await?;
        let mut radio = Self(chip);
        radio.listen(true).await?;
        Ok(radio)
    }

    async fn listen(&mut self, receiver: bool) -> Result<(), B::Error> {
        let config = ConfigBits::new().with_long_crc(true).with_power_up(true);
        self.0.config_mut().write_async(config.with_receiver(receiver)).await
    }

    /// Sends a payload, and then listens again. `wait` comes before each poll, and may await the IRQ pin.
    async fn send(&mut self, to: Address, payload: &[u8], wait: impl AsyncFnMut()) -> Result<(), Error<B::Error>> {
        if !(1..=MAX_PAYLOAD).contains(&payload.len()) {
            return Err(Error::Length(payload.len()));
        }
        self.listen(false).await?;
        self.0.destination_mut().write_async(to).await?;
        self.0.pipe_0_mut().write_async(to).await?;
        self.0.payload_mut().write_from_async(payload).await?;
        let outcome = self.outcome(wait).await?;
        if outcome.is_err() {
            // The radio keeps a payload that it could not deliver.
            self.0.flush_tx().send_async().await?;
        }
        self.0.status_mut().acknowledge_async(|flags| flags.with_sent(true).with_gave_up(true)).await?;
        self.listen(true).await?;
        outcome
    }

    /// The outer error is that of the bus.
    async fn outcome(&mut self, mut wait: impl AsyncFnMut()) -> Result<Result<(), Error<B::Error>>, B::Error> {
        for _ in 0..100 {
            wait().await;
            match self.0.status().read_async().await? {
                status if status.sent() => return Ok(Ok(())),
                status if status.gave_up() => return Ok(Err(Error::NotAcknowledged)),
                _ => {}
            }
        }
        Ok(Err(Error::Timeout))
    }

    /// The next payload, if one has arrived.
    async fn receive<'b>(&mut self, buffer: &'b mut [u8; MAX_PAYLOAD]) -> Result<Option<&'b [u8]>, Error<B::Error>> {
        if self.0.fifo_status().read_async().await?.rx_empty() {
            return Ok(None);
        }
        let len = usize::from(self.0.received_len().read_async().await?);
        let payload = match buffer.get_mut(..len).filter(|payload| !payload.is_empty()) {
            Some(payload) => self.0.received().read_into_async(payload).await.map(|()| Ok(Some(&*payload)))?,
            // The datasheet says that such a packet is damaged, and must be flushed.
            None => self.0.flush_rx().send_async().await.map(|()| Err(Error::Length(len)))?,
        };
        self.0.status_mut().acknowledge_async(|flags| flags.with_arrived(true)).await?;
        payload
    }
}

/// Runs a future that never waits, as none on a mock does.
fn ready<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("a mock never waits"),
    }
}

fn main() {
    let mock = Mock::new();
    mock.set_defaults::<chip::Nrf24>();
    let mut buffer = [0; MAX_PAYLOAD];
    let exchange = async {
        let mut radio = Radio::new(&mock, 76, *b"node1").await?;
        radio.send(*b"node2", b"ping", async || mock.set(0x07, 0x2E)).await?;
        mock.set(0x17, 0x10);
        mock.set(0x60, 4);
        mock.script_bytes(0x61, b"pong");
        Ok::<_, Error<MockError>>(radio.receive(&mut buffer).await?.map(String::from_utf8_lossy))
    };
    println!("{:?}, after these accesses:\n{:#?}", ready(exchange), mock.take());
}
