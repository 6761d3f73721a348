//! The command line that gives a scenario.

use std::borrow::Cow;

use super::Scenario;

impl Scenario {
    /// `gatherlight VERB ...`, quoted for a POSIX shell. Flags cannot list robots or a script, so with
    /// those there is a command only while they are still those of the file that was opened.
    pub(crate) fn command(&self, verb: &str) -> Option<String> {
        let from_origin = self.origin.0.as_deref().and_then(|opened| {
            let name = opened.name.to_str()?;
            let source = if name.starts_with('-') { format!("./{name}") } else { name.to_owned() };
            Some([vec![source], self.flags_over(&opened.scenario)?].concat())
        });
        let words = from_origin.or_else(|| self.flags_over(&Self::default()))?;
        let words = ["gatherlight", verb].into_iter().chain(words.iter().map(String::as_str));
        Some(words.map(quoted).collect::<Option<Vec<_>>>()?.join(" "))
    }

    /// The flags that turn `base` into this scenario, if any do.
    fn flags_over(&self, base: &Self) -> Option<Vec<String>> {
        let is_scripted = !self.script.is_empty();
        let keeps_robots = self.robots == base.robots;
        let keeps_script = (&self.script, self.loop_from) == (&base.script, base.loop_from);
        let has_its_file =
            self.algorithm_text == base.algorithm_text || self.prefix_and_file().is_none_or(|(_, path)| path.is_file());
        let names_a_start = self.robots.is_empty() && (self.start.is_some() || self.count.is_some());
        if !(keeps_robots || names_a_start) || (is_scripted && !(keeps_script && keeps_robots)) || !has_its_file {
            return None;
        }
        let (mut words, mut drops_script) = (Vec::new(), false);
        for ((flag, own), (_, old)) in self.flags().into_iter().zip(base.flags()) {
            if own == old {
                continue;
            }
            drops_script |= matches!(flag, "--scheduler" | "--start" | "--robots");
            match (flag, own?) {
                ("--chirality", value) if value == "false" => words.push("--no-chirality".to_owned()),
                (_, value) if value == "true" => words.push(flag.to_owned()),
                (_, value) if value == "false" || value.starts_with('-') => words.push(format!("{flag}={value}")),
                (_, value) => words.extend([flag.to_owned(), value]),
            }
        }
        if self.algorithm_is_a_script() && base.constants.keys().any(|name| !self.constants.contains_key(name)) {
            return None;
        }
        for (name, value) in self.constants.iter().filter(|&(name, value)| base.constants.get(name) != Some(value)) {
            words.push(format!("--constant={name}={value}"));
        }
        (is_scripted == (!base.script.is_empty() && !drops_script)).then_some(words)
    }

    fn flags(&self) -> [(&'static str, Option<String>); 29] {
        fn text(value: Option<impl ToString>) -> Option<String> {
            value.map(|value| value.to_string())
        }
        // Debug keeps every digit, and writes 1e300 in five characters.
        let length = |value: Option<f64>| value.map(|value| format!("{value:?}").trim_end_matches(".0").to_owned());
        let (model, scheduler, faults) = (&self.model, &self.scheduler, &self.faults);
        [
            ("--algorithm", self.algorithm.clone()),
            ("--variant", text(self.variant)),
            ("--scheduler", scheduler.kind.clone()),
            ("--bound", text(scheduler.bound)),
            ("--stop", text(scheduler.stop)),
            ("--start", self.start.clone()),
            ("--robots", text(self.count)),
            ("--seed", text(self.seed)),
            ("--max-rounds", text(self.max_rounds)),
            ("--light", text(model.light)),
            ("--view", text(model.view)),
            ("--local-aware", text(model.local_aware)),
            ("--multiplicity", text(model.multiplicity)),
            ("--chirality", text(model.chirality)),
            ("--movement", text(model.movement)),
            ("--delta", length(model.delta)),
            ("--knows-delta", text(model.knows_delta)),
            ("--distant", length(model.distant)),
            ("--visibility", length(model.visibility)),
            ("--distance-error", length(model.distance_error)),
            ("--angle-error", length(model.angle_error)),
            ("--crashed", text(faults.crashed)),
            ("--crash-after", text(faults.crash_after)),
            ("--byzantine", text(faults.byzantine)),
            ("--goal", text(self.goal)),
            ("--starts", text(self.starts)),
            ("--axes", text(model.axes)),
            ("--opaque", text(model.opaque)),
            ("--look", text(self.look)),
        ]
    }
}

fn quoted(word: &str) -> Option<Cow<'_, str>> {
    let is_plain_flag = word.starts_with("--") && word.chars().all(|c| c.is_ascii_alphanumeric() || "-=._".contains(c));
    if is_plain_flag { Some(word.into()) } else { shlex::try_quote(word).ok() }
}
