//! C fills every field, and the imported Rust reads the same values from the compiler's object file.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use heck::{ToSnakeCase, ToUpperCamelCase};
use layout_tools::Model;
use layout_tools::import::Header;
use layout_tools::model::{Definition, Field, Kind, Type};
use object::{Object, ObjectSection};

use crate::support::{Folder, compiler_named, data, run};

/// Those of Linux's headers that are filled too, and their types.
const LINUX: &[(&str, &[&str])] = &[
    ("ip", &["iphdr", "ip_auth_hdr"]),
    ("tcp", &["tcphdr", "tcp_info"]),
    ("perf_event", &["perf_event_attr", "perf_mem_data_src", "perf_branch_entry"]),
    ("btrfs_tree", &["btrfs_inode_item"]),
];
const BOARD: &[&str] = &["ip6_hdr", "tight", "halves", "roomy", "samples"];
/// How many elements a flexible array gets.
const TAIL: u64 = 3;

/// C's designated initialisers for one object, each with the Rust that must then be true.
type Filling = Vec<(String, String)>;

struct Filler<'m> {
    model: &'m Model,
    seed: u64,
}

impl Filler<'_> {
    /// As many fillings as it takes to use every member of every union.
    fn record(&mut self, record: &Definition, c: &str, rust: &str) -> Vec<Filling> {
        let of_field = |field: &Field| match field.name.as_str() {
            "" => self.value(field, &field.ty, c, rust),
            name => {
                self.value(field, &field.ty, &format!("{c}.{name}"), &format!("{rust}.r#{}()", accessor(record, name)))
            }
        };
        let parts: Vec<_> = record.fields.iter().map(of_field).collect();
        if record.kind == Kind::Union { parts.concat() } else { together(&parts) }
    }

    fn value(&mut self, field: &Field, ty: &Type, c: &str, rust: &str) -> Vec<Filling> {
        let (model, width) = (self.model, field.width);
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        // The top bit is set, so that a lost sign or a short field shows.
        let bits = (self.seed.rotate_left(17) | 1 << 63) >> (64 - width.clamp(1, 64));
        let number = |signed: bool| i128::from(bits) - if signed { 1 << width } else { 0 };
        let (value, check) = match model.resolve(ty) {
            Type::Array(element, len) if matches!(**element, Type::Char { .. }) => {
                let text: String = ('a'..='z').cycle().skip(bits as usize).take(*len as usize).collect();
                (format!("{text:?}"), format!("{rust}.as_bytes() == b{text:?}"))
            }
            array @ (Type::Array(element, _) | Type::Flexible(element)) => {
                let len = if let Type::Array(_, len @ 1..) = array { *len } else { TAIL };
                let one = |at| self.value(field, element, &format!("{c}[{at}]"), &format!("{rust}.get({at}).unwrap()"));
                return together(&(0..len).map(one).collect::<Vec<_>>());
            }
            Type::Named(name) => match &model.types()[name] {
                own if own.kind != Kind::Enum => return self.record(own, c, rust),
                own => {
                    let repr = format!("{}{}", if own.signed { 'i' } else { 'u' }, own.bits);
                    (format!("{bits}ULL"), format!("{repr}::from({rust}) == {}", number(own.signed)))
                }
            },
            Type::Int { signed, .. } | Type::Char { signed } => {
                let value = if field.endian.is_some() {
                    format!("__builtin_bswap{width}({bits}ULL)")
                } else {
                    format!("{bits}ULL")
                };
                (value, format!("{rust}.number() == {}", number(*signed)))
            }
            Type::Pointer { .. } => (format!("(void *){bits}UL"), format!("{rust}.number() == {bits}")),
            Type::Bool => ("1".into(), rust.into()),
            Type::Float(_) => (format!("-{}.25", bits % 1000), format!("{rust} == -{}.25", bits % 1000)),
            other => panic!("no value for `{other}`"),
        };
        vec![vec![(format!("{c} = {value}"), check)]]
    }
}

/// Linux's `__reserved_1` beside `reserved_1` would need a number; none of these types has such a pair.
fn accessor(record: &Definition, name: &str) -> String {
    let snake = name.to_snake_case();
    assert_eq!(record.fields.iter().filter(|field| field.name.to_snake_case() == snake).count(), 1);
    snake
}

fn together(parts: &[Vec<Filling>]) -> Vec<Filling> {
    let filling = |index: usize| parts.iter().flat_map(|part| part[index % part.len()].clone()).collect();
    (0..parts.iter().map(Vec::len).max().unwrap_or(1)).map(filling).collect()
}

const PRELUDE: &str = "
use layout_core::{Address, Overlay};
trait Number { fn number(&self) -> i128; }
macro_rules! numbers { ($($ty:ty)*) => { $(impl Number for $ty { fn number(&self) -> i128 { *self as i128 } })* } }
numbers!(u8 u16 u32 u64 usize i8 i16 i32 i64);
impl<T> Number for Address<T> { fn number(&self) -> i128 { self.get() as i128 } }
";

/// Imports the header as `module`, and returns Rust statements that check what C stored.
fn checks(folder: &Folder, cc: &str, header: &Path, module: &str, types: &[&str]) -> String {
    let import = types.iter().fold(Header::new().compiler(cc), |import, name| import.only(*name));
    import.read(header).unwrap().write(folder.path(&format!("{module}.rs"))).unwrap();
    let model = Model::from_header(header, &compiler_named(cc)).unwrap();
    let (mut filler, mut source, mut objects) = (Filler { model: &model, seed: 1 }, String::new(), Vec::new());
    for name in types {
        let record = &model.types()[*name];
        for filling in filler.record(record, "", "view") {
            let (values, checks): (Vec<_>, Vec<_>) = filling.into_iter().unzip();
            let (at, values) = (objects.len(), values.join(", "));
            writeln!(
                source,
                "{} {name} o{at} __attribute__((section(\".o{at}\"))) = {{ {values} }};",
                if record.kind == Kind::Union { "union" } else { "struct" }
            )
            .unwrap();
            objects.push((name, record, checks));
        }
    }
    folder.write("fill.c", format!("#include {header:?}\n{source}"));
    folder.tool(&format!("{cc} -w -c fill.c -o fill.o"));
    let (file, mut rust) = (std::fs::read(folder.path("fill.o")).unwrap(), String::new());
    let file = object::File::parse(&*file).unwrap();
    for (at, (name, record, checks)) in objects.into_iter().enumerate() {
        let bytes = file.section_by_name(&format!(".o{at}")).unwrap().data().unwrap();
        let last = record.fields.last().unwrap();
        let bytes = &bytes[..if last.span == 0 { (last.bit + TAIL * last.width) / 8 } else { record.size() } as usize];
        writeln!(rust, "let view = {module}::{}::view(&{bytes:?}).unwrap();", name.to_upper_camel_case()).unwrap();
        checks.iter().for_each(|check| writeln!(rust, "assert!({check}); checked += 1;").unwrap());
    }
    rust
}

/// Runs the folder's `main.rs`, which must compile without a warning, and returns what it prints.
fn cargo_run(folder: &Folder, name: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let package = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n[[bin]]\nname = {name:?}\npath = \"main.rs\""
    );
    folder
        .write("Cargo.toml", format!("{package}\n[dependencies]\nlayout-core.path = {:?}\n", root.join("layout-core")));
    std::fs::copy(root.join("Cargo.lock"), folder.path("Cargo.lock")).unwrap();
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let ran = run(folder.command(env!("CARGO")).args(["run", "--quiet", "--offline", "--target-dir"]).arg(target));
    assert!(ran.code == 0 && ran.err.is_empty(), "{}", ran.err);
    ran.out
}

fn rust_reads_what_c_stores(name: &str, cc: &str) {
    let folder = Folder::new();
    let (mut modules, mut body) = (String::new(), String::new());
    let linux =
        LINUX.iter().map(|(module, types)| (PathBuf::from(format!("/usr/include/linux/{module}.h")), *module, *types));
    for (header, module, types) in linux.chain([(data("board.h"), "board", BOARD)]) {
        body += &checks(&folder, cc, &header, module, types);
        writeln!(modules, "#[allow(dead_code)] mod {module};").unwrap();
    }
    folder.write(
        "main.rs",
        format!("{PRELUDE}{modules}fn main() {{ let mut checked = 0;\n{body}print!(\"{{checked}}\"); }}"),
    );
    let checked = cargo_run(&folder, name);
    assert!(checked.parse::<u32>().unwrap() > 500, "only {checked} values were checked");
}

#[test]
#[ignore = "needs gcc and linux-libc-dev"]
fn on_the_host() {
    rust_reads_what_c_stores("filled-host", "gcc");
}

/// This compiler has no C library here, and borrows the headers of one for 32-bit little-endian machines.
#[test]
#[ignore = "needs arm-none-eabi-gcc, gcc and linux-libc-dev"]
fn on_arm() {
    let machine = Folder::new().tool("gcc -print-multiarch");
    let headers = format!("-idirafter /usr/include -idirafter /usr/include/{}", machine.trim());
    rust_reads_what_c_stores("filled-arm", &format!("arm-none-eabi-gcc -mcpu=cortex-m4 -ffreestanding {headers}"));
}

#[test]
#[ignore = "needs powerpc-linux-gnu-gcc and its C library"]
fn on_powerpc() {
    rust_reads_what_c_stores("filled-powerpc", "powerpc-linux-gnu-gcc");
}

#[test]
#[ignore = "needs g++"]
fn classes_from_an_object_file() {
    let folder = Folder::new();
    let classes = "struct Base { Base(); int a; char b; };
        struct Tucked : Base { char c; bool wide : 2; } *tucked;
        struct Virtual : Base { int a; virtual void f(); };
        void Virtual::f() {}
        Base::Base() {}";
    folder.write("classes.cpp", classes);
    folder.tool("g++ -g -c classes.cpp");
    let ran = folder.overlay(&["import", "classes.o", "-o", "classes.rs"]);
    assert!(ran.code == 0 && ran.err.contains("Tucked.wide: a `bool` cannot have 2 bits"), "{}", ran.err);
    let main = r#"#[allow(dead_code)] mod classes;
        fn main() { print!("{:?}", classes::TuckedView::new().with_b(1).with_c(2).with_wide(3).as_bytes()); }"#;
    folder.write("main.rs", main);
    // The Itanium ABI puts members in the tail padding of a base class that has a constructor.
    assert_eq!(cargo_run(&folder, "classes"), "[0, 0, 0, 0, 1, 2, 3, 0]");
}
