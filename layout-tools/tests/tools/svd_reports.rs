//! An SVD file as the input of the reports.

use layout_core::{Layout, Overlay};
use layout_tools::Model;
use layout_tools::model::{Definition, Type};

use crate::import_svd::device;
use crate::import_svd_mess::messy;
use crate::support::{Folder, data, model};

const DEVICE: &str = include_str!("../data/device.svd");

/// A type and all that it holds, without the types' names.
fn spelled(model: &Model, definition: &Definition) -> String {
    let (mut own, mut inner) = (definition.clone(), String::new());
    for field in &mut own.fields {
        let element = if let Type::Array(element, _) = &mut field.ty { element } else { &mut field.ty };
        if let Some(named) = model.named(element) {
            inner += &spelled(model, named);
            *element = Type::Unit;
        }
    }
    format!("{own:#?}\n{inner}")
}

#[test]
fn the_model_is_that_of_the_compiled_import() {
    let files: [(&str, &[&Layout]); 2] = [
        ("device.svd", &[device::uart0::Uart0::LAYOUT, device::dma0::Dma0::LAYOUT]),
        ("messy.svd", &[messy::fields::Fields::LAYOUT, messy::names::Names::LAYOUT, messy::places::Places::LAYOUT]),
    ];
    for (file, layouts) in files {
        let read = Model::from_svd(&std::fs::read(data(file)).unwrap()).unwrap();
        assert_eq!(Model::from_lock(&read.to_lock()).unwrap().to_lock(), read.to_lock());
        for layout in layouts {
            let compiled = model(&[layout]);
            let [ours, theirs] = [&read, &compiled].map(|model| spelled(model, &model.types()[layout.name]));
            let first = ours.lines().zip(theirs.lines()).find(|(a, b)| a != b);
            assert!(ours == theirs, "{}: {first:?}", layout.name);
        }
    }
}

#[test]
fn a_peripheral_is_shown_and_drawn_by_the_files_name_for_it() {
    let folder = Folder::new();
    folder.write("chip.svd.patched", DEVICE);
    for (args, text) in [
        (["show", "UART1"], "0x04              4  ctrl: Uart0::Ctrl"),
        (["show", "addresses"], "1073750016  UART1 (0x40002000)"),
        (["diagram", "UART0::CTRL"], "div"),
        (["diagram", "DMA1"], "0x10 link"),
    ] {
        let ran = folder.overlay(&[args[0], "chip.svd.patched", "--type", args[1]]);
        assert!(ran.code == 0 && ran.err.is_empty() && ran.out.contains(text), "{}{}", ran.out, ran.err);
    }
    let ran = folder.overlay(&["show", data("messy.svd").to_str().unwrap(), "--type", "PLACES"]);
    assert!(ran.err.contains("PLACES.ASKEW: is 32 bits wide") && !ran.err.contains("FIELDS"), "{}", ran.err);
    folder.write("bad.svd", "<html/>");
    assert!(folder.overlay(&["show", "bad.svd"]).err.contains("bad.svd: this is not an SVD file"));
}

#[test]
fn a_vendors_update_is_compared_with_the_file_or_its_lock() {
    let folder = Folder::new();
    folder.write("old.svd", DEVICE);
    assert_eq!(folder.overlay(&["lock", "old.svd", "-o", "old.lock"]).code, 0);
    assert_eq!(folder.overlay(&["diff", "old.lock", "old.svd", "--exact"]).code, 0);
    for (was, now, change) in [
        ("0x40002000", "0x40003000", "UART1: was 1073750016 (0x40002000), now 1073754112 (0x40003000)"),
        ("<value>6</value></interrupt>", "<value>7</value></interrupt>", "UART1: was 6, now 7"),
        ("oneToClear", "zeroToClear", "access was w1c, now w0c"),
    ] {
        assert!(DEVICE.contains(was), "{was}");
        folder.write("new.svd", DEVICE.replace(was, now));
        for old in ["old.svd", "old.lock"] {
            let ran = folder.overlay(&["diff", old, "new.svd"]);
            assert!(ran.code == 1 && ran.out.contains(change), "{}{}", ran.out, ran.err);
        }
    }
}
