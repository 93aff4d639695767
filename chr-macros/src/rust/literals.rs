//! The literals in a constraint's argument. As in a head, `"tea"` stands for a `String` too.

use syn::spanned::Spanned;
use syn::{Block, Expr, Lit, Stmt, parse_quote_spanned};

use super::forms::last_name;
use super::is_variable_name;
use super::macros::change_items;

/// Converts the literals that end up in the value of `expr`. An integer is converted only if it is
/// the whole value and that `may_be_term`.
pub(super) fn convert(expr: &mut Expr, may_be_term: bool) {
    let span = expr.span();
    let each =
        |parts: &mut dyn Iterator<Item = &mut Expr>| parts.for_each(|part| convert(part, false));
    match expr {
        Expr::Lit(it) if matches!(it.lit, Lit::Str(_)) => {
            *expr = parse_quote_spanned!(span=> __rt::text(#it));
        }
        Expr::Lit(it) if may_be_term && matches!(it.lit, Lit::Int(_)) => {
            *expr = parse_quote_spanned!(span=> __rt::number(#it));
        }
        Expr::Paren(it) => convert(&mut it.expr, may_be_term),
        Expr::Group(it) => convert(&mut it.expr, may_be_term),
        Expr::Tuple(it) => each(&mut it.elems.iter_mut()),
        Expr::Array(it) => each(&mut it.elems.iter_mut()),
        Expr::Struct(it) => each(&mut it.fields.iter_mut().map(|field| &mut field.expr)),
        Expr::Call(it) if is_constructor(&it.func) => each(&mut it.args.iter_mut()),
        Expr::Match(it) => each(&mut it.arms.iter_mut().map(|arm| &mut *arm.body)),
        Expr::Block(it) => convert_last(&mut it.block),
        Expr::If(it) => {
            convert_last(&mut it.then_branch);
            each(
                &mut it
                    .else_branch
                    .iter_mut()
                    .map(|(_, otherwise)| &mut **otherwise),
            );
        }
        Expr::Macro(it) if it.mac.path.is_ident("vec") => {
            change_items(&mut it.mac, |item| convert(item, false));
        }
        _ => {}
    }
}

fn is_constructor(function: &Expr) -> bool {
    last_name(function).is_some_and(|name| !is_variable_name(name))
}

fn convert_last(block: &mut Block) {
    if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
        convert(last, false);
    }
}
