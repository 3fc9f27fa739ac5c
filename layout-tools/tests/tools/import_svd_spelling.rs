//! The numbers of an SVD file, and its byte order.

use layout_tools::import::Svd;

use crate::import_svd_derived::{body, field, fields, import, peripheral, register, warnings};

#[test]
fn every_spelling_of_a_number_that_the_schema_allows_is_read() {
    for (written, offset) in [
        ("0x1<!-- split -->0", "0x10"),
        ("<!-- first -->1<?note?>6", "0x10"),
        ("0x<![CDATA[1]]>0", "0x10"),
        ("+0x20", "0x20"),
        (" +#100 ", "0x04"),
        ("2k", "0x800"),
        ("+0x1<!---->0K", "0x4000"),
        ("1M", "0x10_0000"),
    ] {
        let import = import(Svd::new(), "", &[peripheral("", "P", "", &[register("", "R<!-- x -->X", written, "")])]);
        assert_eq!((body(&import, "P"), warnings(&import)), (format!("(at = {offset}) rx: u32,"), vec![]), "{written}");
    }
    for (written, base) in [("1g", "0x4000_0000"), ("2T", "0x200_0000_0000")] {
        let text = peripheral("", "P", "", &[]).replace(">0<", &format!(">{written}<"));
        assert!(import(Svd::new(), "", &[text]).source.contains(&format!("BASE: usize = {base};")), "{written}");
    }
    let huge = import(Svd::new(), "", &[peripheral("", "P", "", &[register("", "R", "99999999t", "")])]);
    assert_eq!(warnings(&huge), ["P.R: its <addressOffset> `99999999t` is no number; left out"]);
}

/// The low half of a big-endian word at 2 is at 4, and the low byte of one at 9 is at 12.
#[test]
fn a_narrowed_register_is_where_its_low_bits_are() {
    let low = fields(&[field("", "ALL", "7:0", "")]);
    let members = [register("", "HALF", "2", &low), register("", "BYTE", "9", &low)];
    for (endian, half, byte, remark) in [
        ("little", "0x02", "0x09", "which hold its fields"),
        ("big", "0x04", "0x0C", "at offset 0x04, since the device is big-endian"),
        ("selectable", "0x02", "0x09", "only if the device runs little-endian"),
    ] {
        let import =
            import(Svd::new(), &format!("<cpu><endian>{endian}</endian></cpu>"), &[peripheral("", "P", "", &members)]);
        assert_eq!(body(&import, "P"), format!("(at = {half}) half: Half, (at = {byte}) byte: u8,"));
        assert!(warnings(&import).iter().any(|text| text.starts_with("P.HALF") && text.ends_with(remark)), "{endian}");
    }
}
