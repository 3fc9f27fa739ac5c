//! defmt names a string by its symbol's address, so the test is linked with those at a fixed, low place.

fn main() {
    println!("cargo::rustc-link-arg=-no-pie");
    println!("cargo::rustc-link-arg=-T{}/strings.x", env!("CARGO_MANIFEST_DIR"));
}
