//! Reads the expressions of a layout.

use layout_core::layout::{self as core, Layout};

use crate::error::{Error, Result};
use crate::model::Expr;

pub(super) fn unknown(what: &dyn std::fmt::Debug) -> Error {
    Error::new(format!("this version of layout-tools does not know `{what:?}`; update it to match layout-core"))
}

pub(super) fn one_line(source: &str) -> String {
    source.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn expr(record: &Layout, source: &core::Expr) -> Result<Expr> {
    let part = |part| expr(record, part);
    Ok(match *source {
        core::Expr::Number(number) => Expr::Number(number),
        core::Expr::Const(value) => value().map_or_else(|| Expr::Opaque(Expr::OUT_OF_RANGE.into()), Expr::Number),
        core::Expr::Field(path) => Expr::Field(path.to_owned()),
        core::Expr::Binary(left, operator, right) if Expr::symbol(operator).is_some() => {
            let side = |side, other| match (side, other) {
                // In the model, bytes that are compared as they stand are a string, so say that these are a number.
                (&core::Expr::Field(path), &core::Expr::Number(_))
                    if Expr::compares(operator) && may_count_backwards(record, path) =>
                {
                    Ok(Expr::Binary(part(side)?.into(), core::Operator::Add, Expr::Number(0).into()))
                }
                _ => part(side),
            };
            Expr::Binary(side(left, right)?.into(), operator, side(right, left)?.into())
        }
        core::Expr::If(condition, then, otherwise) => {
            Expr::If([part(condition)?, part(then)?, part(otherwise)?].into())
        }
        core::Expr::Opaque(text) => Expr::Opaque(one_line(text)),
        core::Expr::Given(path) => Expr::Given(path.to_owned()),
        core::Expr::Element(path) => Expr::Element(path.to_owned()),
        core::Expr::Remaining => Expr::Remaining,
        core::Expr::Position => Expr::Position,
        other => return Err(unknown(&other)),
    })
}

/// Whether the field is an array of bytes whose last may count most when it is a number.
fn may_count_backwards(record: &Layout, path: &str) -> bool {
    let found = record.find(path).filter(|found| found.endian == layout_core::Endian::Little);
    found.is_some_and(|found| matches!(found.ty, core::Type::Array { len: 2.., .. }))
}

/// A const's name and value, unless that is out of range.
pub(super) fn constant((name, value): &(&str, core::Expr)) -> Option<(String, i128)> {
    let core::Expr::Const(value) = value else { return None };
    Some((one_line(name), value()?))
}
