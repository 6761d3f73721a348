//! A design as a file that every command takes: a rule table for two robots, and a script for a line.

use super::row::Spread;
use super::{Condition, Design, DesignSetting, Destination, RuleRow, SwarmKind, Topic, colour_name};
use crate::model::Colour;
use crate::scenario::Scenario;

/// The branch of a robot that no row fits, as a rule table labels it.
const NO_ROW: &str = "no rule";
const SUMMARY: &str = "Built in the rule editor. The first row that fits decides.";

impl Design {
    pub(crate) fn file_name(&self) -> &'static str {
        if self.setting.robots == SwarmKind::Two { "my-rule.toml" } else { "my-rule.rhai" }
    }

    pub(crate) fn file_text(&self) -> String {
        let lines = if self.setting.robots == SwarmKind::Two { self.table() } else { self.script() };
        lines.join("\n") + "\n"
    }

    /// The row that a branch of that file stands for. The place after the last row stands for no row.
    pub(crate) fn row_of(&self, branch: &str) -> Option<usize> {
        (0..self.rows.len()).find(|&row| label(row) == branch).or((branch == NO_ROW).then_some(self.rows.len()))
    }

    /// The rule in its setting, with no start.
    pub(super) fn scenario(&self) -> Scenario {
        let (algorithm, algorithm_text) = (Some(self.file_name().to_owned()), Some(self.file_text()));
        Scenario { algorithm, algorithm_text, ..Scenario::default() }
            .with_scheduler(&self.setting.scheduler.to_string())
    }

    /// One run of it, under a scheduler that chooses at random.
    pub(crate) fn trial(&self, seed: u64) -> Scenario {
        let mut scenario = self.scenario().with_robots(self.setting.robots.start()).with_seed(seed);
        scenario.model.delta = Some(3.0);
        scenario.max_rounds = Some(2000);
        scenario
    }

    /// The keys that a table and a script have in common, with their values.
    fn assumptions(&self) -> [(&'static str, String); 7] {
        let DesignSetting { light, scheduler, movement, any_colours, .. } = self.setting;
        let colours: Vec<&str> = (0..self.colours()).map(Colour::new).map(colour_name).collect();
        [
            ("version", "1".to_owned()),
            ("summary", format!("\"{SUMMARY}\"")),
            ("light", format!("\"{light}\"")),
            ("colours", format!("{colours:?}")),
            ("scheduler", format!("\"{scheduler}\"")),
            ("movement", format!("\"{movement}\"")),
            ("any_colours", any_colours.to_string()),
        ]
    }

    fn table(&self) -> Vec<String> {
        let mut lines = Vec::from(self.assumptions().map(|(key, value)| format!("{key} = {value}")));
        lines.push("local_aware = true".to_owned());
        for row in &self.rows {
            lines.push(format!("\n# {row}\n[[rule]]"));
            lines.extend(row.conditions.iter().filter_map(|&condition| match condition {
                Condition::Own(colour) => Some(format!("own = \"{}\"", colour_name(colour))),
                Condition::Other(colour) => Some(format!("other = \"{}\"", colour_name(colour))),
                Condition::Together(together) => Some(format!("together = {together}")),
                _ => None,
            }));
            lines.extend(row.turn.map(|colour| format!("become = \"{}\"", colour_name(colour))));
            let way = match row.destination {
                Destination::Midpoint => "half",
                Destination::Other => "other",
                _ => "stay",
            };
            lines.push(format!("move = \"{way}\""));
        }
        lines
    }

    fn script(&self) -> Vec<String> {
        let mut lines = vec![SCRIPT_HEAD.to_owned()];
        lines.extend(self.assumptions().map(|(key, value)| format!("        {key}: {value},")));
        lines.push(SCRIPT_BRANCHES.to_owned());
        let explained = |(index, row)| format!("            [\"{}\", \"{row}.\"],", label(index));
        lines.extend(self.rows.iter().enumerate().map(explained));
        lines.push(format!("            [\"{NO_ROW}\", \"No row above fits: stay.\"],"));
        lines.push(SCRIPT_COMPUTE.to_owned());
        for colour in (0..self.colours()).map(Colour::new) {
            let looks_for = |row: &RuleRow| {
                row.condition(Topic::Sight(colour)).is_some() || row.destination == Destination::Nearest(colour)
            };
            if self.rows.iter().any(looks_for) {
                lines.push(format!("    let {} = seen.showing(\"{}\");", variable(colour), colour_name(colour)));
            }
        }
        for (index, row) in self.rows.iter().enumerate() {
            let tests: Vec<String> = row.conditions.iter().filter_map(|&condition| test(condition)).collect();
            let decision = decision(index, row);
            lines.push(format!("\n    // {row}"));
            if tests.is_empty() {
                lines.push(format!("    {decision}\n}}"));
                return lines;
            }
            lines.push(format!("    if {} {{\n        return {decision};\n    }}", tests.join(" && ")));
        }
        lines.push(format!("    stay(\"{NO_ROW}\")\n}}"));
        lines
    }
}

const SCRIPT_HEAD: &str = "\
// A rule for robots on a line. In the plane, the built-in phase ElectOneLDS first brings them onto one.

fn about() {
    #{";

const SCRIPT_BRANCHES: &str = r#"        chirality: true,
        uses_frame: false,
        branches: branches_of("elect-lds") + [
            ["gathered", "One point: gathered, so stay."],"#;

const SCRIPT_COMPUTE: &str = r#"        ],
    }
}

fn compute(seen) {
    if !seen.is_flat {
        return seen.phase("elect-lds");
    }
    if seen.points == 1 {
        return stay("gathered");
    }"#;

/// As a rule table labels it.
fn label(row: usize) -> String {
    format!("rule {}", row + 1)
}

/// The name of the list of the points that show `colour`.
fn variable(colour: Colour) -> String {
    colour_name(colour).to_lowercase()
}

fn test(condition: Condition) -> Option<String> {
    let points = condition.colour().map(variable).unwrap_or_default();
    Some(match condition {
        Condition::Own(colour) => format!("seen.own == \"{}\"", colour_name(colour)),
        Condition::AtAnEnd(true) => "seen.me in seen.ends".to_owned(),
        Condition::AtAnEnd(false) => "seen.me !in seen.ends".to_owned(),
        Condition::TwoPoints(true) => "seen.points == 2".to_owned(),
        Condition::TwoPoints(false) => "seen.points > 2".to_owned(),
        Condition::Sight(_, Spread::Nowhere) => format!("{points}.is_empty()"),
        Condition::Sight(_, Spread::Somewhere) => format!("{points}.len() > 0"),
        Condition::Sight(_, Spread::OnePoint) => format!("{points}.len() == 1"),
        Condition::Sight(_, Spread::SeveralPoints) => format!("{points}.len() > 1"),
        Condition::Sight(_, Spread::OnlyMidpoint) => format!("{points} == [seen.on_mid]"),
        Condition::Other(_) | Condition::Together(_) => return None,
    })
}

fn decision(index: usize, row: &RuleRow) -> String {
    let label = label(index);
    let go = |target: &str| format!("move_to(\"{label}\", {target})");
    let motion = match row.destination {
        Destination::Stay | Destination::Other => format!("stay(\"{label}\")"),
        Destination::Midpoint => go("seen.mid"),
        Destination::NearEnd => go("seen.nearest(seen.ends)"),
        Destination::FarEnd => go("seen.farthest(seen.ends)"),
        Destination::Nearest(colour) => go(&format!("seen.nearest({}) ?? seen.me", variable(colour))),
    };
    let turn = row.turn.map(|colour| format!(".show(\"{}\")", colour_name(colour))).unwrap_or_default();
    format!("{motion}{turn}")
}
