//! Exogenous actions against the possible worlds.

use std::convert::Infallible;
use std::mem;

use flux_rules::exact::Exact;
use flux_rules::testing::{Soundness, World};
use flux_rules::{
    Agent, Domain, Effects, Environment, Error, Execute, Fluent, Kernel, Rules, State,
};

use crate::sequences::factor;

#[derive(Debug)]
enum Deed {
    Move(Fluent, Fluent),
    Toggle(Fluent),
}

struct Deeds;

impl<R: Rules> Domain<R> for Deeds {
    type Action = Deed;
    type Percept = ();

    fn poss(&self, _: &State<R>, _: &Deed) -> Result<bool, Error> {
        Ok(true)
    }

    fn state_update(&self, state: &mut State<R>, deed: &Deed) -> Result<(), Error> {
        match deed {
            Deed::Move(from, to) => state.update([to.clone()], [from.clone()]),
            Deed::Toggle(f) => state.update_if(
                f.clone(),
                Effects::new().minus(f.clone()),
                Effects::new().plus(f.clone()),
            ),
        }
    }
}

/// Has one report before the agent's action, and one after it.
struct Crowd {
    ready: Vec<Deed>,
    later: Vec<Deed>,
}

impl Environment for Crowd {
    type Action = Deed;
    type Percept = ();
    type Error = Infallible;

    fn perform(&mut self, _: &Deed) -> Result<(), Infallible> {
        self.ready.append(&mut self.later);
        Ok(())
    }

    fn exogenous_actions(&mut self) -> Vec<Deed> {
        mem::take(&mut self.ready)
    }
}

fn in_a_crowd<R: Rules<Context = ()>>(test: Soundness<R>) {
    let meaning = |world: &mut World, v: &[Fluent]| {
        world.set(&v[0], false);
        world.set(&v[1], true);
        world.set(&v[2], !world.holds(&v[2]));
        world.set(&v[3], false);
        world.set(&v[0], true);
    };
    let update = |state: &mut State<R>, v: Vec<Fluent>| {
        let crowd = Crowd {
            ready: vec![Deed::Move(v[0].clone(), v[1].clone())],
            later: vec![Deed::Move(v[3].clone(), v[0].clone())],
        };
        let mut agent = Agent::new(Deeds, crowd, mem::take(state));
        agent.execute(Deed::Toggle(v[2].clone())).unwrap();
        *state = agent.into_parts().2;
        Ok(())
    };
    let test = test.action("act in a crowd", 4..=4, meaning, update);
    test.histories(150 * factor()).run().unwrap();
}

#[test]
fn the_kernel_takes_in_reports_soundly() {
    in_a_crowd(Soundness::<Kernel>::new());
}

#[test]
fn exact_loses_nothing_by_reports() {
    in_a_crowd(Soundness::<Exact>::new().exact());
}
