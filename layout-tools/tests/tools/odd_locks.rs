//! Lock files that no reader would write. Each is refused, or every report copes with it.

use layout_tools::{DiagramOptions, Model, diagram_text, export_c};
use serde_json::{Value, json};

use crate::limits::{holder, lock, read, with};

fn drawn(ty: Value, row_bits: Option<u64>) -> String {
    let mut options = DiagramOptions::default();
    options.row_bits = row_bits;
    diagram_text(&read(&[ty]), "T", &options).unwrap()
}

#[test]
fn a_variable_typedef_must_hold_its_type_too() {
    let narrow = json!({"name": "T", "kind": "typedef", "type": "u64", "size": 2, "variable": true});
    assert_eq!(
        Model::from_lock(&lock(&[narrow])).unwrap_err().to_string(),
        "`T` ends at bit 64, but its type has 16 bits"
    );
}

#[test]
fn a_field_that_reaches_past_its_span_is_drawn_as_far_as_that() {
    let field = json!({"name": "x", "type": "u64", "offset": 0, "bits": 64, "span": 16});
    let picture = drawn(with(holder("T", "record", 8, json!([field])), "variable", true), None);
    assert_eq!(picture.matches(" x ").count(), 1, "{picture}");
}

#[test]
fn a_flexible_array_at_the_end_of_a_word_is_drawn() {
    let field = json!({"name": "tail", "type": "[u8; _]", "bit": 16, "bits": 8});
    assert!(drawn(holder("T", "word", 2, json!([field])), Some(8)).contains("tail"));
}

#[test]
fn numbers_without_bits_get_no_accessors_and_no_columns() {
    let array = json!({"name": "x", "type": "[f0; 2]", "offset": 0, "stride": 8});
    assert!(!export_c(&read(&[holder("T", "record", 2, json!([array]))]), "a").unwrap().contains("get_x"));
    let register = json!({"name": "x", "type": "f0", "offset": 0});
    assert!(drawn(holder("T", "registers", 1, json!([register])), None).starts_with("T: registers"));
}

#[test]
fn an_anonymous_enum_with_a_structs_name_is_the_same_as_itself() {
    let lock = crate::support::lock_of(r#"{"name": "struct::a", "kind": "enum", "size": 4, "anonymous": true}"#);
    let model = Model::from_lock(&lock).unwrap();
    assert!(layout_tools::diff(&model, &model, &Default::default()).unwrap().types.is_empty());
}
