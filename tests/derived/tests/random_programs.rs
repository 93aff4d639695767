//! Derived constraints against a naive evaluator.

#![allow(clippy::all, clippy::pedantic, reason = "the programs are random")]

use chr_derived::Fault;

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

#[test]
fn after_each_call_they_are_what_the_rules_give_from_scratch() {
    for check in ALL {
        check(None).unwrap_or_else(|report| panic!("{report}"));
    }
}

#[test]
fn each_planted_fault_is_found() {
    use Fault::*;
    for fault in [
        KeepsCycles,
        StopsEarly,
        StaleAbsent,
        StaleAggregate,
        MergesCopies,
        IgnoresTest,
    ] {
        assert!(
            ALL.iter().any(|check| check(Some(fault)).is_err()),
            "{fault:?}"
        );
    }
}
