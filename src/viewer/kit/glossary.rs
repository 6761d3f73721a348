//! Plain words for the names that files and flags use.

use crate::Catalogue;
use crate::model::{Named, Synchrony};

/// The groups of algorithms, each with the names in it and their titles.
const ALGORITHMS: [(&str, &[(&str, &str)]); 4] = [
    (
        "The paper's, with lights",
        &[
            ("full-light", "All lights, 2 colours"),
            ("external-3", "Others' lights, 3 colours"),
            ("external-2", "Others' lights, 2 colours"),
            ("internal-2", "Own light, 2 colours"),
            ("cent-external", "One by one, others' lights"),
            ("cent-arbitrary", "One by one, partial view"),
            ("round-robin-internal", "In turn, own light"),
        ],
    ),
    (
        "Parts and extensions",
        &[
            ("elect-lds", "Only form a line"),
            ("elect-lds-cent", "Form a line, one by one"),
            ("async-10", "All lights, 10 colours"),
        ],
    ),
    (
        "Without lights",
        &[
            ("no-move", "Never move"),
            ("to-half", "Go halfway"),
            ("to-other", "Go to the nearest"),
            ("gravity", "Go to the centroid"),
            ("sec-centre", "Go to the circle's centre"),
            ("multiplicity-odd", "Count, and join the tallest"),
            ("multiplicity-async", "Go to the Weber point"),
        ],
    ),
    (
        "For two robots",
        &[
            ("rendezvous-full-2", "Both lights, 2 colours"),
            ("rendezvous-external-3", "Other's light, 3 colours"),
            ("rendezvous-external-12", "Other's light, 12 colours"),
            ("rendezvous-external-3-delta", "Other's light, knowing δ"),
            ("rendezvous-internal-6", "Own light, 6 colours"),
            ("rendezvous-internal-3-delta", "Own light, knowing δ"),
            ("viglietta-2", "Viglietta's 2 colours"),
            ("viglietta-3", "Viglietta's 3 colours"),
            ("okumura-3", "Okumura's 3 colours"),
            ("okumura-4", "Okumura's 4 colours"),
            ("okumura-5", "Okumura's 5 colours"),
        ],
    ),
];

/// Each scheduler's name, the papers' name for it, and how it wakes the robots.
const SCHEDULERS: [[&str; 3]; 13] = [
    ["fsync", "FSYNC", "all at once"],
    ["ssync", "SSYNC", "some at a time"],
    ["cent", "CENT", "one at a time"],
    ["round-robin", "Round-robin", "in turn"],
    ["permutation", "Permutation", "in shuffled turns"],
    ["k-bounded", "k-bounded", "none far ahead"],
    ["rsynch", "RSYNCH", "never twice running"],
    ["hostile", "Hostile", "to delay them"],
    ["async", "ASYNC", "out of step"],
    ["async-lc-atomic", "LC-atomic", "out of step, LC"],
    ["async-move-atomic", "Move-atomic", "out of step, M"],
    ["async-cm-atomic", "CM-atomic", "out of step, CM"],
    ["script", "Script", "by a script"],
];

/// In place of a scheduler's summary, where that is too long for a pane's header or tells how it draws lots.
const SCHEDULER_LINES: [[&str; 2]; 9] = [
    ["ssync", "Any set of robots acts in a round."],
    ["cent", "One robot acts in a round."],
    ["round-robin", "One at a time, in a fixed order."],
    ["permutation", "One at a time, each once an epoch."],
    ["k-bounded", "SSYNC in which none gets far ahead."],
    ["rsynch", "All at once, then none twice running."],
    ["hostile", "SSYNC that looks ahead to delay them."],
    ["async", "Robots may act on stale snapshots."],
    ["script", "The rounds are listed in the scenario."],
];

/// Each value of a setting under its kind, with what it means.
const VALUES: &[[&str; 3]] = &[
    ["variant", "printed", "The algorithm as the paper prints it. Under our reading, some schedules defeat it."],
    ["variant", "repaired", "The paper's algorithm, with the small repairs that it needs under our reading."],
    ["alignment", "epoch", EPOCH],
    ["alignment", "round", ROUND],
    ["alignment", "activation", ACTIVATION],
    ["light", "full", "A robot sees its own light and the others'."],
    ["light", "external", "A robot sees the others' lights, but not its own."],
    ["light", "internal", "A robot sees only its own light, which is then a small memory."],
    ["light", "none", "The robots have no lights."],
    ["view", "set", "A robot sees each colour that is on a point."],
    ["view", "arbitrary", "A robot sees just one of the colours on a point, and the adversary chooses which."],
    ["view", "multiset", "A robot sees each colour on a point, and how many robots show it."],
    ["multiplicity", "none", "A tower looks like one robot."],
    ["multiplicity", "weak", "A robot can tell one robot from several."],
    ["multiplicity", "strong", "A robot can count the robots on a point."],
    ["movement", "rigid", "Every move arrives."],
    ["movement", "non-rigid", "The adversary may stop a move anywhere after the distance δ."],
    ["look", "shared", "All snapshots are made from one survey of the swarm."],
    ["look", "literal", "Each snapshot is built from scratch: the same run, but slower."],
    ["axes", "none", "The robots share no compass."],
    ["axes", "one", "The robots agree on which way y points."],
    ["axes", "both", "The robots agree on which way x and y point."],
    ["kind of start", "any", "The robots may be anywhere."],
    ["kind of start", "distinct", "No two robots share a point."],
    ["kind of start", "connected", "A chain of robots that see each other leads from any robot to any other."],
    ["goal", "gather", "All stop on one point."],
    ["goal", "gather-with-crashed", "All stop on one point, and the crashed robots are there too."],
    ["goal", "converge", "They come ever nearer to each other, and need not meet."],
    ["goal", "scatter", "No two share a point."],
    ["goal", "circle", "They stand on distinct points of one circle."],
    ["goal", "mutual-visibility", "No robot stands between two others."],
    ["goal", "own", "What the algorithm's script defines as its goal."],
];

pub(crate) const ROUND: &str = "A round is one choice of the scheduler: the robots that it wakes look, compute and move. \
    Under ASYNC it is a single step of one robot.";
pub(crate) const EPOCH: &str =
    "An epoch lasts until every robot has completed a cycle, so it is a fair measure of time under any scheduler.";
pub(crate) const ACTIVATION: &str = "An activation is one robot being woken to take a snapshot.";
pub(crate) const SEED: &str =
    "The seed decides all that is random: the start, the schedule and the stops. The same seed gives the same run.";
pub(crate) const SCHEDULER: &str =
    "The scheduler is the adversary: it chooses which robots wake, and when. It must wake each again and again.";
pub(crate) const CONFIGURATION: &str = "The paper names a line of robots by its colours: one end, the inside, the other \
    end. So AA is two ends that show A, and ABA has B on the midpoint. B+ is inside but not just on the midpoint, \
    (A+B) is both on one point, and G is a single point.";
pub(crate) const BRANCH: &str = "The name of this line of the rule, as traces and videos give it. In 1.18 the numbers are \
    the paper's algorithm and line. A + marks a repair, and a - a case for which the paper has no line. \
    E is the first phase, which brings the robots onto a line.";

/// The titles of the groups, in their order. The last is for algorithms that are not listed here.
pub(crate) fn algorithm_groups() -> impl Iterator<Item = &'static str> {
    ALGORITHMS.iter().map(|&(group, _)| group).chain(["More"])
}

/// The algorithm's group and its title.
pub(crate) fn algorithm(name: &str) -> (&'static str, &str) {
    let title_in = |titles: &'static [(&str, &str)]| titles.iter().find(|entry| entry.0 == name);
    ALGORITHMS.iter().find_map(|&(group, titles)| Some((group, title_in(titles)?.1))).unwrap_or(("More", name))
}

pub(crate) struct SchedulerWords<'a> {
    pub(crate) title: &'a str,
    /// It completes "the robots are woken".
    pub(crate) manner: &'a str,
}

/// A plugin's scheduler is told of by its name.
pub(crate) fn scheduler(name: &str) -> SchedulerWords<'_> {
    let [_, title, manner] = SCHEDULERS.into_iter().find(|entry| entry[0] == name).unwrap_or([name; 3]);
    SchedulerWords { title, manner }
}

/// What the scheduler with this name and this `summary` may do, in a short sentence.
pub(crate) fn scheduler_line<'a>(name: &str, summary: &'a str) -> &'a str {
    SCHEDULER_LINES.into_iter().find(|entry| entry[0] == name).map_or(summary, |entry| entry[1])
}

/// The same for a class, each of which has a scheduler of its name.
pub(crate) fn class_line(class: Synchrony, catalogue: &Catalogue) -> &str {
    let namesake = catalogue.schedulers().iter().find(|scheduler| scheduler.name == class.name());
    scheduler_line(class.name(), namesake.map_or("", |scheduler| &scheduler.summary))
}

/// The title of a scheduler, an algorithm or a variant.
pub(crate) fn title(name: &str) -> &str {
    match name {
        "printed" => "As printed",
        "repaired" => "With repairs",
        _ => scheduler(algorithm(name).1).title,
    }
}

/// What the term in an algorithm's assumption means, if it has one. `class_line` tells of the scheduler that it assumes.
pub(crate) fn assumption<'a>(text: &str, class_line: &'a str) -> Option<&'a str> {
    const TERMS: [(&str, &str); 10] = [
        ("local-aware", "A robot sees the others that share its point."),
        ("local-unaware", "A robot cannot see the others that share its point."),
        ("chirality", "All robots agree on which way is clockwise."),
        ("D-distant", "At the start, any two robots share a point or are at least D apart."),
        ("δ", "δ is how far a move goes at least before the adversary may stop it."),
        ("fair", "Every robot is woken again and again."),
        ("exact sensors", "A robot sees distances and directions without error."),
        ("no faults", "No robot crashes, and none is Byzantine: each follows the rule."),
        ("unlimited visibility", "A robot sees the others however far they are."),
        ("rigid moves", "Every move arrives."),
    ];
    let term = TERMS.iter().find(|(term, _)| text.contains(term)).map(|&(_, meaning)| meaning);
    let value = || VALUES.iter().find(|[kind, name, _]| text.contains(&format!("{name} {kind}"))).map(|entry| entry[2]);
    term.or_else(value).or(text.contains("scheduler").then_some(class_line))
}

/// What a value of a setting means, or nothing.
pub(crate) fn meaning<T: Named>(value: T) -> &'static str {
    VALUES.iter().find(|&&[kind, name, _]| kind == T::KIND && name == value.name()).map_or("", |entry| entry[2])
}

#[test]
fn every_built_in_scheduler_and_every_listed_algorithm_has_plain_words() {
    let catalogue = Catalogue::default();
    assert!(catalogue.scheduler_names().all(|name| scheduler(name).manner != name));
    assert!(Synchrony::ALL.iter().all(|&class| !class_line(class, &catalogue).is_empty()));
    assert!(class_line(Synchrony::AsyncMoveAtomic, &catalogue).contains("mid-move"));
    for &(name, _) in ALGORITHMS.iter().flat_map(|(_, titles)| titles.iter()) {
        assert!(catalogue.descriptions().any(|about| about.name == name), "{name}");
    }
}
