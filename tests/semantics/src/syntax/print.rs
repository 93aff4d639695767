//! A program as `chr!` source.

use std::fmt;
use std::ops::Range;

use super::{
    Atom, CONS, Comparison, Expr, Goal, Guard, Head, INTS, Items, KEYED, NIL, PAIR, Program, TERMS,
    Type,
};

fn commas<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join(", ")
}

fn rust(expr: &Expr) -> String {
    let operand = |expr: &Expr| match expr {
        Expr::Arithmetic(..) => format!("({})", rust(expr)),
        _ => rust(expr),
    };
    match expr {
        Expr::Blank => "_".to_owned(),
        Expr::Wildcard => "{ Term::wildcard() }".to_owned(),
        Expr::Name(name) => format!("v{name}"),
        Expr::Int(value) => value.to_string(),
        Expr::Between(low, high) => format!("{low}..={high}"),
        Expr::Arithmetic(a, operator, b) => format!("{} {operator} {}", operand(a), operand(b)),
        Expr::Rest => "..".to_owned(),
        Expr::Call(function, args) => function.with(args.iter().map(operand)),
        Expr::Node(PAIR | KEYED, args) => format!("({})", commas(args, rust)),
        Expr::Node("None", _) => "None".to_owned(),
        Expr::Node(name @ ("Some" | "Held"), args) => format!("{name}({})", commas(args, rust)),
        Expr::Node(INTS | TERMS, args) => format!("vec![{}]", commas(args, rust)),
        Expr::Node("Bag", args) => format!("Bag::of(&[{}])", commas(args, rust)),
        // Only a query has a term inside a Rust value that is not a name or a call.
        Expr::Node(name, _) if !name.starts_with(char::is_uppercase) => term(expr),
        Expr::Node(name, args) => match &args[..] {
            [] => format!("Shape::{name}"),
            [w, h] => format!("Shape::{name} {{ w: {}, h: {} }}", rust(w), rust(h)),
            _ => format!("Shape::{name}({})", commas(args, rust)),
        },
    }
}

fn pattern(expr: &Expr) -> String {
    match expr {
        Expr::Node(INTS | TERMS, args) => format!("[{}]", commas(args, rust)),
        _ => rust(expr),
    }
}

fn term(expr: &Expr) -> String {
    match expr {
        Expr::Arithmetic(..) | Expr::Call(..) => format!("{{ {} }}", rust(expr)),
        Expr::Node(NIL, _) => NIL.to_owned(),
        Expr::Node(CONS, _) => {
            let (mut items, mut tail) = (Vec::new(), expr);
            while let Expr::Node(CONS, cell) = tail {
                items.push(&cell[0]);
                tail = &cell[1];
            }
            match tail {
                Expr::Node(NIL, _) => format!("[{}]", commas(items, term)),
                _ => format!("[{} | {}]", commas(items, term), term(tail)),
            }
        }
        Expr::Node(name, args) if args.is_empty() => format!("{name:?}"),
        Expr::Node(name, args) => format!("{name}({})", commas(args, term)),
        _ => rust(expr),
    }
}

fn comparison(Comparison(a, relation, b): &Comparison) -> String {
    format!("{} {relation} {}", rust(a), rust(b))
}

fn items(items: &Items) -> String {
    match items {
        Items::Below(name, end) => format!("v{name} in 0_i64..{}", rust(end)),
        Items::Each(name, container) => format!("v{name} in {}", rust(container)),
        Items::Members { item, list } => format!("v{item} in members(v{list})"),
        Items::Select { item, rest, list } => format!("(v{item}, v{rest}) in select(v{list})"),
    }
}

/// `cN(args)`, or `cN` alone.
fn application(constraint: usize, args: &str) -> String {
    match args {
        "" => format!("c{constraint}"),
        _ => format!("c{constraint}({args})"),
    }
}

impl Program {
    fn atom(&self, atom: &Atom, rust: fn(&Expr) -> String) -> String {
        let args = atom.args.iter().zip(&self.constraints[atom.constraint]);
        let args = commas(args, |(arg, ty)| match ty {
            Type::Term => term(arg),
            _ => rust(arg),
        });
        application(atom.constraint, &args)
    }

    fn guards(&self, guards: &[Guard]) -> String {
        commas(guards, |guard| match guard {
            Guard::Compare(test) => comparison(test),
            Guard::Ask(question, test) => format!("{question} {{ {} }}", comparison(test)),
            Guard::Test(test, args, answer) => {
                let sign = if *answer { "" } else { "!" };
                if self.has_rust {
                    format!(
                        "{sign}v{}.{test}({})",
                        args[0],
                        commas(&args[1..], |name| format!("&v{name}"))
                    )
                } else {
                    format!("{sign}{test}({})", commas(args, |name| format!("v{name}")))
                }
            }
            Guard::Let(name, value) => format!("let v{name}: i64 = {}", rust(value)),
            Guard::Bind(name, value) => format!("let v{name} = {}", rust(value)),
            Guard::Holds(test) => rust(test),
            Guard::AsInt(name, term) => format!("let Some(v{name}) = v{term}.as_int()"),
            Guard::For(range) => format!("for {}", items(range)),
            Guard::Absent(atom) => format!("absent {}", self.atom(atom, pattern)),
            Guard::Not(goals) => format!("not {}", self.block(goals)),
            Guard::Tripwire => "tripwire()".to_owned(),
        })
    }

    fn block(&self, goals: &[Goal]) -> String {
        format!("{{ {} }}", self.goals(goals))
    }

    pub fn goals(&self, goals: &[Goal]) -> String {
        if goals.is_empty() {
            return "true".to_owned();
        }
        commas(goals, |goal| match goal {
            Goal::Call(atom) => self.atom(atom, rust),
            Goal::Unify(a, b) => format!("{} = {}", term(a), term(b)),
            Goal::Fresh(name) => format!("fresh v{name}"),
            Goal::Let(name, value) => format!("let v{name}: i64 = {}", rust(value)),
            Goal::Bind(name, value) => format!("let v{name} = {}", rust(value)),
            Goal::LetMut(name, ty, value) => {
                format!("let mut v{name}: {} = {}", ty.text(), rust(value))
            }
            Goal::Change(change, name, arg, result) => change.with([
                format!("v{name}"),
                rust(arg),
                format!("v{}", result.unwrap_or(0)),
            ]),
            Goal::Test(test) => comparison(test),
            Goal::Dropped(value) => format!("{{ {} }}", rust(value)),
            Goal::Fail => "fail".to_owned(),
            Goal::If(guard, then, otherwise) => {
                let (then, otherwise) = (self.block(then), self.block(otherwise));
                format!("if {} {then} else {otherwise}", self.guards(guard))
            }
            Goal::For(range, body) => format!("for {} {}", items(range), self.block(body)),
            Goal::Either(branches) => {
                let branches: Vec<_> = branches.iter().map(|goals| self.block(goals)).collect();
                format!("either {}", branches.join(" or "))
            }
            Goal::Choose(range) => format!("choose {}", items(range)),
            Goal::Ballast => "{ ballast!() }".to_owned(),
        })
    }

    fn rules(&self, range: Range<usize>) -> String {
        let head = |head: &Head| {
            let mark = if head.is_passive { "#[passive] " } else { "" };
            format!("{mark}{}", self.atom(&head.atom, pattern))
        };
        let rule = |id: usize| {
            let rule = &self.rules[id];
            let [kept, removed] = [false, true].map(|is_removed| {
                let heads = rule.heads.iter();
                commas(heads.filter(|head| head.is_removed == is_removed), head)
            });
            let heads = match (rule.is_propagation(), kept.is_empty()) {
                (true, _) => format!("{kept} ==>"),
                (_, true) => format!("{removed} <=>"),
                _ => format!("{kept} / {removed} <=>"),
            };
            let guard = match &rule.guard[..] {
                [] => String::new(),
                guard => format!(" {} |", self.guards(guard)),
            };
            format!("    r{id} @ {heads}{guard} {};\n", self.goals(&rule.body))
        };
        range.map(rule).collect()
    }

    fn declarations(&self, is_wanted: impl Fn(usize) -> bool) -> String {
        let declaration = |id: usize| {
            let parameters = commas(self.constraints[id].iter().enumerate(), |(at, ty)| {
                format!("a{at}: {}", ty.text())
            });
            format!("    constraint {};\n", application(id, &parameters))
        };
        let wanted = (0..self.constraints.len()).filter(|id| is_wanted(*id));
        wanted.map(declaration).collect()
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.rules.len();
        let mut block = |name: &str, items: &[String]| {
            let items = items.concat();
            let context = if items.contains("settings") {
                "    context settings: Settings;\n"
            } else {
                ""
            };
            writeln!(f, "chr! {{\n    pub program {name};\n{context}{items}}}")
        };
        let Some(included) = self.included.clone() else {
            return block(
                "Whole",
                &[self.declarations(|_| true), self.rules(0..count)],
            );
        };
        let part = self.rules(included.clone());
        let is_in_part = |id: usize| part.contains(&format!("c{id}"));
        block("Part", &[self.declarations(is_in_part), part.clone()])?;
        block(
            "Whole",
            &[
                self.declarations(|id| !is_in_part(id)),
                self.rules(0..included.start),
                "    include Part;\n".to_owned(),
                self.rules(included.end..count),
            ],
        )
    }
}
