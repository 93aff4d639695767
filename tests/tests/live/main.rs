//! Rules over live data: aggregates, partner order, derived constraints and retraction.

mod aggregates;
mod derived;
mod order;
mod retraction;
