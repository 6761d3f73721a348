//! A run's summary for people, with the sequence of its colour configurations.

use std::collections::VecDeque;

use crate::cli::output;
use crate::engine::{Run, Setup, Verdict};
use crate::figure::words::{self, counted};
use crate::model::{About, Configuration, Fault, Goal, Movement, Provenance, Variant};
use crate::scenario::{Scenario, shown, shown_to};

/// A long sequence is shown by this many configurations at each end.
const KEPT: usize = 14;
const LABEL: usize = 16;
const MOST_COLUMNS: usize = 100;

/// The first and the last configurations that a run has been through.
pub(super) struct Story {
    kept: VecDeque<Configuration>,
    left_out: u64,
}

impl Story {
    pub(super) fn begin(run: &Run) -> Self {
        Self { kept: [run.configuration()].into(), left_out: 0 }
    }

    pub(super) fn follow(&mut self, run: &Run) {
        let now = run.configuration();
        if self.kept.back() != Some(&now) {
            self.kept.push_back(now);
            if self.kept.len() > 2 * KEPT {
                self.kept.remove(KEPT);
                self.left_out += 1;
            }
        }
    }

    pub(super) fn tell(&self, scenario: &Scenario, run: &Run) -> String {
        let (setup, counters) = (run.setup(), run.counters());
        let marginal = run.marginal_cause().map_or(String::new(), |cause| {
            format!(" Marginal: {cause}, so the tolerance may have decided this in place of the geometry.")
        });
        let mut rows = Vec::from_iter(scenario.title.clone().map(|title| ("Scenario", title)));
        rows.extend([
            ("Algorithm", algorithm(setup.about())),
            ("Scheduler", adversary(setup)),
            ("Model", model(setup)),
            ("Robots", robots(scenario, setup)),
            ("", String::new()),
            ("Configurations", self.sequence(&setup.about().colours)),
            (
                "Rounds",
                format!(
                    "{} ({}, {})",
                    counters.rounds,
                    counted(counters.epochs, "epoch"),
                    counted(counters.activations, "activation")
                ),
            ),
            ("Distance", format!("{} ({})", shown(counters.distance), counted(counters.collisions, "collision"))),
        ]);
        if setup.goal != Goal::Gather {
            rows.push(("Goal", format!("{}: {}", setup.goal, setup.goal.aim())));
        }
        if run.verdict() != Verdict::Gathered {
            let points = counted(run.points() as u64, "point");
            rows.push(("At the end", format!("{points}, with a diameter of {}", shown(run.diameter()))));
        }
        let measures = run.measures().unwrap_or_default();
        let measures: Vec<String> =
            measures.iter().map(|(name, &value)| format!("{name} = {}", shown(value))).collect();
        rows.extend((!measures.is_empty()).then(|| ("Measures", measures.join(", "))));
        rows.push(("Verdict", format!("{}{}. {}{marginal}", run.verdict(), place(run), run.reason())));
        rows.iter().map(|(label, text)| row(label, text)).collect::<Vec<_>>().join("\n")
    }

    fn sequence(&self, colours: &[String]) -> String {
        let mut names: Vec<String> = self.kept.iter().map(|configuration| configuration.name(colours)).collect();
        if self.left_out > 0 {
            names.insert(KEPT, format!("({} more)", self.left_out));
        }
        names.join(" → ")
    }
}

/// The variant is named only where there are two.
fn algorithm(about: &About) -> String {
    let has_two = about.variant == Variant::Printed || about.provenance == Provenance::Repaired;
    if has_two { format!("{} ({})", about.name, about.variant) } else { about.name.clone() }
}

fn adversary(setup: &Setup) -> String {
    if let Some(script) = &setup.script {
        let again = script.repeated().map(|(from, _)| format!(", repeated from round {}", from + 1));
        return format!("a script of {}{}", counted(script.rounds().len() as u64, "round"), again.unwrap_or_default());
    }
    let bound = setup.bound().map(|bound| format!(", {bound}-bounded")).unwrap_or_default();
    let stop =
        if setup.model.movement == Movement::NonRigid { format!(", {} stops", setup.stop) } else { String::new() };
    format!("{}{bound}{stop}", setup.scheduler.name)
}

fn model(setup: &Setup) -> String {
    let model = &setup.model;
    let mut parts = words::model(model);
    let uses_delta = model.movement == Movement::NonRigid || model.knows_delta;
    let positive = |value: f64| Some(value).filter(|&value| value > 0.0);
    for (name, value) in [
        ("δ =", uses_delta.then_some(model.delta)),
        ("D =", model.distant),
        ("visibility", model.visibility),
        ("distance error", positive(model.distance_error)),
        ("angle error", positive(model.angle_error)),
    ] {
        parts.extend(value.map(|value| format!("{name} {}", shown(value))));
    }
    parts.join(", ")
}

fn robots(scenario: &Scenario, setup: &Setup) -> String {
    let start =
        if scenario.robots.is_empty() { format!("{} start", scenario.start_name()) } else { "as listed".to_owned() };
    let faults = setup.robots.iter().enumerate().filter_map(|(index, robot)| Some((index, robot.fault?)));
    let faulty = match faults.clone().count() {
        0 => String::new(),
        1..=4 => {
            let told = faults.map(|(index, fault)| match fault {
                Fault::Crash { after: 0 } => format!("robot {index} crashes at the start"),
                Fault::Crash { after } => format!("robot {index} crashes after round {after}"),
                Fault::Byzantine => format!("robot {index} is Byzantine"),
            });
            format!(" ({})", told.collect::<Vec<_>>().join(", "))
        }
        many => format!(" ({many} faulty)"),
    };
    format!("{}{faulty}, {start}, seed {}", setup.robots.len(), setup.seed)
}

/// Where the robots have gathered, if they have.
fn place(run: &Run) -> String {
    let correct = run.setup().robots.iter().position(|robot| robot.fault.is_none());
    let Some(correct) = correct.filter(|_| run.verdict() == Verdict::Gathered) else { return String::new() };
    let at = run.coordinates().to_scenario(run.moment().robots[correct].at);
    // Digits far below the distance covered are rounding noise.
    let noise = 1e-12 * run.counters().distance / run.setup().robots.len() as f64;
    let robots = &run.setup().robots;
    let size = robots.iter().map(|robot| (robot.at.x - at.x).abs().max((robot.at.y - at.y).abs())).fold(0.0, f64::max);
    let [x, y] = [at.x, at.y].map(|value| {
        // Far from the origin, the first digits are the same all over the swarm.
        let common = (value.abs().log10().floor() - size.log10().floor()).clamp(0.0, 11.0);
        shown_to(if value.abs() < noise { 0.0 } else { value }, 6 + common as usize)
    });
    format!(" at ({x}, {y})")
}

/// A label, and a text wrapped beside it. A user's text cannot steer the terminal.
fn row(label: &str, text: &str) -> String {
    let columns = output::width().map_or(MOST_COLUMNS, usize::from).min(MOST_COLUMNS);
    let (mut row, mut column) = (format!("{label:width$}", width = LABEL - 1), LABEL - 1);
    for word in text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
        let length = word.chars().count() + 1;
        if column + length > columns && column >= LABEL {
            row += &format!("\n{:width$}", "", width = LABEL - 1);
            column = LABEL - 1;
        }
        row += &format!(" {word}");
        column += length;
    }
    row.trim_end().to_owned()
}
