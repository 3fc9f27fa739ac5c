//! Times each contender on 1024 items, and counts its allocations.

use divan::{AllocProfiler, Bencher, black_box};
use layout_benches::{Contender, formats, headers, input, symbols, walk, writing};

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

fn names<F>(contenders: &[Contender<F>]) -> Vec<&'static str> {
    contenders.iter().map(|(name, _)| *name).collect()
}

fn find<F: Copy>(contenders: &[Contender<F>], name: &str) -> F {
    black_box(contenders.iter().find(|contender| contender.0 == name).unwrap().1)
}

#[divan::bench(args = names(headers::READERS))]
fn read(bencher: Bencher, name: &str) {
    let (read, bytes) = (find(headers::READERS, name), input::headers());
    bencher.bench_local(|| read(black_box(&bytes)));
}

#[divan::bench(args = names(headers::WRITERS))]
fn write(bencher: Bencher, name: &str) {
    let (write, mut bytes) = (find(headers::WRITERS, name), input::headers());
    bencher.bench_local(|| write(black_box(&mut bytes)));
}

#[divan::bench(args = names(walk::CONTENDERS))]
fn walk(bencher: Bencher, name: &str) {
    let (walk, frames) = (find(walk::CONTENDERS, name), input::frames());
    bencher.bench_local(|| walk(black_box(&frames)));
}

#[divan::bench(args = names(symbols::CONTENDERS))]
fn symbols(bencher: Bencher, name: &str) {
    let (scan, table) = (find(symbols::CONTENDERS, name), input::symbols());
    bencher.bench_local(|| scan(black_box(&table)));
}

#[divan::bench(args = names(symbols::ONE_FIELD))]
fn one_field(bencher: Bencher, name: &str) {
    let (scan, table) = (find(symbols::ONE_FIELD, name), input::symbols());
    bencher.bench_local(|| scan(black_box(&table)));
}

macro_rules! workloads {
    ($($name:ident = $workload:expr),*) => {$(
        #[divan::bench(args = names($workload.2))]
        fn $name(bencher: Bencher, name: &str) {
            let (run, items) = (find($workload.2, name), $workload.1());
            bencher.bench_local(|| run(black_box(&items)));
        }
    )*};
}

workloads!(dns = formats::WORKLOADS[0], tls = formats::WORKLOADS[1], wasm = formats::WORKLOADS[2]);
workloads!(udp = writing::WORKLOADS[0], checksum = writing::WORKLOADS[1]);

fn main() {
    divan::main();
}
