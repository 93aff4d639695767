//! Data that is opened by a later version of its program.

use chr_runtime::save::explained;
use chr_runtime::{Goal, Solver, chr};

macro_rules! programs {
    ($($module:ident { $($block:tt)* })*) => {$(
        mod $module {
            use chr_runtime::Term;
            super::chr! { $($block)* }
        }
    )*};
}

programs! {
    first {
        #[serde] pub program P;
        constraint item(x: Term), seen(n: u32);
        item(_) ==> seen(1);
        second @ seen(2) <=> true;
    }
    grown {
        #[serde] pub program P;
        constraint known, item(x: Term), seen(n: u32);
        item(x) ==> is_ground(x) | known;
        item ( _ )==>seen(1);
        second @ seen(2) <=> true;
    }
    retyped {
        #[serde] pub program P;
        constraint item(x: Term), seen(n: i32);
    }
    shrunk {
        #[serde] pub program P;
        constraint item(x: Term);
    }
    rewritten {
        #[serde] pub program P;
        constraint item(x: Term), seen(n: u32);
        item(_) ==> seen(1);
        second @ seen(3) <=> true;
    }
    reordered {
        #[serde] pub program P;
        constraint item(x: Term), seen(n: u32);
        second @ seen(2) <=> true;
        item(_) ==> seen(1);
    }
    library {
        #[serde(by_name)] pub program P;
        constraint item(x: Term), seen(n: u32), unused(n: u32);
        note @ item(_) ==> seen(1);
        unused(_) <=> true;
    }
    later_library {
        #[serde(by_name)] pub program P;
        constraint item(x: Term), seen(n: u32);
        note @ item(x) ==> is_ground(x) | seen(0 + 1);
    }
}

macro_rules! saved {
    ($module:ident) => {{
        let mut solver = Solver::<$module::P>::new();
        let x = solver.fresh();
        solver.tell($module::P::item(x)).unwrap();
        solver
    }};
}

macro_rules! store_after_binding {
    ($saved:ident, $module:ident) => {
        crate::reloaded::<Solver<$module::P>>(&saved!($saved)).map(|mut solver| {
            let x = solver.store().item().next().unwrap();
            solver.tell(Goal::unify(x, 5)).unwrap();
            solver.store().to_string()
        })
    };
}

#[test]
fn a_program_that_has_gained_goes_on_with_its_new_rules_and_repeats_no_old_one() {
    assert_eq!(
        store_after_binding!(first, grown),
        ["known\nitem(5)\nseen(1)\n"; 3]
    );
}

#[test]
fn rules_that_are_known_by_name_may_change() {
    assert_eq!(
        store_after_binding!(library, later_library),
        ["item(5)\nseen(1)\n"; 3]
    );
}

#[test]
fn any_other_change_is_named_in_both_formats() {
    macro_rules! refuses {
        ($saved:ident, $module:ident, $cause:literal) => {
            let (text, bytes) = (
                serde_json::to_string(&saved!($saved)).unwrap(),
                postcard::to_stdvec(&saved!($saved)).unwrap(),
            );
            for error in [
                serde_json::from_str::<Solver<$module::P>>(&text)
                    .unwrap_err()
                    .to_string(),
                explained(|| postcard::from_bytes::<Solver<$module::P>>(&bytes))
                    .unwrap_err()
                    .to_string(),
            ] {
                assert!(error.contains($cause), "{error}");
            }
        };
    }
    refuses!(first, retyped, "`seen(u32)` is now `seen(i32)`");
    refuses!(first, shrunk, "`seen(u32)` is gone");
    refuses!(first, rewritten, "`second` has changed;");
    refuses!(first, reordered, "`second` has changed places");
    refuses!(grown, first, "`known()` is gone");
}

#[test]
fn a_later_format_is_named() {
    let text = serde_json::to_string(&saved!(first))
        .unwrap()
        .replace("\"format\":1", "\"format\":2");
    let error = serde_json::from_str::<Solver<first::P>>(&text).unwrap_err();
    assert!(error.to_string().contains("format version 2"));
}
