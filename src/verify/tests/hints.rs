//! A hint wins from the position that it was asked about.

use super::*;
use crate::engine::{Run, Setup, Verdict};
use crate::schedulers::{Round, ScriptedRounds};
use crate::verify::hint::{Hint, hint};
use crate::verify::slices::without_pausing;

fn hint_after(setup: &Setup, played: &[Round]) -> Hint {
    let options = VerifierOptions { max_states: 20_000, ..unhurried() };
    without_pausing(hint(setup, played, &options, Default::default())).unwrap()
}

#[test]
fn hints_win_from_the_middle_of_random_runs() {
    let pair = robots(&[(0.0, 0.0), (4.0, 0.0)]);
    let trio = robots(&[(0.0, 0.0), (0.0, 0.0), (4.0, 0.0)]);
    for (head, start, longest) in [
        ("algorithm = 'full-light'\nvariant = 'printed'", &trio, 1),
        ("algorithm = 'sec-centre'\nscheduler.kind = 'round-robin'", &trio, 7),
        ("algorithm = 'to-half'\nscheduler.kind = 'async'", &pair, 7),
        ("algorithm = 'okumura-4'\nscheduler.kind = 'async-move-atomic'", &pair, 7),
    ] {
        let mut wins = 0;
        for seed in 0..8 {
            let setup = scenario(&format!("{head}\nseed = {seed}\nmodel.delta = 1.0\n{start}"))
                .resolve(&Catalogue::default())
                .unwrap();
            let mut run = Run::new(&setup);
            let played: Vec<Round> =
                (0..seed % (longest + 1)).map(|_| run.step().map(|()| run.last_round()).unwrap()).collect();
            let found = hint_after(&setup, &played);
            if found.verdict == VerifierVerdict::Fails {
                let loop_from = found.loop_from.map(|from| played.len() + from);
                let script =
                    ScriptedRounds::new(&[played, found.rounds].concat(), loop_from, setup.robots.len()).unwrap();
                let mut replay = Run::new(&Setup { script: Some(script), ..setup });
                replay.finish().unwrap();
                assert!(matches!(replay.verdict(), Verdict::Stuck | Verdict::Livelock), "{head} {seed}");
                wins += 1;
            }
        }
        assert!(wins >= 2, "{head}: {wins}");
    }
}

#[test]
fn a_lost_position_has_no_hint() {
    let text = format!("algorithm = 'to-half'\nscheduler.kind = 'ssync'\n{}", robots(&[(0.0, 0.0), (1.0, 0.0)]));
    let setup = scenario(&text).resolve(&Catalogue::default()).unwrap();
    let found = hint_after(&setup, &[Round::new(Default::default(), [0, 1])]);
    assert_eq!((found.verdict, found.rounds.len()), (VerifierVerdict::Holds, 0));
}
