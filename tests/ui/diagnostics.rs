//! One case for each compile error, in the folders here. `TRYBUILD=overwrite` rewrites what they expect.

#[test]
fn every_mistake_has_its_message() {
    trybuild::TestCases::new().compile_fail("*/*.rs");
}
