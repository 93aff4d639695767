//! Games, plans and checks on random problems, against exhaustive search over sets of worlds.

mod model;

use std::convert::Infallible;

use flux_plan::flux_rules::plan::{Builder, Next, Target};
use flux_plan::{Action, Budget, Environment, Outcome, Plan, Problem};

use crate::random::Random;
use crate::{cases, mistake, sections};
use model::{Model, World, Worlds};

/// Plays one world, and insists that each precondition is known.
struct Judge<'m> {
    model: &'m Model,
    hidden: World,
    possible: Worlds,
}

impl Environment for Judge<'_> {
    type Action = Action;
    type Percept = Vec<bool>;
    type Error = Infallible;

    fn perform(&mut self, action: &Action) -> Result<Vec<bool>, Infallible> {
        let rule = self.model.action(action);
        assert!(
            rule.precondition.is_known(&self.possible),
            "{action} is not safe"
        );
        let (after, percept) = rule.perform(self.hidden);
        self.hidden = after;
        self.possible = rule.outcomes(&self.possible).remove(&percept).unwrap();
        Ok(percept)
    }
}

fn for_each_problem(quick: u64, mut test: impl FnMut(&Model, &Problem, &mut Random)) {
    for seed in 0..cases(quick) {
        let mut random = Random::new(seed);
        let model = Model::random(&mut random);
        let [domain, problem] = model.sections();
        // Shown only if the test fails.
        println!("seed {seed}\n{domain}{problem}");
        let problem = sections(&domain, &problem);
        if model.worlds.is_empty() {
            assert!(mistake(problem).cause().starts_with("no world satisfies"));
        } else {
            test(&model, &problem.unwrap(), &mut random);
        }
    }
}

fn wins(model: &Model, plan: &Plan, mut world: World) -> bool {
    let mut at = Some(plan.start());
    while let Some(Target::Step(position)) = at {
        let step = &plan.steps()[position];
        let rule = model.action(&step.action);
        let (after, percept) = rule.perform(world);
        at = step
            .next
            .after(&percept)
            .filter(|_| rule.precondition.holds(world));
        world = after;
    }
    at.is_some() && model.goal.holds(world)
}

#[test]
fn a_game_is_won_if_a_plan_exists_and_stuck_only_if_no_luck_would_help() {
    let mut ends = [0, 0];
    for_each_problem(250, |model, problem, random| {
        let hidden = *model
            .worlds
            .iter()
            .nth(random.below(model.worlds.len()))
            .unwrap();
        let possible = model.worlds.clone();
        let mut judge = Judge {
            model,
            hidden,
            possible,
        };
        let won = problem.play(&mut judge).unwrap() == Outcome::Goal;
        assert_eq!(won, model.goal.is_known(&judge.possible));
        assert!(
            won || !model.can_win(&judge.possible, false),
            "gave up early"
        );
        assert!(
            won || !model.can_win(&model.worlds, true),
            "walked into a dead end"
        );
        ends[usize::from(won)] += 1;
    });
    assert!(ends.iter().all(|&count| count > 20), "{ends:?}");
}

#[test]
fn a_whole_plan_is_found_exactly_if_one_exists() {
    let mut forks = 0;
    for_each_problem(250, |model, problem, _| {
        let plan = problem.plan(&Budget::unlimited()).unwrap();
        assert_eq!(plan.is_some(), model.can_win(&model.worlds, true));
        if let Some(plan) = plan {
            assert!(model.worlds.iter().all(|&world| wins(model, &plan, world)));
            forks += plan
                .steps()
                .iter()
                .filter(|step| matches!(step.next, Next::ByPercept(_)))
                .count();
        }
    });
    assert!(forks > 3, "{forks}");
}

/// The plan, with one of its actions or targets changed.
fn mutated(plan: &Plan, actions: &[&Action], random: &mut Random) -> Plan {
    let (mut builder, count) = (Builder::new(), plan.steps().len());
    let (mut built, changed) = (vec![Target::Goal; count + 1], random.below(count));
    for (position, step) in plan.steps().iter().enumerate().rev() {
        let (mut action, mut next) = (step.action.clone(), step.next.clone());
        let later = Target::Step(position + 1 + random.below(count - position));
        match (&mut next, random.below(3)) {
            _ if position != changed => {}
            (Next::ByPercept(branches), 0) => drop(branches.pop()),
            (Next::ByPercept(branches), 1) => branches[0].1 = later,
            (Next::Always(target), 0) => *target = later,
            _ => action = actions[random.below(actions.len())].clone(),
        }
        let next = next.map(|target| {
            if let Target::Step(n) = target {
                built[n]
            } else {
                target
            }
        });
        built[position] = builder.step(action, next);
    }
    builder.finish(built[0])
}

#[test]
fn a_check_passes_exactly_the_right_plans_and_shows_a_world_for_the_others() {
    let mut verdicts = [0, 0];
    for_each_problem(250, |model, problem, random| {
        let budget = Budget::unlimited();
        let Some(plan) = problem
            .plan(&budget)
            .unwrap()
            .filter(|plan| !plan.steps().is_empty())
        else {
            return;
        };
        for _ in 0..6 {
            let plan = mutated(&plan, &problem.actions().collect::<Vec<_>>(), random);
            let failure = problem.check(&plan, &budget).unwrap();
            assert_eq!(
                failure.is_none(),
                model.worlds.iter().all(|&world| wins(model, &plan, world))
            );
            verdicts[usize::from(failure.is_none())] += 1;
            if let Some(failure) = failure {
                let world = model::listed(failure.world.hidden(), &model.worlds);
                assert!(model.worlds.contains(&world) && !wins(model, &plan, world));
            }
        }
    });
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}
