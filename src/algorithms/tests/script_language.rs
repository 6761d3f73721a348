//! Scripts mean what Rhai says, but where Rhai would give a wrong answer in silence.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::model::SnapshotBuilder;

const HELPERS: &str = "const TEN = 10; const PAIR = [1, 2]; fn twice(x) { 2 * x } fn twice(x, y) { 2 * (x + y) } \
    fn grow(by) { this += by; this } fn int.kind() { 1 } fn kind() { 2 } fn spoil(list) { list.push(0); list.len() } \
    fn bump() { count += 1; } fn fib(n) { if n < 2 { return n; } fib(n - 1) + fib(n - 2) } fn odd(x) { x % 2 == 1 }";

/// The value of `code` as text, or its error. The code is on line 3, and its robot shows A and sees a B.
fn evaluate(code: &str) -> Result<String, String> {
    let text = format!(
        "fn about() {{ #{{ light: \"full\", colours: [\"A\", \"B\"] }} }} {HELPERS}\n\
         fn compute(seen) {{ throw to_debug(code(seen)) }} fn code(seen) {{\n{code}\n}}"
    );
    let error = crate::algorithms::load(Path::new("code.rhai"), &text)
        .and_then(|script| SnapshotBuilder::new(script.about()).robot(Point::X, Colour::B).decide(&*script))
        .unwrap_err();
    error.message().strip_prefix("the script threw: ").map(str::to_owned).ok_or_else(|| error.to_string())
}

/// The same by Rhai's own interpreter.
fn by_rhai(code: &str) -> Result<String, String> {
    thread_local!(static RHAI: rhai::Engine = {
        let (mut engine, mut constants) = (rhai::Engine::new(), rhai::Module::new());
        constants.set_var("TEN", 10_i64).set_var("PAIR", rhai::Array::from([1_i64.into(), 2_i64.into()]));
        engine.register_global_module(constants.into()).set_fail_on_invalid_map_property(true);
        engine.set_max_expr_depths(0, 0).set_max_call_levels(24).set_optimization_level(rhai::OptimizationLevel::None);
        engine
    });
    let text = format!("{HELPERS} fn code() {{ {code} }} to_debug(code())");
    RHAI.with(|rhai| rhai.eval(&text).map_err(|error| error.to_string()))
}

#[test]
fn the_language_is_rhais() {
    let lines = include_str!("../../../tests/data/scripts/language.txt").lines();
    let differences: Vec<String> = lines
        .map(|code| (code, evaluate(code), by_rhai(code)))
        .filter(|(_, ours, theirs)| theirs.is_err() || ours != theirs)
        .map(|(code, ours, theirs)| format!("{code}\n  ours: {ours:?}\n  Rhai: {theirs:?}"))
        .collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// Expressions for a whole number, which may change the number `x`, the list `l` and the map `m` on the way.
fn expression() -> impl Strategy<Value = String> {
    let leaves =
        prop::sample::select(vec!["x", "0", "1", "-2", "7", "TEN", "l.len()", "l[0]", "l[-1]", "m.k", "m.l[0]"]);
    let forms = vec![
        "(A + B)",
        "(A - B * C)",
        "(A / B)",
        "(A % B)",
        "(A & B | C)",
        "twice(A, B)",
        "max(A, B)",
        "(if A < B { C } else { x })",
        "(if A == B || B >= 1 && x != 0 { C } else { 0 })",
        "(switch (A) { 0 => B, 1 | 7 if x > 0 => 5, -3..3 => C, _ => 9 })",
        "({ let y = A; x += y; B })",
        "({ let x = A; x *= 2; x + B })",
        "({ let y = A; l.push(y); B })",
        "({ l[0] = A; m.l = l; m.k -= B; C })",
        "({ let y = A; let copy = m; copy.l.insert(0, y); copy.l[0] + m.l[0] })",
        "({ let s = 0; for (v, i) in [A, B] { if v == 1 { continue; } s += v + i; if s > 7 { break; } } s })",
        "({ let y = A; [y, 1, 7].filter(|v| v >= y).map(|v, i| v + i).reduce(|s, v| s + v, y) })",
        "({ let y = A; let add = |v| { y += v; y }; add.call(1); y += B; add.call(2) })",
        "({ let y = [A, B, C]; y.sort(|a, b| b - a); y[1] })",
        "({ let y = 0; try { y = A; } catch { y = -1; } y })",
    ];
    leaves.prop_map(str::to_owned).prop_recursive(3, 24, 3, move |inner| {
        (prop::sample::select(forms.clone()), [inner.clone(), inner.clone(), inner]).prop_map(|(form, [a, b, c])| {
            let parts = [('A', a), ('B', b), ('C', c)];
            form.chars()
                .map(|c| parts.iter().find(|part| part.0 == c).map_or(c.into(), |part| part.1.clone()))
                .collect()
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_programs_give_what_rhai_gives(expression in expression()) {
        let code = format!("let x = 3; let l = [4, 5]; let m = #{{ k: 6, l: [8] }}; let r = {expression}; [r, x, l, m]");
        prop_assert_eq!(evaluate(&code).ok(), by_rhai(&code).ok(), "{}", code);
    }
}

#[test]
fn what_rhai_gets_wrong_is_right() {
    for (code, expected) in [
        ("[1e-17 > 0.0, 1e-17 > 0, 1e-17 == 0.0, 0.0 >= 1e-17, 1.0 < 1.0 / 0.0]", "[true, true, false, false, true]"),
        ("let nan = 0.0 / 0.0; [nan == nan, nan != nan, nan < 1, nan >= 1]", "[false, true, false, false]"),
        (
            "[0.1 + 0.2 == 0.3, 1e-17 in [0.0], [1e-17] == [0.0], [0.0, 1e-17].index_of(1e-17)]",
            "[false, false, false, 1]",
        ),
        ("let l = [0.0, 1e-17, 1e-17]; l.dedup(); l.len()", "2"),
        (
            "let l = [0.3, 0.1, 0.2]; l.sort(|a, b| a - b); [l, l.order(|a, b| b - a)]",
            "[[0.1, 0.2, 0.3], [0.3, 0.2, 0.1]]",
        ),
        ("[2, 0.5, 1].order()", "[0.5, 1, 2]"),
        ("[min(0.0 / 0.0, 1.0).is_nan(), max(1.0, 0.0 / 0.0).is_nan()]", "[true, true]"),
        ("switch 1.0 { 1 => true, _ => false }", "true"),
        ("let n = 0; do { n += 1; continue; } while n < 3; n", "3"),
        ("[\"A\", \"B\"].index_of(\"B\")", "1"),
        (
            "let TEN = 1; [TEN, global::TEN, [1].map(|x| x * global::TEN), \"global::TEN\"]",
            "[1, 10, [10], \"global::TEN\"]",
        ),
        ("[1].map(|x| x * TEN + PAIR[1])", "[12]"),
        ("let l = [2, 1]; l.filter(|x| x < l.len())", "[1]"),
        ("[sqrt(4), 2.0 ** 3, 4 ** 0.5, cos(0), floor(3)]", "[2.0, 8.0, 2.0, 1.0, 3.0]"),
        (
            "let c = \"none\"; [seen.own == c, seen.own == \"\", seen.own == (), seen.own != \"B\"]",
            "[false, false, false, true]",
        ),
        ("switch seen.own { \"B\" => 1, \"A\" => 2 }", "2"),
        (
            "[seen.own + \"!\", seen.own.to_lower(), #{ A: 1 }[seen.own], \"B\" in seen.colours]",
            "[\"A!\", \"a\", 1, true]",
        ),
    ] {
        assert_eq!(evaluate(code).as_deref(), Ok(expected), "{code}");
    }
}

#[test]
fn no_mistake_is_swallowed() {
    for (code, expected) in [
        ("[2, 1].order(|a, b| a.lenght)", "a number has no property `lenght`"),
        ("let l = [2, 1]; l.sort(|a| a)", "the closure does not take the 2 argument(s)"),
        ("let l = [2, 1]; l.sort(|a, b| \"less\")", "expected a number from the comparer, but found text"),
        ("let l = [2, 1]; l.sort(|a, b| { loop {} })", "the script did not answer"),
        ("let l = [2.0, 0.0 / 0.0]; l.sort()", "NaN has no place in an order"),
        ("let l = [2, 1]; l.sort(\"absent\")", "Function not found: `absent`"),
        ("let l = [2, 1]; l.dedup(|a, b| a.x)", "a number has no property `x`"),
        ("let l = [point(1, 1), point(1, 1)]; l.dedup()", "computed points differ by rounding"),
        ("[1].filter(|x| x)", "expected true or false from the test, but found a number"),
        ("[1].all(|x| \"yes\")", "expected true or false"),
        ("[1].find(|x| x)", "expected true or false"),
        ("#{ a: 1 }.filter(|key, value| value)", "expected true or false"),
        ("seen.spots.sort(|a, b| a.at.x - b.at.x)", "`sort` would change a copy"),
        ("PAIR.push(3)", "`push` would change a copy"),
        ("let p = point(1, 2); p.x = 3;", "the `x` of a point cannot be changed"),
        ("seen.me.colours != \"A\"", "a list cannot be compared with text"),
        ("seen.me == \"A\"", "a spot cannot be compared with text"),
        ("seen.own == 0", "a colour cannot be compared with a number"),
        ("seen.is_flat == 1", "a truth value cannot be compared with a number"),
        ("seen.spots == 2", "a list cannot be compared with a number"),
        ("let n = 0; let all = seen.spots; all == n", "a list cannot be compared with a number"),
        ("let all = seen.spots; all[0] == 0", "a spot cannot be compared with a number"),
        ("let own = [seen.me]; own[0].colours == 1", "a list cannot be compared with a number"),
        ("let all = if true { seen.spots } else { seen.others }; all == 2", "a list cannot be compared with a number"),
        ("seen.colours.reduce(|n, colour| colour == 0, 0)", "a colour cannot be compared with a number"),
        ("let wanted = \"b\"; seen.colours == wanted", "a list cannot be compared with text"),
        ("seen.me == \"none\"", "a spot cannot be compared with text"),
        ("let x = 1; x.tag = 2;", "scripts have no tags"),
        ("seen.me.at == 0", "a point cannot be compared with a number"),
        ("seen.centroid < 1.0", "a point is neither less nor greater than a number"),
        ("1.0 < seen.nearest([])", "a number is neither less nor greater than nothing"),
        ("\"A\" in seen.spots", "text cannot be compared with a spot"),
        ("seen.ends == [\"A\", \"B\"]", "a spot cannot be compared with text"),
        ("switch seen.colours { \"A\" => 1, _ => 2 }", "a list cannot be compared with text"),
        ("let wanted = \"b\"; seen.own != wanted", "no colour is spelt `b`"),
        ("seen.own == \"Z\"", "unknown colour `Z`"),
        ("\"b\" in seen.colours", "no colour is spelt `b`"),
        ("seen.me.colours == [\"a\"]", "no colour is spelt `a`"),
        ("switch seen.own { \"a\" => 1, _ => 2 }", "no colour is spelt `a`"),
        ("(0.0 / 0.0).to_int()", "NaN cannot be made a whole number"),
        ("seen.me + seen.me", "`+` does not work on a spot and a spot"),
        ("9223372036854775807 + 1", "overflow"),
        ("seen.spots[2]", "the index 2 is outside a list of 2 items"),
        ("let m = #{ a: [] }; m.b.push(1)", "the map has no key `b`"),
    ] {
        let error = evaluate(code).unwrap_err();
        assert!(error.starts_with("code.rhai: line 3: ") && error.contains(expected), "{code}: {error}");
    }
}

#[test]
fn no_built_in_function_escapes_the_limits() {
    let big = "let s = \"\"; s.pad(30000, 'a'); let l = []; l.pad(15000, 0);";
    for (code, expected) in [
        ("s.replace('a', s)", "too much memory"),
        ("s.replace(\"\", s)", "too much memory"),
        ("s.pad(30001, \"\")", "did not answer"),
        ("s.split(\"\")", "too much memory"),
        ("`${s}${s}${s}${s}`", "too much memory"),
        ("l.map(|x| l)", "too much memory"),
        ("l.zip(l, |a, b| s)", "too much memory"),
        ("l.for_each(|| this = s)", "too much memory"),
        ("l.reduce(|all, x| [all])", "too much memory"),
        ("l.pad(9223372036854775807, [1])", "too much memory"),
        ("let m = #{}; for i in 0..20000 { m[s + i] = 0; }", "too much memory"),
        ("let m = #{ inner: [] }; loop { m.inner.push(s); }", "too much memory"),
        ("let all = []; loop { let own = l; all.push(|| own); }", "too much memory"),
        ("let f = || 1; loop { f = Fn(\"twice\").curry(f); }", "too much memory"),
        ("blob(1000000000)", "too much memory"),
        ("for i in range(0.0, 1e30, 1e-30) {}", "did not answer"),
        ("parse_json(`{\"a\": sleep(100)}`)", "bad JSON"),
        ("Fn(\"sleep\").call(100)", "no clock"),
        ("let f = 0; f = || f.call(); f.call()", "nest too deeply"),
    ] {
        let error = evaluate(&format!("{big} {code}")).unwrap_err();
        assert!(error.starts_with("code.rhai: line ") && error.contains(expected), "{code}: {error}");
    }
}

#[test]
fn a_deep_script_fits_a_stack_of_one_megabyte() {
    let deepest = |open: &str, close: &str| {
        let nested = |levels| format!("let deep = [1]; {}code(seen){}", open.repeat(levels), close.repeat(levels));
        let mut errors = (1..200).map(|levels| evaluate(&nested(levels)).unwrap_err());
        let too_complex = errors.find(|error| !error.contains("nest too deeply")).unwrap();
        assert!(too_complex.contains("exceeds maximum complexity"), "{open}: {too_complex}");
    };
    let shapes = [
        ("(", ")"),
        ("[", "]"),
        ("{", "}"),
        ("-(", ")"),
        ("", " + 1"),
        ("", ".abs()"),
        ("twice(", ")"),
        ("deep[", "]"),
        ("deep.push(", ")"),
        ("#{ a: ", "}"),
        ("`${", "}`"),
        ("deep.map(|x| ", ")"),
        ("if false {} else { ", "}"),
        ("for x in deep { ", "}"),
        ("switch 1 { 1 => ", "}"),
        ("try { ", "} catch {}"),
    ];
    std::thread::scope(|scope| {
        let small = std::thread::Builder::new().stack_size(1 << 20);
        small.spawn_scoped(scope, || shapes.into_iter().for_each(|(open, close)| deepest(open, close))).unwrap();
    });
}
