//! The `formats` example beside the usual tools: it reads the files that they make, and they read its.

use std::net::Ipv4Addr;

use layout_core::Overlay;

use crate::format_files::by_wasmparser;
use crate::formats::{boxes, dns, mqtt, png, tar, tls, wasm, zip};
use crate::harness::{Scratch, patched, printed};
use crate::net::build;
use crate::net::stack::{Segment, Transport};
use crate::traffic::pcap;

fn python(scratch: &Scratch, script: &str) -> String {
    scratch.write("script.py", script);
    scratch.run("python3 script.py")
}

/// Every value of each field, for some bytes that are sent to a TCP port.
fn tshark(scratch: &Scratch, port: u16, payload: &[u8], fields: &str) -> Vec<String> {
    let segment = Segment { source_port: 50000, destination_port: port, payload, ..Segment::default() };
    let packet = build::ipv4([Ipv4Addr::LOCALHOST; 2], &[], Transport::Tcp(segment));
    scratch.write("sent.pcap", pcap(101, &[packet.encode_filled_to_vec().unwrap()]));
    let row =
        scratch.run(&format!("tshark -n -r sent.pcap -T fields -e _ws.malformed -e {}", fields.replace(' ', " -e ")));
    row.trim_end_matches('\n').strip_prefix('\t').expect("malformed").split('\t').map(str::to_owned).collect()
}

/// What follows each of the keys in a listing, as tshark lists values.
fn after(listing: &str, keys: &str) -> Vec<String> {
    let words = Vec::from_iter(listing.split_whitespace().map(|word| word.trim_matches('"')));
    let values = |key| Vec::from_iter(words.windows(2).filter(|pair| pair[0] == key).map(|pair| pair[1])).join(",");
    keys.split(' ').map(values).collect()
}

#[test]
#[ignore = "needs dnspython"]
fn dnspython_answers_our_query_with_compressed_names() {
    let scratch = Scratch::new("dns");
    scratch.write("query", dns::sample().unwrap());
    let theirs = python(
        &scratch,
        r#"
import dns.message, dns.reversename, dns.rrset
query = dns.message.from_wire(open("query", "rb").read())
name = query.question[0].name
assert name == dns.reversename.from_address("2001:db8::1") and len(name) == 35
answer = dns.message.make_response(query)
records = [(name, "PTR", "host.example.org."), ("example.org.", "MX", "10 mail.example.org."),
           ("mail.example.org.", "A", "192.0.2.1"), ("host.example.org.", "AAAA", "2001:db8::1")]
for section, (owner, kind, data) in zip([answer.answer, answer.authority, answer.additional, answer.additional], records):
    section.append(dns.rrset.from_text(owner, 300, "IN", kind, data))
open("answer", "wb").write(answer.to_wire())
print(f"id {answer.id} flags {answer.flags:#06x}\nquestion {name} {int(query.question[0].rdtype)}")
for one in answer.answer + answer.authority + answer.additional:
    print("record", one.name, int(one.rdtype), one.ttl, one[0])
"#,
    );
    let answer = scratch.read("answer");
    assert_eq!(answer.windows(7).filter(|bytes| bytes == b"example").count(), 1);
    assert_eq!(printed(dns::print, &answer), theirs);
}

#[test]
#[ignore = "needs tshark"]
fn tshark_reads_an_mqtt_session_with_a_length_of_three_bytes() {
    let session = mqtt::session(20_000).unwrap();
    let fields = "mqtt.msgtype mqtt.len mqtt.msgid mqtt.topic mqtt.clientid mqtt.username";
    let theirs = tshark(&Scratch::new("mqtt"), 1883, &session, fields);
    assert_eq!(after(&printed(mqtt::print, &session), "kind len id topic client user"), theirs);
    assert!(theirs[0] == "1,8,3,4,3" && theirs[1].ends_with(",20014"), "{theirs:?}");
}

#[test]
#[ignore = "needs python3 and tshark"]
fn tshark_reads_the_same_hellos_with_and_without_extensions() {
    let scratch = Scratch::new("tls");
    python(
        &scratch,
        r#"
import contextlib, ssl
context, sent = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), ssl.MemoryBIO()
context.set_alpn_protocols(["h2", "http/1.1"])
with contextlib.suppress(ssl.SSLWantReadError):
    context.wrap_bio(ssl.MemoryBIO(), sent, server_hostname="example.org").do_handshake()
open("hello", "wb").write(sent.read())
"#,
    );
    let fields = ["version", "ciphersuite", "extension.type", "extensions_server_name", "extensions_alpn_str"];
    let fields = fields.map(|field| format!("tls.handshake.{field}")).join(" ");
    for hello in [scratch.read("hello"), tls::sample().unwrap(), tls::hello(None).unwrap()] {
        let ours = after(&printed(tls::print, &hello), "version suite extension host protocol");
        assert_eq!(ours, tshark(&scratch, 443, &hello, &fields));
    }
}

#[test]
#[ignore = "needs python3, zip and unzip"]
fn zipfile_finds_the_same_entries_and_data() {
    let scratch = Scratch::new("zip");
    scratch.write("ours.zip", zip::sample().unwrap());
    scratch.run("unzip -tq ours.zip");
    assert_eq!(scratch.run("unzip -p ours.zip"), "hello\n");
    scratch.write("long.txt", "again ".repeat(100));
    scratch.run("zip -q -FS plain.zip long.txt ours.zip");
    scratch.run("zip -q -FS -fz wide.zip long.txt ours.zip");
    let theirs = python(
        &scratch,
        r#"
import zipfile
zipfile.ZIP64_LIMIT = 10
with zipfile.ZipFile("python.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.comment = b"PK\x05"
    for name in ["a", "b/c"]:
        archive.writestr(name, name * 200)
for path in ["ours.zip", "plain.zip", "wide.zip", "python.zip"]:
    with zipfile.ZipFile(path) as archive:
        for entry in archive.infolist():
            with archive.open(entry) as file:
                first = list(file._fileobj.read(min(4, entry.compress_size)))
            print(f"{entry.filename}: {entry.file_size} bytes in {entry.compress_size}, crc {entry.CRC:08x}, starts {first}")
"#,
    );
    let files = ["ours.zip", "plain.zip", "wide.zip", "python.zip"].map(|name| scratch.read(name));
    assert_eq!(
        files.each_ref().map(|file| file.windows(4).any(|bytes| bytes == b"PK\x06\x06")),
        [false, false, true, true]
    );
    assert_eq!(files.map(|file| printed(zip::print, &file)).concat(), theirs);
}

#[test]
#[ignore = "needs GNU tar"]
fn tar_lists_the_same_names_and_sizes() {
    let scratch = Scratch::new("tar");
    let (folder, full) = ("d".repeat(90), "n".repeat(100));
    scratch.run(&format!("mkdir -p {folder}"));
    scratch.write(&format!("{folder}/{}", "f".repeat(60)), [1; 513]);
    scratch.write(&full, "text");
    scratch.write("ours.tar", tar::sample().unwrap());
    assert_eq!(scratch.run("tar -xOf ours.tar"), "hello\n");
    for format in ["gnu", "ustar"] {
        scratch.run(&format!("tar --format={format} -cf {format}.tar {folder} {full}"));
    }
    let last = |listing: String, size: usize| {
        let lines = listing.lines().map(|line| Vec::from_iter(line.split_whitespace()));
        Vec::from_iter(lines.map(|words| format!("{} {}", words[size], words[words.len() - 1])))
    };
    for name in ["ours.tar", "gnu.tar", "ustar.tar"] {
        assert_eq!(
            last(printed(tar::print, &scratch.read(name)), 2),
            last(scratch.run(&format!("tar -tvf {name}")), 2)
        );
    }
}

#[test]
#[ignore = "needs clang-19 and lld"]
fn wasmparser_reads_the_same_of_a_compiled_module() {
    let scratch = Scratch::new("wasm");
    scratch.write("a.c", "extern int clock(void), limit; int late(void) { return clock() > limit; }\n");
    scratch.run("clang-19 --target=wasm32 -w -g -c a.c -o a.o");
    scratch.run("wasm-ld --no-entry --export-all --allow-undefined --import-memory --import-table a.o -o a.wasm");
    for module in ["a.o", "a.wasm"].map(|name| scratch.read(name)) {
        assert_eq!(printed(wasm::print, &module), by_wasmparser(&module));
    }
}

#[test]
#[ignore = "needs Pillow"]
fn pillow_reads_the_same_avif_with_sizes_0_and_1() {
    let scratch = Scratch::new("avif");
    python(&scratch, "from PIL import Image\nImage.new('RGB', (33, 21)).save('a.avif')\n");
    let image = scratch.read("a.avif");
    let data = image.windows(4).position(|bytes| bytes == b"mdat").unwrap() - 4;
    let large = [&image[..], &1_u32.to_be_bytes(), b"free", &19_u64.to_be_bytes(), b"abc"].concat();
    let last = format!("mdat: {} bytes\n", image.len() - data);
    for (file, last) in [(patched(&image, data, &[0; 4]), &last[..]), (large, "free: 19 bytes\n"), (image, &last)] {
        scratch.write("b.avif", &file);
        let size =
            python(&scratch, "from PIL import Image\nprint(*Image.open('b.avif').convert('L').size, sep=' x ')\n");
        let listing = printed(boxes::print, &file);
        assert!(listing.contains("brand avif") && listing.contains(&size) && listing.ends_with(last), "{listing}");
    }
}

#[test]
#[ignore = "needs Pillow and pngcheck"]
fn an_image_with_a_new_chunk_is_still_good() {
    let scratch = Scratch::new("png");
    python(&scratch, "from PIL import Image\nImage.linear_gradient('L').save('a.png')\n");
    scratch.write("b.png", png::with_text(&scratch.read("a.png"), b"Comment", b"caf\xE9").unwrap());
    scratch.write("c.png", png::sample().unwrap());
    scratch.run("pngcheck b.png c.png");
    let script = "from PIL import Image\na, b = map(Image.open, ['a.png', 'b.png'])\nprint(a.tobytes() == b.tobytes(), ascii(b.text))\n";
    assert_eq!(python(&scratch, script), "True {'Comment': 'caf\\xe9'}\n");
}
