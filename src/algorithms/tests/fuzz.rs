//! Fuzzes the readers of users' algorithms. Whatever they accept must also run without a panic.

use super::*;
use crate::input::Fuzzer;
use crate::{LightModel, Result, RuleCode, Scenario};

/// Declares every key, and calls most of what a script can.
const SURVEYOR: &str = r#"const TURN = 0.5;
fn about() { #{ name: "all", summary: "s", source: "t", colours: ["A", "B", "C"], light: "full", view: "multiset",
local_aware: true, multiplicity: "strong", chirality: true, movement: "rigid", knows_delta: true, knows_distant: true,
scheduler: "ssync", robots: 3, any_colours: true, uses_frame: true, branches: branches_of("algorithm-6") + [["go", "Go."]] } }
fn compute(seen) {
let to = seen.sec.centre * 1.0 + seen.centroid / 2 - point(1, 0.5).turned(TURN).with_length(seen.delta);
let spot = seen.any(seen.spots);
if seen.has_company && seen.count(spot, "A") > 1 { return stay("crowd").show("C").terminate(); }
if seen.compare(seen.size, seen.distant) == 0 || seen.same(to.x, 2) { to = midpoint(spot, seen.farthest(seen.ring)); }
for other in seen.partners(spot) { to = seen.nearest([to, other.at * 3, seen.hull[0].at]); }
if seen.is_crowded(spot) { return seen.phase("algorithm-6"); }
if seen.is_flat && seen.points > 2 { return seen.phase("algorithms-4-5"); }
move_to("go", to * distance_to_segment(to, spot, seen.me)).show(seen.own)
}
"#;

/// Uses most of the language, and every hook.
const LINGUIST: &str = r#"const LIST = [3, 1, 2];
fn about() { #{ light: "full", colours: ["A", "B"], random: true, knows_visibility: true, opaque: true, axes: "one" } }
fn grow(by) { this += by; }
fn compute(seen) {
let l = global::LIST + [4]; let m = #{ k: [1], f: |x| this.k.push(x) }; let s = "text";
l.sort(|a, b| a - b); l[-1].grow(2); m.f(l.pop()); m.k[0] *= 2; l.insert(1, 5); l.splice(0..1, [7]);
s.pad(6, "-"); s.replace("t", `${l}`); s[0] = 'x'; s.crop(1..9); let b = blob(2, 1); b += 3; let bit = l[0][1];
let far = seen.spots.filter(|spot| spot.at.length < seen.visibility).map(|spot, i| spot.at * i);
for (x, i) in range(0.0, 1.0, 0.5) { do { i += 1; } until i > 2; try { throw x; } catch (e) { l += e; } }
let n = switch seen.own { "A" if seen.coin() => 1, "B" => l.reduce(|sum, x| sum + x, 0), _ => 2 ** 3 % 5 };
move_to("go", (mean(hull(far)) + sum(far) - sec(far).centre) * atan(n, seen.random()) / Fn("max").curry(1).call(n))
}
fn goal(world) { world.robots.all(|robot| robot.light == "B") }
fn safe(world) { world.robots[0].at.x < 1e9 }
fn measure(world) { #{ radius: sec(world.robots).radius } }
"#;

fn exercise(name: &str, text: &str) -> Result<()> {
    for (start, count, scheduler) in [("random", 2, None), ("line", 3, Some("async")), ("stacks", 5, Some("fsync"))] {
        let mut scenario =
            Scenario { algorithm: Some(name.to_owned()), algorithm_text: Some(text.to_owned()), ..Scenario::default() };
        (scenario.start, scenario.count, scenario.max_rounds) = (Some(start.to_owned()), Some(count), Some(6));
        (scenario.scheduler.kind, scenario.seed) = (scheduler.map(str::to_owned), Some(text.len() as u64));
        let summary = scenario.run(&CATALOGUE)?;
        assert!(summary.robots.iter().all(|robot| robot.x.is_finite() && robot.y.is_finite()));
    }
    Ok(())
}

#[test]
fn fuzz_rule_tables() {
    let samples = &[
        include_str!("../../../tests/data/formats/rule-table-1.toml"),
        include_str!("../../../assets/rules/okumura-5.toml"),
        include_str!("../../../assets/rules/rendezvous-external-3.toml"),
        include_str!("../../../assets/rules/to-other.toml"),
    ];
    let words =
        "internal¦none¦rigid¦cent¦async-lc-atomic¦local_aware = true\n¦together = true\n¦any_colours = true\n¦\"Z\",";
    Fuzzer { samples, words, cases: 500 }.on_text(|text| {
        exercise("t.toml", &text)?;
        // Not every table can be simulated.
        let _ = exercise("async:t.toml", &text);
        Ok(())
    });
}

#[test]
fn fuzz_codes() {
    let samples = &["0__H0", "0_1_2__H1_S2_O0", "0s_1s_0d_1d__S1_S0_H1_O0", "00_01_10_11__S1_S0_O1_H0"];
    Fuzzer { samples, words: "_¦__¦s¦d¦a¦b¦S¦H¦O¦3_¦_H0", cases: 3000 }.on_text(|text| {
        let code = RuleCode::parse(&text, Some(LightModel::External))?;
        assert_eq!(RuleCode::parse(&code.to_string(), Some(code.light())), Ok(code.clone()));
        let scenario = Scenario::default().with_algorithm(&text).with_light(code.light()).with_max_rounds(6);
        scenario.run(&CATALOGUE).unwrap();
        Ok(())
    });
}

#[test]
fn fuzz_scripts() {
    let samples = &[
        SURVEYOR,
        include_str!("../../../tests/data/formats/script-1.rhai"),
        include_str!("../../../assets/scripts/algorithm-7.rhai"),
        include_str!("../../../assets/scripts/own-line-rule.rhai"),
        include_str!("../../../assets/scripts/peel-the-hull.rhai"),
        include_str!("../../../assets/scripts/centre-of-gravity.rhai"),
        include_str!("../../../assets/scripts/circle.rhai"),
        LINGUIST,
    ];
    let words = "internal¦external¦none¦arbitrary¦weak¦algorithm-1¦algorithm-2¦algorithm-3¦algorithm-8¦elect-lds-cent¦others¦\
        company¦nearest_other¦has_one_lds¦radius¦angle¦length¦label¦destination¦dot¦cross¦shows¦()¦(0.0 / 0.0)¦(1.0 / 0.0)¦\
        point(0, 0)¦ * 1e150¦ * 1e-300¦ / 0¦throw¦this¦loop¦break¦continue¦?.¦??¦!¦..¦dedup¦drain¦zip¦take¦split¦extract¦chars¦return seen.phase(\"algorithm-2\");¦return move_to(\"far\", point(1e149, 1));";
    Fuzzer { samples, words, cases: 200 }.on_text(|text| exercise("s.rhai", &text));
}
