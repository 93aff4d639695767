//! Damaged data. `CHR_FUZZ` sets how many variants each test tries.

use chr_runtime::save::explained;
use chr_runtime::{Goal, Limits, Solver, Term, chr, term};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::formulas::{KINDS, formula};

chr! {
    #[serde]
    program Mixed;
    context offset: i64;
    constraint edge(x: Term, y: Term), path(x: Term, y: Term), named(name: String, values: Vec<Term>);

    edge(x, y), edge(y, z) ==> path(x, z);
    edge(x, _) ==> is_var(x) | named("edge".to_owned(), vec![x.clone()]);
}

fn sample() -> Solver<Mixed> {
    let mut solver = Solver::with_context(7);
    let v: [Term; 12] = solver.fresh_array();
    for at in 0..4 {
        solver.tell(Mixed::edge(&v[at], &v[at + 1])).unwrap();
    }
    solver
        .tell(Mixed::path(Term::list(&v), term!(f(*, "a"))))
        .unwrap();
    for kind in 0..KINDS - 2 {
        solver
            .tell(formula(kind, [0, 1, 5].map(|at| &v[(kind + at) % 12]), 3))
            .ok();
    }
    solver.tell(Goal::unify(&v[0], 0)).ok();
    solver
}

fn trials() -> usize {
    std::env::var("CHR_FUZZ").map_or(2000, |count| count.parse().unwrap())
}

struct Dice(TestRng);

impl Dice {
    fn new() -> Self {
        Self(TestRng::deterministic_rng(RngAlgorithm::ChaCha))
    }

    fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    fn damage(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        let (at, other) = (self.below(bytes.len()), self.below(bytes.len()));
        match self.below(5) {
            0 => bytes[at] ^= 1 << self.below(8),
            1 => bytes[at] = bytes[other],
            2 => drop(bytes.remove(at)),
            3 => bytes.insert(at, bytes[other]),
            _ => drop(bytes.splice(at..=at, [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f])),
        }
        bytes
    }
}

/// Whatever loads must be a solver that works.
fn exercise(mut solver: Solver<Mixed>) {
    solver.set_limits(Limits::new().steps(1000));
    drop(solver.store_with_domains());
    let paths = solver.store().path();
    let variables: Vec<_> = paths
        .flat_map(|(list, _)| list.members().cloned().collect::<Vec<_>>())
        .collect();
    for variable in variables {
        let _ = solver.tell(Goal::unify(variable, 2));
    }
    postcard::from_bytes::<Solver<Mixed>>(&postcard::to_stdvec(&solver).unwrap()).unwrap();
}

#[test]
fn damage_is_refused_unless_it_changes_nothing() {
    type Load = fn(&[u8]) -> Option<Solver<Mixed>>;
    let (solver, mut dice) = (sample(), Dice::new());
    let formats: [(_, Load); 2] = [
        (serde_json::to_vec(&solver).unwrap(), |bytes| {
            serde_json::from_slice(bytes).ok()
        }),
        (postcard::to_stdvec(&solver).unwrap(), |bytes| {
            postcard::from_bytes(bytes).ok()
        }),
    ];
    for (bytes, load) in formats {
        let seen = |solver: Solver<Mixed>| serde_json::to_string(&solver).unwrap();
        let intact = seen(load(&bytes).unwrap());
        assert!(
            (0..bytes.len())
                .step_by(7)
                .all(|end| load(&bytes[..end]).is_none())
        );
        for _ in 0..trials() / 2 {
            assert!(load(&dice.damage(bytes.clone())).is_none_or(|solver| seen(solver) == intact));
        }
    }
}

fn paths(value: &Value, path: &str, all: &mut Vec<String>) {
    all.push(path.to_owned());
    for (at, item) in value.as_array().into_iter().flatten().enumerate() {
        paths(item, &format!("{path}/{at}"), all);
    }
    for (key, item) in value.as_object().into_iter().flatten() {
        paths(item, &format!("{path}/{key}"), all);
    }
}

fn without_checksums() -> Value {
    let mut data = serde_json::to_value(sample()).unwrap();
    data["solver"][0]["checksums"] = Value::Null;
    data
}

#[test]
fn without_checksums_any_data_gives_an_error_or_a_working_solver() {
    let (intact, mut dice, mut all) = (without_checksums(), Dice::new(), Vec::new());
    paths(&intact, "", &mut all);
    let (mut loaded, mut refused) = (0, 0);
    for _ in 0..trials() {
        let mut data = intact.clone();
        for _ in 0..=dice.below(2) {
            let other = intact.pointer(&all[dice.below(all.len())]).unwrap();
            let Some(part) = data.pointer_mut(&all[dice.below(all.len())]) else {
                continue;
            };
            let large = [
                "0",
                "-1",
                "9223372036854775808",
                "-1267650600228229401496703205376",
            ];
            match (part, dice.below(3)) {
                (part @ Value::Number(_), 0) => {
                    *part = json!([u64::MAX, 255, 1 << 32][dice.below(3)]);
                }
                (part @ Value::Number(_), _) => *part = json!(dice.below(30)),
                (part @ Value::String(_), _) => *part = json!(large[dice.below(4)]),
                (Value::Array(items), 0) => drop(items.pop()),
                (Value::Array(items), 1) => items.extend(items.first().cloned()),
                (Value::Array(items), _) => items.reverse(),
                (part, _) => *part = other.clone(),
            }
        }
        match serde_json::from_value(data) {
            Ok(solver) => {
                exercise(solver);
                loaded += 1;
            }
            Err(_) => refused += 1,
        }
    }
    assert!(loaded > trials() / 10 && refused > trials() / 10);
}

#[test]
fn each_kind_of_damage_is_named() {
    let mut endless = vec![json!({"any": 1}); 1000];
    endless[0] = json!({"all": 0});
    for (path, value, cause) in [
        ("/solver/0/checksums", json!([1, 2]), "checksum"),
        (
            "/solver/0/terms/0",
            json!({"variable": 0}),
            "term 0 is not made of earlier terms",
        ),
        (
            "/solver/0/variables/0/term",
            json!(999),
            "term 999 is wrongly listed",
        ),
        (
            "/solver/1/0/0",
            json!("other"),
            "`other` that it does not declare",
        ),
        ("/solver/1/0/1/0", json!(999), "there is no term 999"),
        ("/solver/2/moved", json!([999]), "constraint 999"),
        ("/solver/2/history/0/rule", json!(9), "there is no rule 9"),
        (
            "/solver/2/history/0/on/0",
            json!([0]),
            "other constraints than its heads",
        ),
        ("/solver/2/formulas/0", json!([{"all": 2}]), "formula 0"),
        ("/solver/2/formulas/0", json!(endless), "formula 0"),
    ] {
        let mut data = without_checksums();
        *data.pointer_mut(path).unwrap() = value;
        let error = explained(|| serde_json::from_value::<Solver<Mixed>>(data)).unwrap_err();
        assert!(error.to_string().contains(cause), "{path}: {error}");
    }
}
