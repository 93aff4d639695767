//! Seeded days, judged by the office's own records.

use std::ops::Range;

use flux_rules::exact::Exact;
use flux_rules::{Kernel, Rules};

use crate::model::{Accident, Action, Percept};
use crate::office::{Office, PARCELS};
use crate::robot::work;

fn every_parcel_arrives<R: Rules<Context: Clone + Default>>(days: Range<u64>) {
    let (mut wrong_bags, mut kept, mut refusals) = (0, 0, 0);
    for seed in days {
        let robot = work::<R>(Office::new(seed), |robot, _| {
            assert!(
                robot.environment().log.len() < 1000,
                "day {seed} has no end"
            );
        });
        let robot = robot.unwrap_or_else(|error| panic!("day {seed}: {error}"));
        let (mut requested, mut delivered) = (Vec::new(), robot.environment().delivered.clone());
        for record in &robot.environment().log {
            match (record.action, record.accident) {
                (Action::Request(parcel), _) => requested.push(parcel),
                (_, Some(Accident::WrongBag(_))) => wrong_bags += 1,
                (_, Some(Accident::NotHandedOver)) => kept += 1,
                _ => refusals += u32::from(record.percept == Percept::Refused),
            }
        }
        delivered.sort_unstable();
        assert_eq!(requested.len(), usize::from(PARCELS), "day {seed}");
        assert_eq!(delivered, requested, "day {seed}");
    }
    assert!(
        wrong_bags > 0 && kept > 0 && refusals > 0,
        "{wrong_bags} {kept} {refusals}"
    );
}

#[test]
fn every_parcel_arrives_on_the_kernel() {
    every_parcel_arrives::<Kernel>(0..8);
}

#[test]
fn every_parcel_arrives_on_exact() {
    every_parcel_arrives::<Exact>(0..4);
}

#[test]
#[ignore = "takes --release"]
fn every_parcel_arrives_on_a_thousand_days() {
    every_parcel_arrives::<Kernel>(0..1000);
    every_parcel_arrives::<Exact>(0..1000);
}

#[test]
fn the_default_day_shows_both_accidents_and_what_the_robot_makes_of_them() {
    let diary = crate::diary(crate::DEFAULT_SEED).unwrap();
    for slip in ["was put in bag", "was not handed over"] {
        let tells = |line: &String| line.contains("now believes") && line.contains(slip);
        assert!(diary.iter().any(tells), "{}", diary.join("\n"));
    }
}
