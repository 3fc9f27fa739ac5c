//! Two versions of a C header.

use layout_tools::{DiffOptions, Model, Verdict, diff};

use crate::support::{Folder, compiler_named};

fn read(header: &str) -> Model {
    Model::from_header(Folder::new().write("a.h", header), &compiler_named("gcc")).unwrap()
}

fn verdict(old: &str, new: &str) -> Verdict {
    let [old, new] = [old, new].map(|header| read(&format!("struct anchor {{ int a; }};\n{header}\n")));
    diff(&old, &new, &DiffOptions::default()).unwrap().verdict()
}

#[test]
#[ignore = "needs gcc"]
fn an_anonymous_enum_is_found_by_any_of_its_values() {
    let old = "enum { A = 1, B = 2 };";
    assert_eq!(verdict(old, "enum { NONE, A = 5, B = 6 };"), Verdict::Breaking);
    assert_eq!(verdict(old, "enum { NONE, A, B };"), Verdict::Compatible);
    assert_eq!(verdict(old, ""), Verdict::Breaking);
    assert_eq!(verdict("", old), Verdict::Compatible);
}

#[test]
#[ignore = "needs gcc"]
fn a_bitfield_has_the_sign_of_its_enum_or_char() {
    let field = "struct s { enum e x : 2; };";
    assert_eq!(
        verdict(&format!("enum e {{ A, D = 3 }}; {field}"), &format!("enum e {{ A, D = 3, N = -1 }}; {field}")),
        Verdict::Breaking
    );
    assert_eq!(verdict("struct s { int x : 2; };", &format!("enum e {{ A }}; {field}")), Verdict::Breaking);
    assert_eq!(verdict("struct s { unsigned x : 2; };", &format!("enum e {{ A }}; {field}")), Verdict::Compatible);
    let plain = "struct s { char x : 3; };";
    let both = ["signed", "unsigned"].map(|sign| verdict(plain, &format!("struct s {{ {sign} char x : 3; }};")));
    let is_signed = std::ffi::c_char::MIN != 0;
    assert_eq!(both.map(|verdict| verdict == Verdict::Breaking), [!is_signed, is_signed]);
}

#[test]
#[ignore = "needs gcc"]
fn an_enum_may_become_an_integer_and_nothing_else() {
    assert_eq!(verdict("typedef enum { A } t;", "typedef unsigned t;"), Verdict::Compatible);
    assert_eq!(verdict("typedef enum { A } t;", "typedef float t;"), Verdict::Breaking);
}

#[test]
#[ignore = "needs gcc"]
fn types_after_a_line_directive_belong_to_the_header() {
    let header = |ty: &str| format!("#line 5 \"gen/made.in\"\nstruct g {{ {ty} a; }};");
    assert_eq!(verdict(&header("int"), &header("short")), Verdict::Breaking);
}

#[test]
#[ignore = "needs gcc"]
fn a_typedef_may_be_an_array_of_no_length() {
    let folder = Folder::new();
    folder.write("a.h", "typedef int open_t[]; struct s { int n; open_t all; };");
    for command in ["show", "export", "import"] {
        let ran = folder.overlay(&[command, "a.h", "--cc", "gcc"]);
        assert!(ran.code == 0 && ran.out.contains("all"), "{command}: {}{}", ran.out, ran.err);
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_elements_of_an_array_of_no_length_cannot_grow() {
    for len in ["", "0"] {
        let header = |fields: &str| format!("struct s {{ int c; struct {{ int {fields}; }} n[{len}]; }};");
        assert_eq!(verdict(&header("a"), &header("a, b")), Verdict::Breaking, "[{len}]");
    }
}
