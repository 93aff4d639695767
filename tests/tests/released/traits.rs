//! The traits of the public types. It is checked by compiling.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;

use chr_runtime::{fd, trace};

use crate::timetable::Timetable;

macro_rules! implements {
    ([$($bounds:tt)*] $($types:ty),*) => {
        const _: fn() = || {
            fn check<T: $($bounds)*>() {}
            $(check::<$types>();)*
        };
    };
}

implements!([std::error::Error + Clone + Eq + Send + Sync + 'static]
    chr_runtime::Error, chr_runtime::OutOfRange, flux_rules::Error, flux_rules::ExecuteError);
implements!([Clone + Debug + Display + Ord + Hash + Send + Sync] chr_runtime::Term, flux_rules::Fluent);
implements!([Clone + Debug + Display + Eq + Hash + Send + Sync]
    chr_runtime::Error, chr_runtime::ErrorKind, fd::Domain, trace::Argument, trace::Constraint);
implements!([Clone + Debug + Display + Eq + Send + Sync] trace::Derivation, flux_rules::Explanation);
implements!([Clone + Debug + Display + Send + Sync] fd::Formula, fd::Expr, trace::Trace);
implements!([Clone + Debug + Eq + Hash + Send + Sync] trace::Firing, flux_rules::Effects);
implements!([Copy + Debug + Eq + Hash + Send + Sync]
    chr_runtime::ErrorKind, trace::MarkKind, trace::Premise<'static>);
implements!([Copy + Debug + Ord + Hash + Send + Sync]
    trace::ConstraintId, trace::FiringId, trace::MarkId, flux_rules::Any);
implements!([Clone + Debug + Default + Send + Sync]
    chr_runtime::Limits, chr_runtime::CancelToken, trace::Trace, flux_rules::Effects, flux_rules::Any);
implements!([Clone + Debug + Default + Send] chr_runtime::Solver<Timetable>, flux_rules::State);
implements!([Clone + Debug + Send + Sync] chr_runtime::Goal<Timetable>, trace::Event);
implements!([Debug + Send + Sync] chr_runtime::Checkpoint);
implements!([Clone + Debug + FusedIterator] chr_runtime::Members<'static>, fd::Values);
implements!([Debug + FusedIterator] chr_runtime::Solutions<'static, Timetable, fn(&chr_runtime::Solver<Timetable>)>);
implements!([flux_rules::Value] i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, String, flux_rules::Term);
