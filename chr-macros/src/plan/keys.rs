//! What is known of a partner before it is found.

use proc_macro2::Span;
use syn::{Lit, Pat};

use super::{Descent, Inside, Known, Lookup, Method, Place, Sorting, Sought};
use crate::incidental::Incidental;
use crate::ir::{
    ArgPattern, Code, Guard, Head, Kind, Order, Pattern, Program, Rule, Term, VarId, VarSet,
};
use crate::rust::{Arithmetic, Form, Outcomes, selectors};

/// Each variable and constant of a pattern that has a place of its own.
fn parts(program: &Program, pattern: &Pattern) -> Vec<(Place, Known)> {
    let mut parts = Vec::new();
    let parameters = &program.constraints[&pattern.constraint].parameters;
    for (arg, (pattern, parameter)) in pattern.args.iter().zip(parameters).enumerate() {
        let mut add = |inside, span, known| {
            parts.push((
                Place {
                    arg,
                    inside,
                    written: Incidental(span),
                },
                known,
            ));
        };
        match pattern {
            ArgPattern::Term(term) => {
                term_parts(term, Vec::new(), &mut |path, known| {
                    add(Inside::Term(path), Span::call_site(), known);
                });
            }
            ArgPattern::Rust(rust) => {
                if let (Pat::Lit(it), Some(_)) = (&rust.pat, &parameter.primitive) {
                    add(
                        Inside::Value(Vec::new()),
                        it.lit.span(),
                        Known::Value(Arithmetic::Literal(it.lit.clone())),
                    );
                }
                for (position, (name, id)) in rust.names.iter().enumerate() {
                    if let Some((way, _)) = selectors(&rust.pat, position) {
                        add(
                            Inside::Value(way),
                            name.span(),
                            Known::Value(Arithmetic::Var(*id)),
                        );
                    }
                }
            }
        }
    }
    parts
}

/// Those that can be hashed.
fn key_parts(program: &Program, pattern: &Pattern) -> Vec<(Place, Known)> {
    let parameters = &program.constraints[&pattern.constraint].parameters;
    let mut parts = parts(program, pattern);
    parts.retain(|(place, _)| !parameters[place.arg].has_floats);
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
        Term::Leaf(None) | Term::Applied(..) => {}
        Term::Leaf(Some(id)) => found(path, Known::Value(Arithmetic::Var(*id))),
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

/// The order that a head asks for, unless its table's lists are in that order anyway.
pub fn sorting(program: &Program, head: &Head) -> Option<Sorting> {
    let place = |id| {
        let mut parts = parts(program, &head.pattern).into_iter();
        parts.find_map(|(place, known)| (known.variable() == Some(id)).then_some(place))
    };
    let constraint = &program.constraints[&head.pattern.constraint];
    match head.order? {
        // A binding moves a row to the end of its lists.
        Order::Oldest => {
            (constraint.has_terms() || constraint.may_nest()).then_some(Sorting::Oldest)
        }
        Order::Newest => Some(Sorting::Newest),
        Order::Min(id) => place(id).map(Sorting::Ascending),
        Order::Max(id) => place(id).map(Sorting::Descending),
    }
}

/// The places that the pattern alone makes known.
pub fn from_pattern(program: &Program, pattern: &Pattern, known: &VarSet) -> Vec<(Place, Known)> {
    let mut equal = key_parts(program, pattern);
    equal.retain(|(_, value)| value.variable().is_none_or(|id| known.contains(&id)));
    equal
}

/// The search for one pattern, with the variables that have values by then.
pub struct Join<'a> {
    pub program: &'a Program,
    pub rule: &'a Rule,
    pub pattern: &'a Pattern,
    pub known: &'a VarSet,
    /// What each match must pass.
    pub tests: Vec<&'a Code>,
}

impl<'a> Join<'a> {
    pub fn of_partner(
        program: &'a Program,
        rule: &'a Rule,
        head: usize,
        known: &'a VarSet,
    ) -> Self {
        let tests = rule.guard.iter().filter_map(|guard| match guard {
            Guard::Test(code) => Some(&**code),
            _ => None,
        });
        Self {
            program,
            rule,
            pattern: &rule.heads[head].pattern,
            known,
            tests: tests.collect(),
        }
    }

    /// Adds what the tests demand of the pattern's new variables.
    pub fn add_equations(&self, lookup: &mut Lookup) {
        for code in &self.tests {
            match &code.form {
                Form::Comparison(test) if test.outcomes == Outcomes::EQUAL => {
                    for (own, _, other) in test.both_ways() {
                        match (own, other) {
                            (Arithmetic::Var(own), Arithmetic::Var(other))
                                if self.rule.variable(*own).kind == Kind::Term =>
                            {
                                self.relate(*own, *other, true, lookup);
                            }
                            _ => lookup.equal.extend(
                                code.variables()
                                    .find_map(|id| self.solve_for(id, own, other)),
                            ),
                        }
                    }
                }
                Form::TermTest(terms) if terms.len() == 2 => {
                    self.relate(terms[0], terms[1], false, lookup);
                    self.relate(terms[1], terms[0], false, lookup);
                }
                _ => {}
            }
        }
        // In a fixed order, look-ups on the same places share an index.
        lookup.equal.sort_by(|a, b| a.0.cmp(&b.0));
        lookup.equal.dedup_by(|a, b| a.0 == b.0);
    }

    /// Where the pattern has `id`, if that is new.
    fn place(&self, id: VarId) -> Option<Place> {
        let mut parts = key_parts(self.program, self.pattern).into_iter();
        parts.find_map(|(place, known)| {
            (known.variable() == Some(id) && !self.known.contains(&id)).then_some(place)
        })
    }

    /// The list that `id` is a member of and true, or else `id` itself and false.
    fn source(&self, id: VarId) -> (VarId, bool) {
        let list = self.rule.guard.iter().find_map(|guard| match guard {
            Guard::Members { list, item, .. } if *item == Some(id) && !self.known.contains(&id) => {
                Some(*list)
            }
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
            lookup
                .equal
                .push((place, Known::Value(Arithmetic::Var(query))));
        } else if matches!(lookup.method, Method::List) {
            lookup.method = Method::Near {
                place,
                in_members,
                query,
                sought: if of_members {
                    Sought::UnifiableWithMember
                } else {
                    Sought::Unifiable
                },
            };
        }
    }

    /// Solves `own == other` for `id`, if that is a whole argument.
    fn solve_for(&self, id: VarId, own: &Arithmetic, other: &Arithmetic) -> Option<(Place, Known)> {
        let place = self
            .place(id)
            .filter(|place| place.inside == Inside::Value(Vec::new()))?;
        let ty = self.program.constraints[&self.pattern.constraint].parameters[place.arg]
            .primitive
            .as_deref()?;
        let value = self
            .is_known(other, ty)
            .then(|| self.solve(own, id, ty, other.clone()))??;
        Some((place, Known::Value(value)))
    }

    /// The value of `id` for which `sum` is `result`.
    fn solve(
        &self,
        sum: &Arithmetic,
        id: VarId,
        ty: &str,
        result: Arithmetic,
    ) -> Option<Arithmetic> {
        let Arithmetic::Operation(left, operator, right) = sum else {
            return matches!(sum, Arithmetic::Var(own) if *own == id).then_some(result);
        };
        let (result, [a, b]) = (Box::new(result), [left.clone(), right.clone()]);
        let (rest, result) = match (operator, self.is_known(left, ty), self.is_known(right, ty)) {
            _ if !is_integer(ty) => return None,
            ('+', false, true) => (left, Arithmetic::Operation(result, '-', b)),
            ('-', false, true) => (left, Arithmetic::Operation(result, '+', b)),
            ('+', true, false) => (right, Arithmetic::Operation(result, '-', a)),
            ('-', true, false) => (right, Arithmetic::Operation(a, '-', result)),
            _ => return None,
        };
        self.solve(rest, id, ty, result)
    }

    /// Whether `value` can be computed before the search, as a `ty`.
    pub fn is_known(&self, value: &Arithmetic, ty: &str) -> bool {
        is_computable(value, ty, &|id| {
            self.known.contains(&id) && self.rule.variable(id).primitive.as_deref() == Some(ty)
        })
    }
}

/// Whether `value` is a `ty` whose variables are all `usable`, with arithmetic only on integers.
pub fn is_computable(value: &Arithmetic, ty: &str, usable: &dyn Fn(VarId) -> bool) -> bool {
    match value {
        Arithmetic::Var(id) => usable(*id),
        Arithmetic::Literal(literal) => is_integer(ty) && matches!(literal, Lit::Int(_)),
        Arithmetic::Operation(a, _, b) => {
            is_integer(ty) && is_computable(a, ty, usable) && is_computable(b, ty, usable)
        }
    }
}

fn is_integer(primitive: &str) -> bool {
    primitive.starts_with(['i', 'u'])
}
