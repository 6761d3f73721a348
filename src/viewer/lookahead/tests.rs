//! The worker's findings against a run played plainly.

use std::thread::sleep;

use super::*;
use crate::Catalogue;
use crate::engine::{Event, Run, Setup};
use crate::scenario::Scenario;

fn setup(text: &str) -> Setup {
    Scenario::from_text(text).unwrap().resolve(&Catalogue::default()).unwrap()
}

fn settle(lookahead: &mut Lookahead) {
    while lookahead.is_waiting() || lookahead.is_working() {
        lookahead.keep_going();
        sleep(Duration::from_millis(1));
    }
}

fn finished(setup: &Setup) -> Lookahead {
    let mut lookahead = Lookahead::new(&playback(setup));
    lookahead.finish();
    settle(&mut lookahead);
    lookahead
}

#[test]
fn plots_jumps_and_lanes_tell_what_the_run_did() {
    for scheduler in ["ssync", "async"] {
        let setup = setup(&format!(
            "algorithm = 'full-light'\nstart = 'line'\ncount = 7\nmax_rounds = 900\n[scheduler]\nkind = '{scheduler}'"
        ));
        let mut lookahead = finished(&setup);
        let extent = Extent { rounds: 0..900, robots: 2..5 };
        lookahead.page(extent.clone());
        settle(&mut lookahead);
        let (page, findings, mut run) = (lookahead.page(extent), lookahead.findings(), Run::new(&setup));
        for sample in findings.history.samples().skip(1) {
            let before = run.moment();
            run.step().unwrap();
            let (now, round) = (run.moment(), before.counters.rounds);
            let lit = now.robots.iter().filter(|robot| robot.light == crate::Colour::B).count() as u32;
            assert_eq!(
                (sample.counters, sample.points, &sample.lights[..]),
                (now.counters, now.points, &[7 - lit, lit][..])
            );
            let jumps =
                [Event::Phase, Event::Collision].map(|event| findings.history.next(event, round) == Some(round + 1));
            assert_eq!(
                jumps,
                [now.configuration != before.configuration, now.counters.collisions > before.counters.collisions]
            );
            let cell = page.cell(3, round).unwrap();
            assert_eq!(
                (cell.light, cell.act.is_some()),
                (now.robots[3].light, now.acts.iter().any(|act| act.robot == 3))
            );
        }
        assert!(run.is_over() && run.rounds() > 5);
    }
}

#[test]
fn the_history_of_a_long_run_stays_small_and_reaches_its_end() {
    let lookahead =
        finished(&setup("algorithm = 'to-half'\ncount = 2\nmax_rounds = 20000\n[scheduler]\nkind = 'cent'"));
    let history = &lookahead.findings().history;
    assert_eq!(history.rounds(), 20_000);
    assert!((1000..=2050).contains(&history.samples().count()));
    assert!(history.samples().last().is_some_and(|last| last.diameter.is_finite() && last.diameter < -1000.0));
}

#[test]
fn a_copied_snapshot_holds_no_colour_that_the_model_hides() {
    for (algorithm, own, others) in
        [("full-light", true, true), ("external-3", false, true), ("round-robin-internal", true, false)]
    {
        let snapshot_copy =
            SnapshotCopy::take(&mut playback(&setup(&format!("algorithm = '{algorithm}'\ncount = 5"))), 0).unwrap();
        assert_eq!((snapshot_copy.own.is_some(), snapshot_copy.others.len()), (own, 4), "{algorithm}");
        assert!(snapshot_copy.others.iter().all(|seen| seen.colours.is_empty() != others), "{algorithm}");
    }
}
