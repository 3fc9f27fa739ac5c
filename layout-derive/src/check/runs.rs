//! Works out which run holds each field.

use proc_macro2::TokenStream;

use crate::errors::Errors;
use crate::model::{Alias, FieldPath, Fixed, Item, Placement, Role};

/// A run ends with a variable field. Past the first, `align` starts one too, since it skips at run time,
/// and so does `align_to` on a field of fixed size.
pub fn assign(item: &mut Item, _: &mut Errors) {
    let (mut run, mut is_fresh) = (0, true);
    for field in &mut item.fields {
        if field.alias().is_some() {
            continue;
        }
        if !is_fresh && (run > 0 && field.is_aligned() || field.align_to().is_some() && !field.is_variable()) {
            run += 1;
        }
        (field.run, is_fresh) = (run, field.is_variable());
        run += usize::from(is_fresh);
    }
}

/// Makes each alias name a field that has a position of its own, and puts it in that field's run.
pub fn resolve_aliases(item: &mut Item, errors: &mut Errors) {
    for index in 0..item.fields.len() {
        let Some(Alias::Of(path, offsets, _)) = item.fields[index].alias() else { continue };
        let (span, mut path, mut offsets) = (path.span, path.clone(), offsets.clone());
        let problem = follow(item, index, &mut path, &mut offsets);
        let run = item.fields[path.index].run;
        let field = &mut item.fields[index];
        let Role::Fixed(Fixed { placement: Placement::Alias(alias), .. }) = &mut field.role else { continue };
        let Alias::Of(_, _, width) = alias else { continue };
        if let Some(problem) = problem {
            errors.misplaced_at(span, &problem);
            *alias = Alias::anywhere(width.take());
        } else {
            (*alias, field.run) = (Alias::Of(path, offsets, width.take()), run);
        }
    }
}

/// Moves `path` to the end of the chain of aliases that field `index` starts, or says why it cannot.
fn follow(item: &Item, index: usize, path: &mut FieldPath, offsets: &mut Vec<TokenStream>) -> Option<String> {
    let (name, mut steps) = (&item.fields[index].label, 0);
    loop {
        let target = &item.fields[path.index];
        match target.alias() {
            _ if item.is_word() && !offsets.is_empty() => {
                return Some("a word has no bytes to add; write `alias` alone beside a range of bits".to_owned());
            }
            _ if path.index == index || steps > item.fields.len() => {
                return Some(format!("`{name}` is an alias of itself in the end; name a field that takes room"));
            }
            Some(Alias::Of(..)) if !path.inner.is_empty() => {
                return Some(format!(
                    "`{name}` names a field inside another alias; name that alias, and add the offset"
                ));
            }
            Some(Alias::Of(next, more, _)) => {
                offsets.append(&mut more.clone());
                (*path, steps) = (next.clone(), steps + 1);
            }
            _ if target.variable().is_some() => {
                return Some(format!(
                    "`{name}` lies over a field of variable size, which may be too short; make that a record"
                ));
            }
            _ => return None,
        }
    }
}
