//! The same under RTIC: the timer's task hands each tick to one of lower priority, which prints.
#![no_std]
#![no_main]

#[rtic::app(device = nrf51, dispatchers = [SWI0])]
mod app {
    use microbit::{Serial, Ticker};

    #[shared]
    struct Shared {}

    #[local]
    struct Local {
        serial: Serial,
        ticker: Ticker,
    }

    #[init]
    fn init(context: init::Context) -> (Shared, Local) {
        let mut serial = Serial::new(context.device.uart0);
        serial.print(if nrf51::Peripherals::take().is_none() { b"taken once\n" } else { b"taken twice\n" });
        (Shared {}, Local { serial, ticker: Ticker::new(context.device.timer0) })
    }

    #[task(binds = TIMER0, priority = 2, local = [ticker])]
    fn tick(context: tick::Context) {
        context.local.ticker.acknowledge();
        // A tick is dropped while the last is still being printed.
        _ = report::spawn();
    }

    #[task(priority = 1, local = [serial, seen: u32 = 0])]
    async fn report(context: report::Context) {
        context.local.serial.print(b"tick\n");
        *context.local.seen += 1;
        if *context.local.seen == 3 {
            microbit::exit(Ok(()));
        }
    }
}
