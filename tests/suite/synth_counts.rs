//! The search against published counts, and against the verifier on every table.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use gatherlight::LightModel::{self, External, Full, Internal};
use gatherlight::Movement::{self, NonRigid, Rigid};
use gatherlight::Synchrony::{self, *};
use gatherlight::{Catalogue, RuleCode, RuleFamily, Scenario, Synthesis, SynthesisVerdict, Synthesiser};
use gatherlight::{Verifier, VerifierOptions, VerifierVerdict, Work};

/// Each guard with its action, as a code spells them.
type Table = BTreeMap<String, String>;
type Tables = BTreeSet<Table>;

const MOVES: &str = "SHO";

fn table_of(code: &RuleCode) -> Table {
    let code = code.to_string();
    let (guards, actions) = code.split_once("__").unwrap();
    guards.split('_').map(str::to_owned).zip(actions.split('_').map(str::to_owned)).collect()
}

fn family(
    light: LightModel,
    colours: usize,
    together: bool,
    scheduler: Synchrony,
    movement: Movement,
    any_colours: bool,
) -> RuleFamily {
    let mut family = RuleFamily::new(light, colours);
    family.together = together;
    family.scheduler = scheduler;
    family.movement = movement;
    family.any_colours = any_colours;
    family
}

fn from_any_colours(light: LightModel, colours: usize, scheduler: Synchrony) -> RuleFamily {
    family(light, colours, false, scheduler, NonRigid, true)
}

fn listing(family: RuleFamily) -> Synthesiser {
    Synthesiser::new(family).with_all(true).with_threads(1)
}

fn permutations(count: u8) -> Vec<Vec<u8>> {
    let inserted = |last: u8| {
        move |list: Vec<u8>| (0..=list.len()).map(move |place| [&list[..place], &[last], &list[place..]].concat())
    };
    (0..count).fold(vec![Vec::new()], |lists, last| lists.into_iter().flat_map(inserted(last)).collect())
}

/// The tables in the classes of the listed rules, no two of which may share one.
fn tables_of(synthesis: &Synthesis) -> Tables {
    let family = synthesis.family;
    let mut renamings = permutations(family.colours as u8);
    renamings.retain(|names| family.any_colours || names[0] == 0);
    let mut tables = Tables::new();
    for code in &synthesis.rules {
        let renamed = |names: &Vec<u8>| {
            let name = |letter: char| letter.to_digit(10).map_or(letter, |old| char::from(b'0' + names[old as usize]));
            let word = |word: String| word.chars().map(name).collect();
            table_of(code).into_iter().map(|(guard, action)| (word(guard), word(action))).collect()
        };
        let class: Tables = renamings.iter().map(renamed).collect();
        assert!(tables.is_disjoint(&class), "{code} is listed twice {family}");
        tables.extend(class);
    }
    tables
}

/// The counts of synth-light, from the talk of Défago, Tixeuil and Wada at MAC 2022.
#[test]
fn the_published_counts_are_reproduced() {
    let schedulers = [Cent, Fsync, Ssync, AsyncLcAtomic, AsyncCmAtomic, AsyncMoveAtomic, Async];
    for (light, colours, published) in [
        (Full, 2, [66, 74, 12, 6, 1, 0, 0]),
        (External, 3, [2, 2, 1, 0, 0, 0, 0]),
        (External, 4, [24, 12, 4, 0, 0, 0, 0]),
        (External, 5, [240, 156, 78, 20, 0, 0, 0]),
    ] {
        // Their filter: every move is used, and the moves do not decrease along the guards of equal colours.
        let is_counted = |table: &&Table| {
            let equal = table.values().step_by(if light == Full { colours + 1 } else { 1 });
            equal.map(|action| MOVES.find(&action[..1])).is_sorted()
                && MOVES.chars().all(|way| table.values().any(|action| action.starts_with(way)))
        };
        let counts = schedulers.map(|scheduler| {
            let synthesis = listing(from_any_colours(light, colours, scheduler)).run().unwrap();
            assert_eq!(synthesis.undecided, [], "{}", synthesis.family);
            tables_of(&synthesis).iter().filter(is_counted).count()
        });
        assert_eq!(counts, published, "{light} {colours}");
    }
}

/// Every table of the family that holds under the verifier.
fn by_enumeration(family: RuleFamily) -> Tables {
    let scenario = Scenario::default().with_scheduler(&family.scheduler.to_string()).with_movement(family.movement);
    let mut options = VerifierOptions::default();
    options.any_colours = family.any_colours;
    options.quick = true;
    options.max_states = 5_000;
    options.max_time = Duration::MAX;
    let verifier = Verifier::new(&scenario, &Catalogue::default(), options).unwrap();
    let digits: Vec<String> = (0..family.colours).map(|colour| colour.to_string()).collect();
    let joined = |heads: &[String], tails: &[String]| -> Vec<String> {
        heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}"))).collect()
    };
    let mut guards = if family.light == Full { joined(&digits, &digits) } else { digits.clone() };
    if family.together {
        guards = joined(&guards, &["d".into(), "s".into()]);
    }
    let mut codes = vec![guards.join("_") + "_"];
    for guard in &guards {
        let moves = if guard.ends_with('s') { "S" } else { MOVES };
        let moves: Vec<String> = moves.chars().map(|way| format!("_{way}")).collect();
        codes = joined(&codes, &joined(&moves, &digits));
    }
    let holds =
        |code: &RuleCode| verifier.search_with(code.algorithm()).finish().unwrap().verdict() == VerifierVerdict::Holds;
    let codes = codes.iter().map(|code| RuleCode::parse(code, Some(family.light)).unwrap());
    codes.filter(holds).map(|code| table_of(&code)).collect()
}

#[test]
fn the_pruned_search_finds_what_plain_enumeration_finds() {
    let mut holding = 0;
    for (light, colours, together, scheduler, movement, any_colours) in [
        (Full, 2, false, Async, Rigid, false),
        (Full, 2, false, AsyncCmAtomic, NonRigid, true),
        (External, 3, false, AsyncLcAtomic, Rigid, false),
        (External, 3, false, Fsync, Rigid, false),
        (External, 2, true, Cent, NonRigid, true),
        (External, 2, true, Ssync, NonRigid, false),
        (External, 2, false, Rsynch, NonRigid, true),
        (Internal, 2, true, Fsync, NonRigid, true),
        (Internal, 2, false, RoundRobin, Rigid, false),
        (Internal, 2, false, Permutation, NonRigid, true),
    ] {
        let family = family(light, colours, together, scheduler, movement, any_colours);
        let mut expected = by_enumeration(family);
        let first = Synthesiser::new(family).run().unwrap();
        assert_eq!(first.verdict, if expected.is_empty() { SynthesisVerdict::None } else { SynthesisVerdict::Found });
        assert!(first.rules.iter().all(|code| expected.contains(&table_of(code))), "{family}");
        let needed = u8::from(!any_colours)..colours as u8;
        expected.retain(|table| needed.clone().all(|colour| table.values().any(|it| it[1..] == colour.to_string())));
        assert_eq!(tables_of(&listing(family).run().unwrap()), expected, "{family}");
        holding += usize::from(!expected.is_empty());
    }
    assert!(holding >= 7, "{holding}");
}

#[test]
fn threads_change_nothing_and_the_shards_hold_each_rule_once() {
    let family = from_any_colours(External, 4, Cent);
    for synthesiser in [listing(family), listing(family).with_all(false)] {
        assert_eq!(synthesiser.run(), synthesiser.clone().with_threads(5).run());
    }
    let shard = |index| listing(family).with_shard(index, 3).unwrap().run().unwrap().rules;
    let shards = [0, 1, 2].map(shard);
    assert!(shards.iter().all(|rules| !rules.is_empty()));
    let mut joined = shards.concat();
    let order = |action: String| (MOVES.find(&action[..1]), action);
    joined.sort_by_key(|code| table_of(code).into_values().map(order).collect::<Vec<_>>());
    assert_eq!(joined, listing(family).run().unwrap().rules);
}

/// The numbers are those of Viglietta, of Heriban, Défago and Tixeuil, and of Okumura, Wada and Défago.
#[test]
fn the_fewest_colours_are_the_known_ones() {
    for (light, together, scheduler, movement, any_colours, fewest) in [
        (Full, false, Ssync, NonRigid, true, 2),
        (Full, false, Async, NonRigid, true, 3),
        (Full, true, Async, NonRigid, true, 2),
        (External, false, AsyncLcAtomic, Rigid, false, 3),
        (External, false, AsyncLcAtomic, NonRigid, false, 4),
        (External, false, AsyncLcAtomic, NonRigid, true, 5),
    ] {
        let family = family(light, fewest + 1, together, scheduler, movement, any_colours);
        let synthesis = Synthesiser::new(family).run().unwrap();
        assert_eq!((synthesis.fewest_colours, synthesis.undecided.len()), (Some(fewest), 0), "{family}");
    }
}
