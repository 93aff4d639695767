//! What is known of a partner before it is found.

use proc_macro2::{Ident, Span};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Lit, Pat, parse_quote};

use super::{Descent, Inside, Known, Lookup, Near, Place, print, relations};
use crate::check::bound_names;
use crate::ir::{
    ArgPattern, Code, Guard, Kind, Pattern, Program, Rule, RustPattern, Term, VarId, VarSet,
};

/// Each variable and constant of a pattern that could be part of a key, with its place.
fn parts(program: &Program, pattern: &Pattern) -> Vec<(Place, Known)> {
    let mut parts = Vec::new();
    let parameters = &program.constraints[&pattern.constraint].parameters;
    for (arg, (pattern, parameter)) in pattern.args.iter().zip(parameters).enumerate() {
        match pattern {
            ArgPattern::Term(term) => term_parts(term, Vec::new(), &mut |path, known| {
                parts.push((
                    Place {
                        arg,
                        inside: Inside::Term(path),
                        span: Span::call_site(),
                    },
                    known,
                ));
            }),
            ArgPattern::Rust(_) if parameter.has_floats => {}
            ArgPattern::Rust(RustPattern {
                pat: Pat::Lit(literal),
                ..
            }) if parameter.primitive.is_some() => {
                parts.push((
                    Place {
                        arg,
                        inside: Inside::Value,
                        span: literal.span(),
                    },
                    Known::Literal(literal.lit.clone()),
                ));
            }
            ArgPattern::Rust(rust) => parts.extend(rust.names.iter().enumerate().filter_map(
                |(position, (name, id))| {
                    let inside = if rust.as_plain().is_some() {
                        Inside::Value
                    } else {
                        Inside::Pattern(Box::new(keep_only(&rust.pat, position)?))
                    };
                    Some((
                        Place {
                            arg,
                            inside,
                            span: name.span(),
                        },
                        Known::Var(*id),
                    ))
                },
            )),
        }
    }
    parts
}

fn term_parts(
    term: &Term<Option<VarId>>,
    mut path: Vec<Descent>,
    found: &mut impl FnMut(Vec<Descent>, Known),
) {
    let below = |path: &[Descent], functor, arity, child| {
        [
            path,
            &[Descent {
                functor,
                arity,
                child,
            }],
        ]
        .concat()
    };
    match term {
        Term::Leaf(None) => {}
        Term::Leaf(Some(id)) => found(path, Known::Var(*id)),
        Term::Int(value) => found(path, Known::Int(*value)),
        Term::Symbol(text) => found(path, Known::Symbol(text.clone())),
        Term::Compound(name, args) => {
            for (child, arg) in args.iter().enumerate() {
                term_parts(
                    arg,
                    below(&path, Some(name.clone()), args.len(), child),
                    found,
                );
            }
        }
        Term::List(items, tail) => {
            for item in items {
                term_parts(item, below(&path, None, 2, 0), found);
                path = below(&path, None, 2, 1);
            }
            match tail {
                Some(tail) => term_parts(tail, path, found),
                None => found(path, Known::Nil),
            }
        }
    }
}

/// `pattern` with its name at `position` called `__key`, and `_` for all that does not lead to
/// it. `None` if that name is among alternatives.
fn keep_only(pattern: &Pat, position: usize) -> Option<Pat> {
    struct Prune {
        before: Option<usize>,
        is_found: bool,
    }

    impl VisitMut for Prune {
        fn visit_pat_mut(&mut self, pattern: &mut Pat) {
            let (own, is_opaque) = (
                bound_names(pattern).len(),
                matches!(pattern, Pat::Or(_) | Pat::Ident(_)),
            );
            match (&mut *pattern, self.before) {
                (Pat::Rest(_), _) => {}
                (Pat::Ident(name), _)
                    if name
                        .subpat
                        .as_ref()
                        .is_some_and(|(_, inner)| matches!(**inner, Pat::Rest(_))) =>
                {
                    self.before = self.before.and_then(|before| before.checked_sub(1));
                    *pattern = parse_quote!(..);
                }
                (Pat::Ident(name), Some(0)) if own > 0 => {
                    (name.ident, name.subpat) = (Ident::new("__key", Span::call_site()), None);
                    (self.before, self.is_found) = (None, true);
                }
                (_, Some(before)) if before < own && !is_opaque => {
                    visit_mut::visit_pat_mut(self, pattern);
                }
                _ => {
                    self.before = self.before.and_then(|before| before.checked_sub(own));
                    *pattern = parse_quote!(_);
                }
            }
        }

        fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
            field.colon_token = Some(syn::token::Colon::default());
            self.visit_pat_mut(&mut field.pat);
        }
    }

    let (mut pattern, mut prune) = (
        pattern.clone(),
        Prune {
            before: Some(position),
            is_found: false,
        },
    );
    prune.visit_pat_mut(&mut pattern);
    prune.is_found.then_some(pattern)
}

/// The look-up that the pattern alone allows.
pub fn from_pattern(program: &Program, pattern: &Pattern, known: &VarSet) -> Lookup {
    let mut equal = parts(program, pattern);
    equal.retain(|(_, value)| !matches!(value, Known::Var(id) if !known.contains(id)));
    Lookup { equal, near: None }
}

/// Adds what the guard demands of the pattern's new variables.
pub fn add_from_guard(
    program: &Program,
    rule: &Rule,
    pattern: &Pattern,
    known: &VarSet,
    lookup: &mut Lookup,
) {
    let unknown = parts(program, pattern)
        .into_iter()
        .filter_map(|(place, value)| match value {
            Known::Var(id) if !known.contains(&id) => Some((id, place)),
            _ => None,
        });
    let join = Join {
        program,
        rule,
        known,
        unknown: unknown.collect(),
    };
    for guard in &rule.guard {
        let Guard::Test(code) = guard else { continue };
        match &code.expr {
            Expr::Binary(test) if matches!(test.op, BinOp::Eq(_)) => {
                for (own, other) in [(&test.left, &test.right), (&test.right, &test.left)] {
                    match code.variable(own, rule).zip(code.variable(other, rule)) {
                        Some((own, other)) if rule.variable(own).kind == Kind::Term => {
                            join.relate(own, other, true, lookup);
                        }
                        _ => lookup.equal.extend(join.solve_equation(code, own, other)),
                    }
                }
            }
            test => {
                if let Some(&[a, b]) = relations::term_test(rule, code, test).as_deref() {
                    join.relate(a, b, false, lookup);
                    join.relate(b, a, false, lookup);
                }
            }
        }
    }
    // In a fixed order, look-ups on the same places share an index.
    lookup
        .equal
        .sort_by_cached_key(|(place, _)| (place.arg, print::place(place, "")));
    lookup
        .equal
        .dedup_by_key(|(place, _)| (place.arg, print::place(place, "")));
}

struct Join<'a> {
    program: &'a Program,
    rule: &'a Rule,
    known: &'a VarSet,
    unknown: Vec<(VarId, Place)>,
}

impl Join<'_> {
    fn place(&self, id: VarId) -> Option<Place> {
        self.unknown
            .iter()
            .find(|(own, _)| *own == id)
            .map(|(_, place)| place.clone())
    }

    /// The list that `id` is a member of and true, or else `id` itself and false.
    fn source(&self, id: VarId) -> (VarId, bool) {
        let list = self.rule.guard.iter().find_map(|guard| match guard {
            Guard::Members { list, item, .. } if *item == Some(id) => Some(*list),
            _ => None,
        });
        (list.unwrap_or(id), list.is_some())
    }

    fn relate(&self, own: VarId, other: VarId, is_equality: bool, lookup: &mut Lookup) {
        let ((own, in_members), (query, of_members)) = (self.source(own), self.source(other));
        let is_usable = self.known.contains(&query) && self.rule.variable(query).kind == Kind::Term;
        let Some(place) = self.place(own).filter(|_| is_usable) else {
            return;
        };
        if is_equality && !in_members && !of_members {
            lookup.equal.push((place, Known::Var(query)));
        } else if lookup.near.is_none() {
            lookup.near = Some(Near {
                place,
                in_members,
                query,
                of_members,
            });
        }
    }

    /// The type of a variable that is a whole argument, if that is known to hash.
    fn primitive(&self, id: VarId) -> Option<&str> {
        self.rule.heads.iter().find_map(|head| {
            let arg = head
                .pattern
                .args
                .iter()
                .position(|arg| arg.as_plain() == Some(Some(id)))?;
            self.program.constraints[&head.pattern.constraint].parameters[arg]
                .primitive
                .as_deref()
        })
    }

    /// Solves `own == other` for an unknown variable in `own`.
    fn solve_equation(&self, code: &Code, own: &Expr, other: &Expr) -> Option<(Place, Known)> {
        code.mentions.iter().find_map(|id| {
            let place = self
                .place(*id)
                .filter(|place| matches!(place.inside, Inside::Value))?;
            let ty = self.primitive(*id)?;
            Some((
                place,
                self.solve(code, own, *id, ty, self.value(code, other, ty)?)?,
            ))
        })
    }

    /// The value of `id` for which `expr` is `result`.
    fn solve(&self, code: &Code, expr: &Expr, id: VarId, ty: &str, result: Known) -> Option<Known> {
        let operation = |a, operator, b| Known::Operation(Box::new(a), operator, Box::new(b));
        match expr {
            Expr::Paren(inner) => self.solve(code, &inner.expr, id, ty, result),
            Expr::Binary(sum) if is_integer(ty) => match (
                operator(sum.op)?,
                self.value(code, &sum.left, ty),
                self.value(code, &sum.right, ty),
            ) {
                ('+', None, Some(right)) => {
                    self.solve(code, &sum.left, id, ty, operation(result, '-', right))
                }
                ('-', None, Some(right)) => {
                    self.solve(code, &sum.left, id, ty, operation(result, '+', right))
                }
                ('+', Some(left), None) => {
                    self.solve(code, &sum.right, id, ty, operation(result, '-', left))
                }
                ('-', Some(left), None) => {
                    self.solve(code, &sum.right, id, ty, operation(left, '-', result))
                }
                _ => None,
            },
            _ => (code.variable(expr, self.rule) == Some(id)).then_some(result),
        }
    }

    fn value(&self, code: &Code, expr: &Expr, ty: &str) -> Option<Known> {
        match expr {
            Expr::Paren(inner) => self.value(code, &inner.expr, ty),
            Expr::Lit(literal) if is_integer(ty) && matches!(literal.lit, Lit::Int(_)) => {
                Some(Known::Literal(literal.lit.clone()))
            }
            Expr::Binary(both) if is_integer(ty) => {
                let (left, right) = (
                    self.value(code, &both.left, ty)?,
                    self.value(code, &both.right, ty)?,
                );
                Some(Known::Operation(
                    Box::new(left),
                    operator(both.op)?,
                    Box::new(right),
                ))
            }
            _ => code
                .variable(expr, self.rule)
                .filter(|id| self.known.contains(id) && self.primitive(*id) == Some(ty))
                .map(Known::Var),
        }
    }
}

fn is_integer(primitive: &str) -> bool {
    primitive.starts_with(['i', 'u'])
}

fn operator(operator: BinOp) -> Option<char> {
    Some(match operator {
        BinOp::Add(_) => '+',
        BinOp::Sub(_) => '-',
        BinOp::Mul(_) => '*',
        BinOp::Div(_) => '/',
        BinOp::Rem(_) => '%',
        _ => return None,
    })
}
