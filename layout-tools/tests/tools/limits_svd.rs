//! SVD files past the limits on size and depth, and small ones that expand without bound.

use layout_tools::import::{Import, Svd};

const REGISTER: &str = "<register><name>R</name><addressOffset>0</addressOffset></register>";

fn device(head: &str, members: &str) -> String {
    format!(
        "<device><name>D</name><peripherals><peripheral>{head}<baseAddress>0</baseAddress>\
         <registers>{members}</registers></peripheral></peripherals></device>"
    )
}

fn import(members: &str) -> layout_tools::Result<Import> {
    Svd::new().parse(device("<name>P</name>", members).as_bytes())
}

fn refusal(text: &str) -> String {
    Svd::new().parse(text.as_bytes()).unwrap_err().to_string()
}

fn cluster(name: &str, base: Option<&str>, inside: &str) -> String {
    let base = base.map(|base| format!(" derivedFrom=\"{base}\"")).unwrap_or_default();
    format!("<cluster{base}><name>{name}</name><addressOffset>0</addressOffset>{inside}</cluster>")
}

fn dim(count: u64, step: u64) -> String {
    format!("<dim>{count}</dim><dimIncrement>{step}</dimIncrement>")
}

/// Clusters `C0` to `C{last}`, each of which holds `copies` of the one before.
fn derived_clusters(last: usize, copies: usize) -> String {
    let level = |n: usize| {
        let inside = (0..copies).map(|copy| cluster(&format!("I{copy}"), Some(&format!("P.C{}", n - 1)), ""));
        cluster(&format!("C{n}"), None, &inside.collect::<String>())
    };
    cluster("C0", None, REGISTER) + &(1..=last).map(level).collect::<String>()
}

#[track_caller]
fn assert_expands(head: &str, members: &str) {
    let text = device(head, members);
    let (message, limit) = (refusal(&text), 65_536 + text.len());
    assert!(message.contains(&format!("expands to more than {limit} parts")), "{message}");
}

#[test]
fn no_markup_hides_the_depth_of_the_elements() {
    for level in [r#"<a b="/>">"#, "<a><!--></a>-->", "<a><?x ></a>?>", "<a><![CDATA[></a>]]>"] {
        assert!(refusal(&level.repeat(100_000)).contains("nested more than 64 deep"), "{level}");
    }
    for start in [r#"<!DOCTYPE a SYSTEM "><!--">"#, r#"<!DOCTYPE a [<!ELEMENT a ">]>"#] {
        assert!(refusal(&(start.to_owned() + &"<a>".repeat(100_000))).contains("nested more than 64 deep"), "{start}");
    }
}

#[test]
fn a_document_type_is_read_but_an_entity_is_refused() {
    let text = device("<name>P</name><!-- <!ENTITY a 'b'> -->", REGISTER);
    assert!(Svd::new().parse(format!("<!DOCTYPE device [<!ELEMENT a ANY>]>{text}").as_bytes()).is_ok());
    assert!(refusal(&format!("<!DOCTYPE device [<!ENTITY a 'b'>]>{text}")).starts_with("it declares an XML entity"));
}

#[test]
fn a_name_has_at_most_1024_bytes() {
    let named = |len: usize| device(&format!("\n<name>{}</name>", "P".repeat(len)), REGISTER);
    assert!(Svd::new().parse(named(1024).as_bytes()).is_ok());
    assert_eq!(refusal(&named(1025)), "the <name> at line 2 has 1025 bytes, but a name has at most 1024");
}

#[test]
fn clusters_that_double_through_derivation_are_refused() {
    assert_expands("<name>P</name>", &derived_clusters(40, 2));
}

#[test]
fn lists_of_lists_are_refused() {
    // Misaligned clusters are written out.
    let nested = (0..4).fold(REGISTER.to_owned(), |inside, _| cluster("C%s", None, &(dim(4096, 1) + &inside)));
    assert_expands("<name>P</name>", &nested);
    assert_expands(&format!("<name>P%s</name>{}", dim(4096, 4096)), &REGISTER.repeat(100));
    let ranged = format!("<register><name>R%s</name>{}<dimIndex>1-4096</dimIndex></register>", dim(4096, 4));
    assert_expands("<name>P</name>", &ranged.repeat(1000));
}

#[test]
fn a_list_has_at_most_4096_elements_and_an_array_any_number_that_fits() {
    let register = |dim: String| format!("<register><name>R%s</name>{dim}<addressOffset>0</addressOffset></register>");
    let list = import(&register(dim(4096, 4) + "<dimIndex>1-4096</dimIndex>")).unwrap();
    assert!(list.source.contains("pub r4096: u32") && list.warnings.is_empty());
    assert!(import(&register(dim(1 << 26, 4))).unwrap().source.contains("pub r: [u32; 67108864]"));
    for (dim, warning) in [
        (dim(4097, 0), "is a list of 4097 elements, but 1 to 4096 are possible; left out"),
        (dim(u32::MAX.into(), 4), "but a block spans at most 0x1000_0000; left out"),
        (dim(2, 4) + "<dimIndex>0-4000000000</dimIndex>", "is too large; left out"),
    ] {
        let warnings = import(&register(dim)).unwrap().warnings;
        assert!(warnings.iter().any(|found| found.message.ends_with(warning)), "{warnings:?}");
    }
}

#[test]
fn clusters_nest_64_deep_through_derivation() {
    let is_cut = |last| {
        let warnings = import(&derived_clusters(last, 1)).unwrap().warnings;
        warnings.iter().any(|found| found.message == "is nested more than 64 deep through `derivedFrom`; left out")
    };
    assert_eq!((is_cut(63), is_cut(64)), (false, true));
}

#[test]
fn a_circle_of_derivations_ends_with_a_warning() {
    let circle = cluster("A", Some("B"), REGISTER) + &cluster("B", Some("A"), "");
    let within = cluster("Outer", None, &(cluster("Inner", Some("P.Outer"), "") + REGISTER));
    for (members, warning) in [(circle, "which derives from it in turn"), (within, "a cluster that holds it")] {
        let import = import(&members).unwrap();
        assert!(import.source.contains("pub r: u32"));
        assert!(import.warnings.iter().any(|found| found.message.contains(warning)), "{:?}", import.warnings);
    }
}
