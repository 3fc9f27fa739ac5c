//! The capture and packet examples against tshark, on files that the tests write.

use crate::capture::{listing, rows, sample};
use crate::harness::{Scratch, assert_same_lines, printed};
use crate::packet::craft::{self, RECEIVED, forward};
use crate::traffic::{ETHERNET, LINKS, big_endian_pcap, frames, pcap, pcapng_blocks};

/// The first value of each field in each frame. Fragments are read one by one, and no name is looked up.
fn fields(scratch: &Scratch, file: &str, options: &str, fields: &str) -> String {
    let options = format!("-n -o ip.defragment:FALSE -o ipv6.defragment:FALSE {options} -T fields -E occurrence=f");
    scratch.run(&format!("tshark -r {file} {options} -e {}", fields.replace(' ', " -e ")))
}

/// The rows that `--tsv` should print.
fn their_rows(scratch: &Scratch, file: &str) -> String {
    let names = "frame.number ip.src ipv6.src ip.dst ipv6.dst ip.ttl ipv6.hlim ip.proto ipv6.nxt \
                 tcp.srcport udp.srcport tcp.dstport udp.dstport";
    let row = |line: &str| {
        let values: Vec<_> = line.split('\t').collect();
        let mut columns: Vec<_> = values[1..].chunks(2).map(<[_]>::concat).collect();
        // Under ICMP, the ports that tshark finds are those of a quoted packet.
        if columns[3] == "1" {
            columns[4..].fill(String::new());
        }
        format!("{}\t{}\n", values[0], columns.join("\t"))
    };
    fields(scratch, file, "", names).lines().map(row).collect()
}

fn compare(scratch: &Scratch, file: &str) {
    let theirs = their_rows(scratch, file);
    assert!(theirs.contains("\t49153\t"), "tshark found no UDP in {file}");
    assert_same_lines(&printed(rows::print, &scratch.read(file)), &theirs, file);
}

#[test]
#[ignore = "needs tshark"]
fn every_packet_on_every_link_type() {
    let scratch = Scratch::new("links");
    let mut numbers = LINKS.map(|link| link.0).to_vec();
    numbers.dedup();
    for number in numbers {
        let all: Vec<_> = LINKS.into_iter().filter(|link| link.0 == number).flat_map(frames).collect();
        let file = format!("link-{number}.pcap");
        scratch.write(&file, pcap(number, &all));
        compare(&scratch, &file);
    }
}

#[test]
#[ignore = "needs tshark"]
fn every_file_format_with_its_times() {
    let scratch = Scratch::new("formats");
    scratch.write("big.pcap", big_endian_pcap(1, &frames(ETHERNET)));
    scratch.write("raw.pcap", pcap(101, &frames((101, Some(""), Some("")))));
    scratch.write("sample.pcap", sample::capture().unwrap());
    scratch.write("sections.pcapng", pcapng_blocks().concat());
    scratch.run("editcap -F nsecpcap -t 0.000000123 big.pcap nano.pcap");
    scratch.run("editcap -F pcapng -a 2:comment nano.pcap nano.pcapng");
    scratch.run("mergecap -F pcapng -w merged.pcapng raw.pcap nano.pcap sample.pcap");
    for file in ["big.pcap", "nano.pcap", "nano.pcapng", "merged.pcapng", "sections.pcapng"] {
        compare(&scratch, file);
        let listing = printed(listing::print, &scratch.read(file));
        let titles = listing.lines().filter(|line| line.starts_with("Frame "));
        let time = |title: &str| title.split(',').next().unwrap().split(' ').nth(3).unwrap_or("").to_owned() + "\n";
        assert_same_lines(&titles.map(time).collect::<String>(), &fields(&scratch, file, "", "frame.time_epoch"), file);
    }
}

#[test]
#[ignore = "needs tshark"]
fn every_snap_length() {
    let (scratch, frames) = (Scratch::new("snap"), frames(ETHERNET));
    let mut file = pcap(1, &[]);
    for frame in &frames {
        for len in 1..=frame.len() {
            file.extend([0, 0, len as u32, frame.len() as u32].map(u32::to_le_bytes).concat());
            file.extend(&frame[..len]);
        }
    }
    scratch.write("all.pcap", file);
    scratch.write("whole.pcap", pcap(1, &frames));
    scratch.run("editcap -F pcapng -s 58 whole.pcap cut.pcapng");
    compare(&scratch, "cut.pcapng");

    // Where IPv4 options are cut, tshark withholds the destination, as a source route could follow.
    let mut theirs: Vec<_> = their_rows(&scratch, "all.pcap").lines().map(str::to_owned).collect();
    let cuts = frames.iter().flat_map(|frame| (1..=frame.len()).map(|len| &frame[..len]));
    for (row, cut) in theirs.iter_mut().zip(cuts) {
        let ip = cut.get(14..).unwrap_or_default();
        if matches!(ip, [first @ 0x46..=0x4F, ..] if (20..usize::from(first & 15) * 4).contains(&ip.len())) {
            *row = row.replace("192.0.2.1\t\t", "192.0.2.1\t198.51.100.7\t");
        }
    }
    assert_same_lines(&printed(rows::print, &scratch.read("all.pcap")), &theirs.join("\n"), "all.pcap");
}

#[test]
#[ignore = "needs tshark"]
fn changed_and_built_packets_have_good_checksums() {
    let scratch = Scratch::new("checksums");
    let (mut changed, mut spoiled) = (RECEIVED, RECEIVED);
    forward(&mut changed).unwrap();
    spoiled[12] += 1;
    scratch.write("packets.pcap", pcap(101, &[RECEIVED.to_vec(), changed.to_vec(), spoiled.to_vec()]));
    scratch.write("sample.pcap", sample::capture().unwrap());
    scratch.write("built.pcap", pcap(1, &craft::frames().unwrap()));
    let options = "-o ip.check_checksum:TRUE -o tcp.check_checksum:TRUE -o udp.check_checksum:TRUE";
    let names = "ip.checksum.status tcp.checksum.status udp.checksum.status icmp.checksum.status tcp.options.mss_val";
    // A status of 1 is good, and 0 is bad.
    let statuses = |file| fields(&scratch, file, options, names).replace('\t', ",");
    assert_eq!(statuses("packets.pcap"), "1,1,,,1460\n1,1,,,1452\n0,0,,,1460\n");
    assert_eq!(statuses("built.pcap"), "1,,1,,\n1,1,,,1400\n,,1,,\n,1,,,1400\n");
    assert_eq!(statuses("sample.pcap"), "1,1,,,1460\n1,,,1,\n,,1,,\n");
}
