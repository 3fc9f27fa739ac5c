//! Seeded C structs and unions, compared with C compilers: size, alignment and every field's bits.
//!
//! `LAYOUTS` sets how many each target gets, and `SEED` makes them others.

mod c_side;
mod generate;
mod rust_side;

use std::path::Path;
use std::process::Command;

use generate::Features;

/// A value that both `float` and `double` hold exactly.
const FLOAT: &str = "-1234.5625";

const USUAL: Features = Features { int128: false, bitfields: true, aligned_bitfields: true };
const WIDE: Features = Features { int128: true, ..USUAL };

fn run(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "{command:?} failed:\n{}",
        messages.lines().take(60).collect::<Vec<_>>().join("\n")
    );
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Compares `rules` with a compiler: on the host, or else by building for `target`.
fn compare(name: &str, compiler: &[&str], features: Features, rules: &str, target: Option<&str>) {
    let (root, scratch) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), Path::new(env!("CARGO_TARGET_TMPDIR")).join("c-compilers"));
    let folder = scratch.join(name);
    std::fs::create_dir_all(&folder).unwrap();

    let seed = name.bytes().fold(setting("SEED", 1), |seed, byte| seed.wrapping_mul(31).wrapping_add(byte.into()));
    let count = setting("LAYOUTS", if target.is_some() { 60 } else { 500 });
    let (items, mut rng) = (generate::items(seed, count as usize, features), fastrand::Rng::with_seed(seed));
    let probes: Vec<_> = items.iter().map(|item| generate::probes(item, &items, &mut rng)).collect();
    let answers = c_side::ask(compiler, &items, &probes, &folder);

    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[dependencies]\nlayout-core.path = '{}'\n[workspace]\n",
        root.join("layout-core").display()
    );
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    std::fs::write(folder.join("lib.rs"), rust_side::source(&items, &probes, &answers, rules)).unwrap();
    let mut cargo =
        Command::new(if target.is_some() { root.join("scripts/cross-cargo") } else { env!("CARGO").into() });
    if target.is_none() {
        // Two folders, so that two of these tests can run at once.
        cargo.env("CARGO_TARGET_DIR", scratch.join(format!("target-{}", name.len() % 2)));
    }
    run(cargo.args(target).args(["check", "--quiet"]).env("CARGO_INCREMENTAL", "0").current_dir(folder));
    println!("{name}: {count} layouts and {} fields agree", probes.iter().map(Vec::len).sum::<usize>());
}

/// Each `abi` that names a target's rules, on whatever host.
mod named {
    use super::{Features, USUAL, WIDE, compare};

    macro_rules! targets {
        ($($name:ident $triple:literal $features:ident $rules:literal,)*) => {$(
            #[test]
            #[ignore = "needs clang-19 and llvm-19"]
            fn $name() {
                compare(stringify!($name), &["clang-19", "-target", $triple], $features, $rules, None);
            }
        )*};
    }

    targets! {
        x86_64 "x86_64-linux-gnu" WIDE "abi = sysv, endian = little",
        i686 "i686-linux-gnu" USUAL "abi = i386, endian = little",
        thumbv7m "thumbv7m-none-eabi" USUAL "abi = aapcs, endian = little",
        aarch64 "aarch64-linux-gnu" WIDE "abi = aapcs, endian = little",
        powerpc "powerpc-linux-gnu" USUAL "abi = sysv, endian = big",
        windows "x86_64-pc-windows-msvc" USUAL "abi = msvc, endian = little",
    }

    #[test]
    #[ignore = "needs gcc and llvm-19"]
    fn gcc_on_the_host() {
        compare("gcc", &["gcc"], Features { aligned_bitfields: false, ..USUAL }, "abi = c", None);
    }
}

/// `abi = c`, built for each target.
mod native {
    use super::{Features, USUAL, compare};

    /// The build refuses bitfields where their rules are not known.
    const NO_BITFIELDS: Features = Features { bitfields: false, ..USUAL };

    macro_rules! targets {
        ($($name:ident $clang:literal $rust:literal $features:ident,)*) => {$(
            #[test]
            #[ignore = "needs clang-19, llvm-19, and what scripts/cross-cargo needs"]
            fn $name() {
                compare(concat!("native_", stringify!($name)), &["clang-19", "-target", $clang], $features, "abi = c", Some($rust));
            }
        )*};
    }

    targets! {
        i686 "i686-linux-gnu" "i686-unknown-linux-gnu" USUAL,
        thumbv7m "thumbv7m-none-eabi" "thumbv7m-none-eabi" USUAL,
        windows "x86_64-pc-windows-msvc" "x86_64-pc-windows-msvc" USUAL,
        msp430 "msp430" "msp430-none-elf" NO_BITFIELDS,
    }

    /// The other targets whose bitfield rules `abi = c` claims to know.
    mod more {
        use super::{USUAL, compare};

        targets! {
            aarch64 "aarch64-linux-gnu" "aarch64-unknown-linux-gnu" USUAL,
            powerpc "powerpc-linux-gnu" "powerpc-unknown-linux-gnu" USUAL,
            powerpc64 "powerpc64-linux-gnu" "powerpc64-unknown-linux-gnu" USUAL,
            riscv32 "riscv32-none-elf" "riscv32imac-unknown-none-elf" USUAL,
            riscv64 "riscv64-linux-gnu" "riscv64gc-unknown-linux-gnu" USUAL,
            s390x "s390x-linux-gnu" "s390x-unknown-linux-gnu" USUAL,
            loongarch64 "loongarch64-linux-gnu" "loongarch64-unknown-linux-gnu" USUAL,
            windows32 "i686-pc-windows-msvc" "i686-pc-windows-msvc" USUAL,
            apple_arm64 "arm64-apple-macos11" "aarch64-apple-darwin" USUAL,
            wasm32 "wasm32-unknown-unknown" "wasm32-unknown-unknown" USUAL,
            mips "mips-linux-gnu" "mips-unknown-linux-gnu" USUAL,
            mips64 "mips64el-linux-gnuabi64" "mips64el-unknown-linux-gnuabi64" USUAL,
            sparc "sparc-linux-gnu" "sparc-unknown-linux-gnu" USUAL,
            sparc64 "sparc64-linux-gnu" "sparc64-unknown-linux-gnu" USUAL,
            bpf "bpfel" "bpfel-unknown-none" USUAL,
            loongarch32 "loongarch32" "loongarch32-unknown-none" USUAL,
        }
    }
}
