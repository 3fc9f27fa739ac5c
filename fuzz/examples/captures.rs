//! Writes the frames of the capture example's tests into a folder, as seeds.

#[path = "../../examples/net/mod.rs"]
mod net;
#[path = "../../tests/support/mod.rs"]
mod support;
#[path = "../../tests/examples/traffic.rs"]
#[allow(dead_code, reason = "the seeds need only whole files")]
mod traffic;

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or_else(|| io::Error::other("usage: captures FOLDER"))?);
    let mut seeds = vec![traffic::pcapng_blocks().concat()];
    for link in traffic::LINKS {
        let frames = traffic::frames(link);
        seeds.extend(frames.chunks(1).map(|frame| traffic::pcap(link.0, frame)));
        seeds.push(traffic::big_endian_pcap(link.0, &frames[..2]));
    }
    seeds.iter().enumerate().try_for_each(|(index, seed)| fs::write(folder.join(format!("seed-{index}")), seed))
}
