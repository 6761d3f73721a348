//! The panes of a side-by-side: one scenario under several schedulers, algorithms or variants.

use crate::engine::Setup;
use crate::scenario::Scenario;
use crate::{Error, Result};

pub(crate) const MOST_PANES: usize = 9;
/// The schedulers that differ most, which are compared if no list is given.
pub(crate) const USUAL_SCHEDULERS: [&str; 4] = ["fsync", "ssync", "cent", "async"];

/// A labelled scenario for each combination of the lists in `base.video`. Without lists, `base` itself, unlabelled.
pub(crate) fn panes(base: &Scenario) -> Result<Vec<(String, Scenario)>> {
    let lists = &base.video;
    let lengths = [lists.algorithms.len(), lists.variants.len(), lists.schedulers.len()];
    let count = lengths.iter().fold(1_usize, |count, &length| count.saturating_mul(length.max(1)));
    if count > MOST_PANES {
        return Err(Error::new(format!("the lists make {count} panes, and the limit is {MOST_PANES}"))
            .fix("shorten them, or use `sweep` for a larger study"));
    }
    let panes = vec![(String::new(), base.clone())];
    let panes = multiply(panes, &lists.algorithms, |scenario, name| scenario.set_algorithm(name));
    let panes = multiply(panes, &lists.variants, |scenario, &variant| scenario.variant = Some(variant));
    Ok(multiply(panes, &lists.schedulers, |scenario, name| scenario.set_scheduler(name)))
}

fn multiply<T: ToString>(
    panes: Vec<(String, Scenario)>,
    list: &[T],
    set: impl Fn(&mut Scenario, &T),
) -> Vec<(String, Scenario)> {
    if list.is_empty() {
        return panes;
    }
    let vary = |(label, scenario): &(String, Scenario), value: &T| {
        let mut scenario = scenario.clone();
        set(&mut scenario, value);
        (format!("{label}{}{}", if label.is_empty() { "" } else { " · " }, value.to_string().trim()), scenario)
    };
    panes.iter().flat_map(|pane| list.iter().map(|value| vary(pane, value))).collect()
}

/// Each pane's broken assumptions under its label, and whether the panes fail to share their start.
pub(crate) fn warnings<'a>(panes: impl IntoIterator<Item = (&'a str, &'a Setup, &'a [String])>) -> Vec<String> {
    let (mut all, mut first) = (Vec::new(), None);
    for (label, setup, warnings) in panes {
        let named = |warning: &str| if label.is_empty() { warning.to_owned() } else { format!("{label}: {warning}") };
        all.extend(warnings.iter().map(|warning| named(warning)));
        let first: &Setup = first.get_or_insert(setup);
        if !first.robots.iter().map(|robot| robot.at).eq(setup.robots.iter().map(|robot| robot.at)) {
            all.push(named(
                "its algorithm needs another start than the first pane's; list the robots to give all the same",
            ));
        }
    }
    all
}
