//! Debug information in which a type is missing, elsewhere, or larger than it is stated to be.

use layout_tools::OmissionKind::*;
use layout_tools::{Compiler, DiffOptions, Model, Style, Verdict, diff};

use crate::diff_omissions::{kinds, named};
use crate::support::{Folder, compiler_named, lock_of};

fn built(folder: &Folder, line: &str) -> Model {
    folder.tool(&format!("{line} -o built"));
    Model::read(folder.path("built"), &Compiler::default()).unwrap_or_else(|error| panic!("{line}: {error}"))
}

fn spans(model: &Model, name: &str) -> Vec<(u64, u64)> {
    model.types()[name].fields.iter().map(|field| (field.bit / 8, field.span / 8)).collect()
}

#[test]
#[ignore = "needs gcc and clang-19"]
fn a_class_with_virtual_functions_is_read_from_a_header() {
    let folder = Folder::new();
    folder.write("old.hpp", "struct Car { int wheels; virtual void go(); };");
    folder.write("new.hpp", "struct Car { long long key; int wheels; virtual void go(); };");
    for cc in ["gcc", "clang-19"] {
        let ran = folder.overlay(&["diff", "old.hpp", "new.hpp", "--cc", cc]);
        assert!(ran.code == 1 && ran.out.contains("wheels: moved from byte 8 to byte 16"), "{}{}", ran.out, ran.err);
    }
}

#[test]
#[ignore = "needs g++ and clang-19"]
fn a_declaration_is_not_taken_for_its_namesake() {
    let folder = Folder::new();
    let types = "namespace a { struct H { char c; }; } namespace b { struct H { long long x, y; virtual void f(); }; }\n\
                 struct F { a::H small; b::H large; b::H many[2]; };\n";
    let header = folder.write("f.hpp", types);
    folder.write("use.cpp", "#include \"f.hpp\"\nint get(F *f) { return f->small.c; }");
    folder.write("key.cpp", "#include \"f.hpp\"\nvoid b::H::f() {}");
    let whole = [(0, 1), (8, 24), (32, 48)];
    for cc in ["g++", "clang-19", "g++ -fdebug-types-section", "clang-19 -fdebug-types-section"] {
        assert_eq!(spans(&Model::from_header(&header, &compiler_named(cc)).unwrap(), "F"), whole, "{cc}");
        let linked = built(&folder, &format!("{cc} -g -shared -fPIC use.cpp key.cpp"));
        assert_eq!(spans(&linked, "F"), whole, "{cc}");
        let alone = built(&folder, &format!("{cc} -g -c use.cpp"));
        assert_eq!((spans(&alone, "F"), alone.warnings.len()), (vec![(0, 1), (8, 0), (32, 0)], 2), "{cc}");
        let found = diff(&alone, &linked, &DiffOptions::default()).unwrap();
        assert!(found.verdict() <= Verdict::Compatible, "{}", found.to_text(Style::Plain));
        assert!(
            [(Type, "b::H".into()), (Member, "F.many".into())].iter().all(|one| named(&found).contains(one)),
            "{cc}"
        );
    }
}

#[test]
#[ignore = "needs gcc and clang-19"]
fn a_unit_whose_types_are_elsewhere_is_refused_or_named() {
    let folder = Folder::new();
    folder.write("a.c", "struct a { int x; } a;");
    folder.write("b.c", "struct b { int y; } b; int get(void) { return b.y; }");
    for cc in ["gcc", "clang-19", "gcc -gdwarf-4"] {
        folder.tool(&format!("{cc} -g -gsplit-dwarf -fPIC -c b.c"));
        folder.tool(&format!("{cc} -g -shared -fPIC a.c b.o -o mixed.so"));
        let ran = folder.overlay(&["diff", "mixed.so", "mixed.so"]);
        assert!(ran.code == 2 && ran.err.contains("-gsplit-dwarf"), "{cc}: {}", ran.err);

        folder.tool(&format!("{cc} -g -flto -c b.c"));
        assert!(folder.overlay(&["show", "b.o"]).err.contains("link-time optimisation (LTO)"), "{cc}");

        folder.tool(&format!("{cc} -g1 -fPIC -c b.c"));
        let thin = built(&folder, &format!("{cc} -g -shared -fPIC a.c b.o"));
        let found = diff(&thin, &thin, &DiffOptions::default()).unwrap();
        assert_eq!(named(&found), [(Unit, "b.c".into())], "{cc}");
        assert_eq!(kinds(&found), [Unit, Alignment, UnusedTypes, Macros, Pointees]);
    }
    for line in ["gcc -g -flto -ffat-lto-objects -c b.c", "gcc -g -flto -shared -fPIC b.c"] {
        let model = built(&folder, line);
        assert_eq!(spans(&model, "b"), [(0, 4)]);
        assert_eq!(named(&diff(&model, &model, &DiffOptions::default()).unwrap()), []);
    }
}

#[test]
#[ignore = "needs rustc"]
fn the_tags_and_payloads_of_a_rust_enum_are_compared() {
    let folder = Folder::new();
    let read = |variants: &str| {
        let source =
            format!("#[repr(u8)] pub enum Msg {{ {variants} }} #[no_mangle] pub fn keep(m: Msg) -> Msg {{ m }}");
        folder.write("m.rs", source);
        built(&folder, "rustc -g --crate-type lib --emit obj m.rs").narrow(&["Msg"]).unwrap()
    };
    let old = read("Get(u8) = 1, Put(u16) = 200");
    assert_eq!(old.types()["Msg::tag"].values, [("Get".into(), 1), ("Put".into(), 200)]);
    let bytes = r#"{"name": "Msg", "kind": "record", "size": 4, "align": 2, "endian": "little",
        "fields": [{"name": "variants", "type": "opaque(4)", "offset": 0, "bits": 32}]}"#;
    let locked = Model::from_lock(&lock_of(bytes).replace("rust", "c")).unwrap();
    let found = diff(&locked, &old, &DiffOptions::default()).unwrap();
    assert_eq!((found.verdict(), named(&found)), (Verdict::Compatible, vec![(Member, "Msg.variants".into())]));
    for (new, verdict) in [
        ("Put(u16) = 200, Get(u8) = 1", Verdict::Same),
        ("Get(u8) = 1, Put(u16) = 200, End = 3", Verdict::Compatible),
        ("Get(u8) = 1, Put(u16) = 7", Verdict::Breaking),
        ("Get(i8) = 1, Put(u16) = 200", Verdict::Breaking),
    ] {
        let found = diff(&old, &read(new), &DiffOptions::default()).unwrap();
        assert_eq!(found.verdict(), verdict, "{}", found.to_text(Style::Plain));
    }
}

/// The compiler states each size itself, as the value of an enum.
#[test]
#[ignore = "needs gcc and clang-19"]
fn padded_vectors_and_atomics_have_the_compilers_sizes_on_every_target() {
    let folder = Folder::new();
    let targets = "x86_64 i686 aarch64 armv7a-none-eabi thumbv6m-none-eabi powerpc powerpc64 riscv32 s390x mips mips64 \
                   sparcv9 hexagon loongarch64 m68k msp430 avr bpf bpfeb lanai ve";
    let lines = targets.split_whitespace().map(|target| format!("clang-19 -w -target {target}"));
    for cc in lines.chain(["gcc".into()]) {
        let vector = (cc != "gcc").then_some("typedef float t0 __attribute__((ext_vector_type(3)));".to_owned());
        let atomics = [3, 5, 9, 17].map(|n| (n, format!("typedef _Atomic struct s{n} {{ char c[{n}]; }} t{n};")));
        let types: Vec<_> = vector.map(|text| (0, text)).into_iter().chain(atomics).collect();
        let source = types.iter().map(|(n, ty)| {
            format!("{ty} struct h{n} {{ t{n} all[2][2]; }} v{n}; enum e{n} {{ SIZE{n} = sizeof v{n}.all }} w{n};\n")
        });
        folder.write("p.c", source.collect::<String>());
        let model = built(&folder, &format!("{cc} -g -c p.c"));
        for (n, _) in types {
            let (holder, size) = (format!("h{n}"), model.types()[&format!("e{n}")].values[0].1 as u64);
            let is_unsure = !model.narrow(&[&holder]).unwrap().warnings.is_empty();
            let may_be_unsure = ["arm", "thumb", "mips", "lanai", " ve"].iter().any(|name| cc.contains(name)) && n != 0;
            assert!(if is_unsure { may_be_unsure } else { spans(&model, &holder) == [(0, size)] }, "{cc}: {holder}");
        }
    }
}

#[test]
#[ignore = "needs rustc"]
fn enums_that_nest_past_the_limit_keep_their_tags() {
    let folder = Folder::new();
    let levels = (1..=70).map(|n| format!("pub enum E{n} {{ Stop, More(u8, E{}) }}\n", n - 1)).collect::<String>();
    folder.write("m.rs", format!("pub struct E0(pub u8); {levels} #[no_mangle] pub fn keep(e: E70) -> E70 {{ e }}"));
    let model = built(&folder, "rustc -g --crate-type lib --emit obj m.rs");
    let found = diff(&model, &model, &DiffOptions::default()).unwrap();
    assert!((1..=70).all(|n| model.types().contains_key(&format!("E{n}::tag"))));
    assert!(named(&found).iter().any(|(kind, name)| *kind == Member && name.ends_with(".variants")));
}
