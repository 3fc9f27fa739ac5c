//! Runs each contender once inside `measured`, and prints its name. The report runs this under callgrind.

use std::hint::black_box;

use layout_benches::{Contender, formats, headers, input, symbols, walk, writing};

#[unsafe(no_mangle)]
#[inline(never)]
fn measured(work: &mut dyn FnMut()) {
    black_box(work)();
    // Keeps the call above from becoming a jump, after which callgrind would not see this return.
    black_box(());
}

fn each<F: Copy, T>(workload: &str, contenders: &[Contender<F>], mut run: impl FnMut(F) -> T) {
    for (name, contender) in contenders {
        println!("{workload}\t{name}");
        measured(&mut || drop(black_box(run(black_box(*contender)))));
    }
}

fn main() {
    let (mut bytes, frames, table) = (input::headers(), input::frames(), input::symbols());
    each("read", headers::READERS, |read| read(&bytes));
    each("write", headers::WRITERS, |write| write(&mut bytes));
    each("walk", walk::CONTENDERS, |walk| walk(&frames));
    each("symbols", symbols::CONTENDERS, |scan| scan(&table));
    each("one_field", symbols::ONE_FIELD, |scan| scan(&table));
    for (name, input, contenders) in formats::WORKLOADS.into_iter().chain(writing::WORKLOADS) {
        let items = input();
        each(name, contenders, |run| run(&items));
    }
}
