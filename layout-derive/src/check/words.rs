//! The rules for tagged unions in words.

use crate::errors::Errors;
use crate::model::{Fixed, Item, Kind, Placement, Role, Start};

pub fn check_tagged(item: &mut Item, errors: &mut Errors) {
    let is_union = matches!(item.kind, Kind::TaggedWord);
    for field in &mut item.fields {
        let name = &field.label;
        if is_union && field.has_own_order {
            let problem = format!(
                "`{name}` has a byte order, but `{}` has none; remove it, or give the enum an `endian`",
                item.label
            );
            errors.misplaced_at(field.ident.span(), &problem);
        }
        if field.is_tagged_word() && field.pieces() > 0 {
            let problem = format!(
                "`{name}` is a tagged union, which cannot be in pieces; let its variants span the gaps, and make the fields there aliases"
            );
            errors.misplaced_at(field.ident.span(), &problem);
            if let Role::Fixed(Fixed { placement, .. }) = &mut field.role {
                *placement = Placement::Start(Start::Next, None);
            }
        }
    }
}
