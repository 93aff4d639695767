//! Causal rules against the possible worlds.

use flux_rules::causal::CausalRules;
use flux_rules::exact::{Change, Exact, ExactState, Proposition};
use flux_rules::testing::{Soundness, World};
use flux_rules::{Effects, Error, Fluent, Kernel, Rules, State, fluents};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::sequences::factor;

fluents! { on(part); }

/// A position in a list of fluents, and a truth value.
type Literal = (usize, bool);

#[derive(Debug)]
struct Law {
    /// One of these conjunctions.
    trigger: Vec<Vec<Literal>>,
    condition: Vec<Literal>,
    effect: Literal,
}

fn law(trigger: &[&[Literal]], condition: &[Literal], effect: Literal) -> Law {
    Law {
        trigger: trigger.iter().map(|all| all.to_vec()).collect(),
        condition: condition.to_vec(),
        effect,
    }
}

fn rules(laws: &[Law], v: &[Fluent]) -> CausalRules {
    let literal = |&(at, truth): &Literal| if truth { (&v[at]).into() } else { !&v[at] };
    let all = |literals: &Vec<Literal>| Proposition::all(literals.iter().map(literal));
    laws.iter().fold(CausalRules::new(), |rules, law| {
        let trigger = Proposition::any(law.trigger.iter().map(all));
        rules.when_if(trigger, all(&law.condition), effects(law.effect, v))
    })
}

fn effects((at, truth): Literal, v: &[Fluent]) -> Effects {
    let add = if truth { Effects::plus } else { Effects::minus };
    add(Effects::new(), v[at].clone())
}

/// Runs `laws` in one world, after the direct `effects`. `None` if they never settle.
fn settled<W: Clone>(
    laws: &[Law],
    mut world: W,
    mut effects: Vec<Literal>,
    get: impl Fn(&W, usize) -> bool,
    set: impl Fn(&mut W, Literal),
) -> Option<W> {
    let all = |world: &W, v: &[Literal]| v.iter().all(|&(at, truth)| get(world, at) == truth);
    let is_up = |world: &W, law: &Law| law.trigger.iter().any(|v| all(world, v));
    for _ in 0..300 {
        if effects.is_empty() {
            return Some(world);
        }
        let before = world.clone();
        effects.sort_unstable_by_key(|(_, truth)| *truth);
        for effect in effects {
            set(&mut world, effect);
        }
        let fires =
            |law: &&Law| !is_up(&before, law) && is_up(&world, law) && all(&world, &law.condition);
        effects = laws.iter().filter(fires).map(|law| law.effect).collect();
    }
    None
}

/// Switches 0 to 2, a relay 3 that opens switch 1, and a light 4. Switch 5 is coupled to switch 2.
fn relay() -> Vec<Law> {
    vec![
        law(&[&[(0, true), (1, true)]], &[], (4, true)),
        law(&[&[(0, false)], &[(1, false)]], &[], (4, false)),
        law(&[&[(0, true), (2, true)]], &[], (3, true)),
        law(&[&[(0, false)], &[(2, false)]], &[], (3, false)),
        law(&[&[(3, true)]], &[], (1, false)),
        law(&[&[(1, true)]], &[(3, true)], (1, false)),
        law(&[&[(2, true)]], &[], (5, true)),
        law(&[&[(5, true)]], &[], (2, true)),
    ]
}

/// It settles whichever fluents it is about, since it only adds.
fn spreading() -> Vec<Law> {
    vec![
        law(&[&[(0, true)]], &[], (1, true)),
        law(&[&[(1, true), (2, false)]], &[], (3, true)),
        law(&[&[(3, true)], &[(0, false)]], &[(1, true)], (0, true)),
    ]
}

/// Toggles the last of `v`.
fn ramified<R: Rules>(
    test: Soundness<R>,
    name: &'static str,
    count: usize,
    laws: fn() -> Vec<Law>,
    fluents: fn(&[Fluent]) -> Vec<Fluent>,
) -> Soundness<R> {
    let meaning = move |world: &mut World, drawn: &[Fluent]| {
        let v = fluents(drawn);
        let toggle = (v.len() - 1, !world.holds(&v[v.len() - 1]));
        let get = |world: &World, at| world.holds(&v[at]);
        let set = |world: &mut World, (at, truth): Literal| world.set(&v[at], truth);
        *world = settled(&laws(), world.clone(), vec![toggle], get, set).unwrap();
    };
    let update = move |state: &mut State<R>, drawn: Vec<Fluent>| {
        let v = fluents(&drawn);
        let last = v.len() - 1;
        let toggle = Change::new()
            .when(&v[last], effects((last, false), &v))
            .when(!&v[last], effects((last, true), &v));
        state.ramify(toggle, &rules(&laws(), &v))
    };
    test.action(name, count..=count, meaning, update)
}

fn is_sound<R: Rules>(test: impl Fn() -> Soundness<R>, histories: u64) {
    let circuit = |drawn: &[Fluent]| (0..6).map(on).chain(drawn.to_vec()).collect();
    let tests = [
        ramified(
            test().universe([("on", 1)], 0..6),
            "relay",
            1,
            relay,
            circuit,
        ),
        ramified(test(), "spreading", 5, spreading, <[_]>::to_vec),
    ];
    for test in tests {
        test.histories(histories * factor()).run().unwrap();
    }
}

#[test]
fn the_kernel_ramifies_soundly() {
    is_sound(Soundness::<Kernel>::new, 80);
}

#[test]
fn exact_ramifies_as_the_worlds_do() {
    is_sound(|| Soundness::<Exact>::new().exact().ground(), 40);
}

#[test]
fn exact_ramifies_soundly_with_variables() {
    is_sound(|| Soundness::<Exact>::new().exact(), 20);
}

const PARTS: usize = 4;

fn literals(random: &mut ChaCha8Rng, least: u32, most: u32) -> Vec<Literal> {
    let count = least + random.next_u32() % (most - least + 1);
    let literal = |n: u32| (n as usize / 2 % PARTS, n.is_multiple_of(2));
    (0..count).map(|_| literal(random.next_u32())).collect()
}

fn ramified_from<R: Rules<Context = ()>>(
    known: &[Literal],
    direct: Effects,
    rules: &CausalRules,
    v: &[Fluent],
) -> Result<State<R>, Error> {
    let mut state = State::default();
    for &(at, truth) in known {
        state.observe([v[at].clone()], truth)?;
    }
    state.ramify(direct, rules).map(|()| state)
}

#[test]
fn random_rules_settle_just_if_they_do_in_every_world() {
    let v: Vec<_> = (0..).take(PARTS).map(on).collect();
    let get = |world: &u8, at| world >> at & 1 == 1;
    let set =
        |world: &mut u8, (at, truth): Literal| *world = *world & !(1 << at) | u8::from(truth) << at;
    let mut endless = 0;
    for seed in 0..60 * factor() {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let new_law = |_| Law {
            trigger: vec![literals(random, 1, 2)],
            condition: literals(random, 0, 1),
            effect: literals(random, 1, 1)[0],
        };
        let laws: Vec<_> = (0..12).map(new_law).collect();
        let (direct, mut known) = (literals(random, 1, 1)[0], literals(random, 1, 8));
        known.sort_unstable();
        known.dedup_by_key(|(at, _)| *at);
        let fits = |world: &u8| known.iter().all(|&(at, truth)| get(world, at) == truth);
        let after = |world| settled(&laws, world, vec![direct], get, set);
        let worlds: Vec<_> = (0..1 << PARTS).filter(fits).map(after).collect();

        let rules = rules(&laws, &v).rounds(20);
        let exact = ramified_from::<Exact>(&known, effects(direct, &v), &rules, &v);
        let kernel = ramified_from::<Kernel>(&known, effects(direct, &v), &rules, &v);
        if worlds.contains(&None) {
            endless += 1;
            assert!(matches!(exact, Err(Error::Unsettled { .. })), "seed {seed}");
            assert!(worlds.len() > 1 || kernel.is_err(), "seed {seed}");
            continue;
        }
        let (exact, kernel) = (exact.unwrap(), kernel.unwrap());
        for world in 0..1 << PARTS {
            let literal = |(at, f): (usize, &Fluent)| if get(&world, at) { f.into() } else { !f };
            let is_allowed = exact.allows(Proposition::all(v.iter().enumerate().map(literal)));
            assert_eq!(is_allowed, Ok(worlds.contains(&Some(world))), "seed {seed}");
        }
        for (at, f) in v.iter().enumerate() {
            let known = [kernel.knows_not(f.clone()), kernel.knows(f.clone())];
            for (is_known, truth) in known.map(Result::unwrap).into_iter().zip([false, true]) {
                let is_so = worlds.iter().flatten().all(|world| get(world, at) == truth);
                assert!(
                    is_known == is_so || is_so && worlds.len() > 1,
                    "seed {seed}"
                );
            }
        }
    }
    assert!(endless > 0);
}
