//! Codes.

use super::*;
use crate::algorithms::{RuleCode, table_text};
use crate::model::{LightModel, Movement, Synchrony};

const OPTIMAL: &str = "00s_01s_10s_11s_00d_01d_10d_11d__S1_S0_S1_S1_S1_S0_O1_H0";

#[test]
fn a_code_and_its_table_give_the_runs_of_the_built_in_rule() {
    for (text, light, name) in [
        ("0_1_2__H1_S2_O0", Some(LightModel::External), "rendezvous-external-3"),
        ("00_01_10_11__S1_S0_O1_H0", None, "viglietta-2"),
        (OPTIMAL, None, "rendezvous-full-2"),
    ] {
        let code = RuleCode::parse(text, light).unwrap();
        assert_eq!(code.to_string(), text);
        let table = loaded("t.toml", &table_text(&code, Synchrony::Async, Movement::NonRigid, true));
        assert_eq!(
            (table.about().scheduler, &table.about().preconditions[..]),
            (Synchrony::Async, &[Precondition::Exactly(2)][..])
        );
        for (seed, algorithm) in (0..10).zip([code.algorithm(), table].into_iter().cycle()) {
            let mut rule = Setup { max_rounds: 200, ..under("async", setup(&built_in(name), &cloud(2, seed), seed)) };
            rule.model.local_aware = true;
            assert_same_run(&rule, &Setup { algorithm, ..rule.clone() }, false);
        }
    }
}

#[test]
fn guards_may_come_in_any_order_and_letter_case() {
    let code = RuleCode::parse("1D_0d_0s_1s__o0_h1_H1_s0", Some(LightModel::Internal)).unwrap();
    assert_eq!(code.to_string(), "0s_1s_0d_1d__S1_S0_H1_O0");
}

#[test]
fn a_bad_code_is_refused_with_what_is_wrong() {
    for (text, expected) in [
        ("0_1__H1", "differ in number: 2 and 1"),
        ("0_0__H0_S0", "the guard `0` twice"),
        ("0_2__H0_S0", "lacks the guard `1`"),
        ("0_1d__H0_S0", "`1d` is not of the first one's form"),
        ("000__H0", "`000` is not a guard"),
        ("0_1__H0_X1", "`X1` is not an action"),
        ("0_1__H0_S2", "`S2` shows a colour that no guard has"),
    ] {
        let error = RuleCode::parse(text, Some(LightModel::External)).unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}
