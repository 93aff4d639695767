//! The edges of what fits in a word.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Term;
use super::name::Name;

#[test]
fn integers_keep_their_value_and_order_on_both_sides_of_the_edge() {
    let around = |bit: u32| [-1, 0, 1].map(|offset| (1_i64 << bit).wrapping_add(offset));
    let values: BTreeSet<_> = (0..64)
        .flat_map(around)
        .flat_map(|n| [n, n.wrapping_neg()])
        .collect();
    let terms: Vec<_> = values.iter().map(Term::from).collect();
    assert!(terms.is_sorted_by(|a, b| a < b && a != b));
    for (term, value) in terms.iter().zip(values) {
        assert_eq!((term.as_int(), term), (Some(value), &Term::from(value)));
        assert_eq!(
            FxBuildHasher.hash_one(term),
            FxBuildHasher.hash_one(Term::from(value))
        );
    }
}

#[test]
fn a_name_is_the_same_wherever_it_was_made() {
    static NAMES: [Name; 9] = [
        Name::new(""),
        Name::new("\0"),
        Name::new("[]"),
        Name::new("[|]"),
        Name::new("seven77"),
        Name::new("seven777"),
        Name::new("seven778"),
        Name::new("z"),
        Name::new("ääää"),
    ];
    let made = NAMES.each_ref().map(|name| Term::symbol(&*name.text));
    assert!(made.is_sorted_by(|a, b| a < b && a != b));
    for (made, name) in made.iter().zip(&NAMES) {
        let compiled = Term::of_name(name);
        assert!(*made == compiled && made.is_named(name) && !made.is_nil());
        assert_eq!(
            (made.as_symbol(), made.digest()),
            (Some(&*name.text), compiled.digest())
        );
        let pair = made.with_args([1, 2]).unwrap();
        assert_eq!(Some(&pair), compiled.with_args([1, 2]).as_ref());
        assert_eq!((pair.name(), pair.as_cons()), (Some(&*name.text), None));
    }
}

#[test]
fn threads_share_and_free_a_deep_term() {
    let leaf = Term::compound("a long name", [i64::MAX]);
    let deep = (0..100_000).fold(leaf.clone(), |inner, _| {
        Term::compound("f", [&inner, &leaf, &inner])
    });
    std::thread::scope(|scope| {
        for mut own in vec![deep; 4] {
            scope.spawn(move || {
                while let [inner, _, _] = own.args() {
                    own = inner.clone();
                }
            });
        }
    });
    assert_eq!(leaf.sharers(), 1);
}
