//! Builds `examples/firmware` and its hand-written twin, and talks to each in QEMU.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::hex;

#[test]
#[ignore = "needs qemu-system-arm, and what scripts/cross-cargo needs"]
fn the_firmware_answers_frames_on_its_uart() {
    let (root, target) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), Path::new(env!("CARGO_TARGET_TMPDIR")).join("firmware"));
    let mut build = Command::new(root.join("scripts/cross-cargo"));
    build.args(["thumbv7m-none-eabi", "build", "--release", "--locked"]).env("CARGO_TARGET_DIR", &target);
    assert!(build.current_dir(root.join("examples/firmware")).status().unwrap().success());

    for name in ["firmware", "by-hand"] {
        talk_to(&target.join("thumbv7m-none-eabi/release").join(name));
    }
}

fn talk_to(image: &Path) {
    // `timeout` ends firmware that hangs, as it does if the timer's flag is never acknowledged.
    let mut qemu = Command::new("timeout")
        .args("120 qemu-system-arm -M lm3s6965evb -nic none -display none -monitor none -serial stdio".split(' '))
        .args(["-semihosting-config", "enable=on,target=native", "-kernel"])
        .arg(image)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (qemu.stdin.take().unwrap(), qemu.stdout.take().unwrap());
    for (what, request, answer) in [
        ("it says that it is ready", "", "7E 80 00 02"),
        ("65536 - 2", "7E 01 06 00010000 FFFE 7D", "7E 81 04 0000FFFE 00"),
        ("three interrupts, after noise", "55 AA 7E 02 01 03 7C", "7E 82 01 03 FC"),
        ("a bad checksum", "7E 02 01 03 00", "7E FF 00 83"),
        ("an unknown kind", "7E 09 01 AA CE", "7E FF 01 09 79"),
        ("a body that is too short", "7E 01 01 05 7B", "7E FF 01 01 81"),
        ("quit", "7E 03 00 7F", "7E 83 00 FF"),
    ] {
        input.write_all(&hex(request)).unwrap();
        let mut received = vec![0; hex(answer).len()];
        output.read_exact(&mut received).unwrap_or_else(|error| panic!("{what}: {error}"));
        assert_eq!(received, hex(answer), "{what}");
    }
    assert!(qemu.wait().unwrap().success());
}
