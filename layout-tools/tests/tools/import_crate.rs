//! `overlay import --crate`: the files, and the folder. `scripts/svd/crates.py` builds and runs such crates.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use layout_tools::import::{Core, Crate, CrateOptions, Runtime, Svd};

use crate::support::{Folder, Ran, data};

const CORE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../layout-core");

fn options() -> CrateOptions {
    CrateOptions::new("chip", Core::Registry)
}

fn made(svd: Svd<'_>, name: &str) -> Crate {
    svd.read_crate(data(name), &options()).unwrap()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

fn import(folder: &Folder, flags: &str) -> Ran {
    let svd = data("device.svd");
    folder.overlay(&[&["import", svd.to_str().unwrap()], &*Vec::from_iter(flags.split(' '))].concat())
}

/// Every file and folder under this one, with a file's text.
fn contents(folder: &Path) -> BTreeMap<String, String> {
    let entry = |path: &Path| {
        let own = (path.display().to_string(), fs::read_to_string(path).unwrap_or_default());
        [own].into_iter().chain(contents(path))
    };
    fs::read_dir(folder).into_iter().flatten().flat_map(|found| entry(&found.unwrap().path())).collect()
}

#[test]
fn each_peripheral_has_a_file_and_a_feature_that_turns_on_those_whose_types_it_shares() {
    let files = made(Svd::new(), "device.svd").files;
    let sources = ["dma0", "dma1", "lib", "uart0", "uart1", "vectors"].map(|name| format!("src/{name}.rs"));
    let others = ["Cargo.toml", "build.rs", "device.x", "rustfmt.toml"].map(String::from);
    assert!(files.keys().eq(others.iter().chain(&sources)), "{:?}", files.keys());
    let features = "uart1 = [\"uart0\"]\nuart0 = []\ndma0 = [\"uart0\"]\ndma1 = [\"dma0\"]\n";
    assert_has(&files["Cargo.toml"], &["default = [\"all\"]", features]);
    assert_has(&files["src/lib.rs"], &["#[cfg(feature = \"dma1\")]\n    pub dma1: dma1::Dma1Regs,"]);
    // The modules say what those of the single file do.
    let words = |text: &str| Vec::from_iter(text.split_whitespace().filter(|word| *word != "///")).join(" ");
    assert_has(
        &words(include_str!("../data/device.rs")),
        &[&words(&files["src/uart0.rs"]), &words(&files["src/dma1.rs"])],
    );
}

#[test]
fn the_vector_table_has_the_interrupts_of_peripherals_that_are_not_imported() {
    let files = made(Svd::new().peripheral("DMA0"), "device.svd").files;
    assert_eq!(files["device.x"], "PROVIDE(\"UART0\" = DefaultHandler);\nPROVIDE(\"UART1\" = DefaultHandler);\n");
    let table = format!("; 7] = [\n{}    Some(UART0),\n    Some(UART1),\n];", "    None,\n".repeat(5));
    assert_has(&files["src/vectors.rs"], &[&table]);
}

#[test]
fn names_and_addresses_that_a_crate_cannot_have_are_mended() {
    let Crate { files, warnings, .. } = made(Svd::new(), "clashes.svd");
    let handlers =
        ["DMA1_Stream0", "SYS_TICK", "A_INCLUDE_B"].map(|name| format!("PROVIDE(\"{name}\" = DefaultHandler);\n"));
    assert_eq!(files["device.x"], handlers.concat());
    assert_has(
        &files["src/lib.rs"],
        &["#[path = \"aux_.rs\"]\npub mod aux;", "pub mod rt_2;", "NVIC_PRIO_BITS: u8 = 2;"],
    );
    assert_has(&files["Cargo.toml"], &[r#""The registers of Odd \"chip\" \\ [x]""#, "\nmod = [\"lib\"]"]);
    assert!(files.contains_key("src/lib_.rs") && !files.contains_key("src/main.rs"));
    assert!(!files["src/lib.rs"].contains("at_null::") && !files["src/lib.rs"].contains("no_registers::"));
    let parts = Vec::from_iter(warnings.iter().map(|warning| warning.part.as_str()));
    assert_eq!(parts, ["RT", "INTERRUPT", "LIB.SECOND_NAME", "LIB.SysTick", "LIB.A); INCLUDE b", "LIB.FAR", "AT_NULL"]);
}

#[test]
fn the_processor_chooses_the_runtime_unless_an_option_does() {
    let folder = Folder::new();
    let import = |cpu: &str, runtime: Option<Runtime>, priority_bits: Option<u8>| {
        let text = include_str!("../data/clashes.svd").replace("<name>CM0+</name><nvicPrioBits>2</nvicPrioBits>", cpu);
        let mut options = options();
        (options.runtime, options.priority_bits) = (runtime, priority_bits);
        let made = Svd::new().peripheral("AUX").read_crate(folder.write("chip.svd", text), &options).unwrap();
        let bits = made.files["src/lib.rs"].split_once("NVIC_PRIO_BITS: u8 = ").map(|(_, rest)| rest[..1].to_owned());
        assert_eq!(made.files.contains_key("device.x"), made.files["Cargo.toml"].contains("cortex-m"));
        let told = |word| made.warnings.iter().any(|warning| warning.message.contains(word));
        (made.files.contains_key("device.x"), bits, told("--runtime"), told("--priority-bits"))
    };
    let (cortex, riscv) =
        ("<name>CM33</name><nvicPrioBits>3</nvicPrioBits>", "<name>RV32IMC</name><nvicPrioBits>0</nvicPrioBits>");
    assert_eq!(import(cortex, None, None), (true, Some("3".into()), false, false));
    assert_eq!(import(cortex, None, Some(4)), (true, Some("4".into()), false, false));
    assert_eq!(import(cortex, Some(Runtime::None), None), (false, None, false, false));
    assert_eq!(import("", None, None), (true, None, false, true));
    assert_eq!(import(riscv, None, None), (false, None, true, false));
    assert_eq!(import(riscv, Some(Runtime::CortexM), None), (true, None, false, true));
}

#[test]
fn the_manifest_finds_layout_core() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("lib/layout-core")).unwrap();
    fs::copy(format!("{CORE}/Cargo.toml"), folder.path("lib/layout-core/Cargo.toml")).unwrap();
    for (flags, source) in [
        ("--core-path lib/layout-core", r#"{ path = "../../lib/layout-core", version"#),
        ("--core-path ./pacs/../lib", r#"{ path = "../../lib/layout-core", version"#),
        ("--core-git https://example.com/a\"b", r#"{ git = "https://example.com/a\"b", version"#),
        ("--verbose", "{ version"),
    ] {
        let ran = import(&folder, &format!("--crate pacs/My-Chip/ --priority-bits 3 {flags}"));
        assert_eq!((ran.code, ran.err.contains("--core-path")), (0, flags == "--verbose"), "{}", ran.err);
        assert_has(&folder.read("pacs/My-Chip/Cargo.toml"), &[source, "name = \"My-Chip\"", "name = \"my_chip\""]);
    }
}

#[test]
fn a_second_import_replaces_its_own_files_and_keeps_the_others() {
    let (folder, old) = (Folder::new(), std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30));
    fs::create_dir(folder.path("chip")).unwrap();
    assert_eq!(import(&folder, "--crate chip").code, 0);
    folder.write("chip/src/mine.rs", "mine");
    fs::File::options().write(true).open(folder.path("chip/src/uart0.rs")).unwrap().set_modified(old).unwrap();
    assert_eq!(import(&folder, "--crate chip --peripheral uart? --runtime none").code, 0);
    let root = folder.path("chip").display().to_string();
    let names =
        Vec::from_iter(contents(root.as_ref()).into_keys().map(|path| path[root.len() + 1..].replace('\\', "/")));
    let sources = "src src/lib.rs src/mine.rs src/uart0.rs src/uart1.rs";
    assert_eq!(names.join(" "), format!(".overlay-files Cargo.toml rustfmt.toml {sources}"));
    assert_eq!(folder.path("chip/src/uart0.rs").metadata().unwrap().modified().unwrap(), old);
}

#[test]
fn a_failure_changes_nothing() {
    let folder = Folder::new();
    for name in ["small", "stuck", "edited"] {
        assert_eq!(import(&folder, &format!("--crate {name} --peripheral UART0 --runtime none")).code, 0);
    }
    fs::create_dir_all(folder.path("theirs/src")).unwrap();
    folder.write("theirs/Cargo.toml", "theirs");
    folder.write("small/src/dma0.rs", "mine");
    folder.write("edited/.overlay-files", folder.read("edited/.overlay-files") + "../theirs/Cargo.toml\n");
    // This is met when most of the files have been replaced.
    fs::remove_file(folder.path("stuck/src/uart0.rs")).unwrap();
    fs::create_dir(folder.path("stuck/src/uart0.rs")).unwrap();
    let before = contents(&folder.path(""));
    for (flags, said) in [
        ("--crate theirs", "theirs is not empty"),
        ("--crate missing/../theirs", "theirs is not empty"),
        ("--crate theirs/missing/deeper/../..", "theirs is not empty"),
        ("--crate edited", ".overlay-files lists \"../theirs/Cargo.toml\""),
        ("--crate small", "dma0.rs is in the way"),
        ("--crate stuck", "uart0.rs: it is a folder"),
        ("--crate theirs/Cargo.toml/chip", "cannot write into"),
        ("--crate new --peripheral SPI*", "there is no peripheral `SPI*`"),
        ("--crate new --core-path theirs", "has no Cargo.toml of layout-core"),
        ("--crate new --core-git example.com", "is no URL"),
        ("--crate 8051", "cannot be called `8051`"),
        ("--crate cortex-m", "one of its dependencies"),
        ("--crate new --priority-bits 9", "1..=8"),
        ("--crate new --priority-bits 2 --runtime none", "is for Cortex-M"),
        ("--crate new -o new.rs", "cannot be used with"),
        ("--runtime none", "--crate"),
    ] {
        let ran = import(&folder, flags);
        assert!(ran.code == 2 && ran.err.contains(said), "`{flags}` gave {}: {}", ran.code, ran.err);
        assert_eq!(contents(&folder.path("")), before, "{flags}");
    }
    let ran = folder.overlay(&["import", data("board.lock").to_str().unwrap(), "--crate", "new"]);
    assert_eq!((ran.code, ran.err.as_str()), (2, "error: --crate and --mirrors are for SVD files\n"));
}

#[test]
fn globs_select_peripherals() {
    for (glob, expected) in [
        ("uart*", "uart1 uart0"),
        ("*0", "uart0 dma0"),
        ("*A*1*", "uart1 dma1"),
        ("???[1-9]", "dma1"),
        ("[!u]*[02]", "dma0"),
        ("**", "uart1 uart0 dma0 dma1"),
        ("*A", ""),
        ("UART", ""),
        ("UART[0", ""),
        ("UART0?", ""),
    ] {
        let mut names = Vec::new();
        let found =
            Svd::new().peripheral(glob).progress(|step| names.push(step.name.to_lowercase())).read(data("device.svd"));
        assert_eq!((names.join(" ").as_str(), found.is_ok()), (expected, !expected.is_empty()), "{glob}");
    }
}

#[test]
fn mirrors_go_to_the_peripherals_of_a_glob() {
    let folder = Folder::new();
    let ran =
        import(&folder, "--mirrors set=0x2000,clear=0x3000,toggle=4096 --mirrors dma*:set=0x800 --mirrors UART1:none");
    let keys = |module: &str| {
        let text = ran.out.split_once(&format!("pub mod {module} {{")).unwrap().1.split_once("\n}").unwrap().0;
        Vec::from_iter(text.split(['(', ',', ')']).filter(|key| key.contains("_offset")).map(str::trim))
    };
    assert_eq!(keys("uart0"), ["set_offset = 0x2000", "clear_offset = 0x3000", "toggle_offset = 0x1000"]);
    assert_eq!((keys("dma0"), keys("uart1")), (vec!["set_offset = 0x800"], vec![]));
    assert_has(&ran.out, &["pub struct Uart1 {", "Dma0Regs as Dma1Regs"]);
    for (mirrors, said) in [
        ("set=2", "the set_offset of `UART1` is 0x02, but a mirror lies above its register, by a multiple of 4"),
        ("set=8,toggle=8", "are both 0x08"),
        ("clear=0xFFFFFFF8", "past the last address"),
        ("SPI*:set=8", "mirrors are given for `SPI*`"),
        ("xor=8", "expected set=N"),
        ("set=8,set=16", "repeats a key"),
        ("set=0x100000000", "more than 32 bits"),
    ] {
        let ran = import(&folder, &format!("--mirrors {mirrors}"));
        assert!(ran.code == 2 && ran.err.contains(said), "`{mirrors}` gave {}: {}", ran.code, ran.err);
    }
}

#[test]
fn warnings_of_one_kind_are_folded() {
    let ran = Folder::new().overlay(&["import", data("messy.svd").to_str().unwrap()]);
    let digits = "SIZE.8_BITS: its name starts with a digit; imported as `N8Bits` (and 3 more of this kind)\n";
    assert_has(
        &ran.err,
        &[digits, "PLACES.HOLLOW: holds no register; left out\n", "--verbose lists all 49 warnings\n"],
    );
    assert_eq!(ran.err.matches("starts with a digit").count(), 1);
}

#[test]
fn mirrors_may_name_a_peripheral_that_is_not_selected() {
    let ran = import(&Folder::new(), "--peripheral UART0 --mirrors set=0x2000 --mirrors DMA1:none");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert_has(&ran.out, &["set_offset = 0x2000"]);
}

#[test]
fn a_mirror_among_the_registers_is_told() {
    let ran = import(&Folder::new(), "--peripheral UART0 --mirrors set=4,clear=0x3000");
    assert_eq!((ran.code, ran.err.lines().count()), (0, 1), "{}", ran.err);
    assert_has(&ran.err, &["UART0: its `set_offset` 0x04 is less than its size"]);
}

/// The crate of a chip with one peripheral and one interrupt, whose `<cpu>` lacks much that the schema asks for.
fn small(cpu: &str, base: u64, interrupt: &str, number: u32) -> Crate {
    let text = format!(
        "<device><name>C</name><cpu><name>{cpu}</name><nvicPrioBits>2</nvicPrioBits></cpu><size>32</size>
         <peripherals><peripheral><name>P</name><baseAddress>{base}</baseAddress>
         <interrupt><name>{interrupt}</name><value>{number}</value></interrupt>
         <registers><register><name>R</name><addressOffset>0</addressOffset></register></registers>
         </peripheral></peripherals></device>"
    );
    Svd::new().read_crate(Folder::new().write("chip.svd", text), &options()).unwrap()
}

#[test]
fn a_partial_cpu_is_used_and_not_said_to_be_ignored() {
    let made = small("CM4", 0x1000, "P", 0);
    assert_has(&made.files["src/lib.rs"], &["NVIC_PRIO_BITS: u8 = 2;"]);
    assert_eq!(made.warnings, []);
}

#[test]
fn an_interrupt_may_be_called_as_a_keyword_of_the_linker() {
    assert_eq!(small("CM4", 0x1000, "INPUT", 0).files["device.x"], "PROVIDE(\"INPUT\" = DefaultHandler);\n");
}

/// The lengths are those in the `build.rs` of `cortex-m-rt` 0.7.
#[test]
fn what_will_not_build_for_the_processor_is_told() {
    let told = |made: Crate| String::from_iter(made.warnings.iter().map(ToString::to_string));
    for (cpu, most) in [("CM0", 32), ("CM0PLUS", 32), ("Cortex-M0+", 32), ("SC000", 32), ("CM3", 240), ("CM33", 480)] {
        assert_eq!(told(small(cpu, 0x1000, "LAST", most - 1)), "", "{cpu}");
        let made = small(cpu, 0x1000, "FAR", most);
        assert_has(&made.files["src/vectors.rs"], &["Some(FAR)"]);
        assert_has(
            &told(made),
            &[&format!("`FAR` is interrupt {most}, but `cortex-m-rt` links only those below {most}")],
        );
    }
    assert_has(&told(small("CM4", 1 << 32, "P", 0)), &["P: its address 0x1_0000_0000 has over 32 bits"]);
}
