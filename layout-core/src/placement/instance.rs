//! The checks that only a description with parameters needs.
//!
//! Stable Rust cannot compute a size from a parameter, so a view's size is a sum of types: the fields whose size
//! is known, and then each other field's own bytes. These checks make sure that placement agrees with that sum.

use super::Plan;
use super::text::fail_build;

/// Reports a field that does not take the `room` that its type has added to the view.
#[track_caller]
pub const fn check_room(plan: &Plan, index: usize, room: usize) {
    let (field, layout) = (&plan.specs[index].field, &plan.rules.layout);
    if field.bit_span != room as u64 * 8 && !layout.facts.broken {
        fail_build!(
            "`{}` is {} bits wide, but its type depends on a parameter, and so takes {} bytes of `{}`; use a word or a record of whole bytes there",
            Text(field.name),
            Number(field.bit_span),
            Number(room as u64),
            Text(layout.name)
        );
    }
}

/// Reports a run whose fields leave other gaps than they do where the parameters add nothing.
#[track_caller]
pub const fn check_total(plan: &Plan, first: usize, room: usize) {
    let layout = &plan.rules.layout;
    if plan.run_size(first) != room && !layout.facts.broken {
        fail_build!(
            "`{}` needs {} bytes, but its view can only have {}, since its gaps depend on a parameter; declare the fields in the order of their bytes, and padding as a field",
            Text(layout.name),
            Number(plan.run_size(first) as u64),
            Number(room as u64)
        );
    }
}

/// Reports an array whose length, which is a parameter, decides how much padding `abi` adds.
#[track_caller]
pub const fn check_unpadded(plan: &Plan, index: usize) {
    let (spec, layout) = (&plan.specs[index], &plan.rules.layout);
    let element = spec.shape.width / 8;
    if element % layout.align as u64 != 0 {
        fail_build!(
            "the padding that `abi` adds after `{}` depends on a parameter, since its elements have {} bytes and `{}` is aligned to {}; remove `abi` or `repr(C)`, and declare padding as a field",
            Text(spec.field.name),
            Number(element),
            Text(layout.name),
            Number(layout.align as u64)
        );
    }
}
