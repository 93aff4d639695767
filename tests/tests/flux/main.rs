//! FLUX from outside, as an agent's author uses it.

mod state;
