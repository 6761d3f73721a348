//! The settings in which one graph cannot stand for every number of robots.

use crate::engine::Setup;
use crate::model::{Axes, Goal, Multiplicity, Starts, Synchrony, View};
use crate::verify::options::VerifierOptions;
use crate::{Error, Result};

pub(super) fn check(setup: &Setup, has_own_start: bool, options: &VerifierOptions) -> Result<()> {
    let (model, reads, class) = (&setup.model, setup.about().reads, setup.scheduler.class);
    let by_count = "search one number of robots at a time, with `-n`";
    let (reason, fix) = if has_own_start {
        ("the scenario has a start, which fixes their number".to_owned(), "give `--algorithm` in place of a start")
    } else if !matches!(class, Synchrony::Fsync | Synchrony::Ssync | Synchrony::Cent) {
        (format!("under `{class}` the robots of one point and colour are not alike"), "use `ssync`, `cent` or `fsync`")
    } else if setup.bound().is_some() && class != Synchrony::Fsync {
        (
            "a bound counts the turns of each robot".to_owned(),
            "use `ssync` or `cent` with no bound, which covers all bounds",
        )
    } else if model.multiplicity == Multiplicity::Strong {
        ("with strong multiplicity detection the robots can count".to_owned(), by_count)
    } else if model.view == View::Multiset {
        ("with multiset view the robots can count".to_owned(), by_count)
    } else if reads.unit || reads.axes {
        (
            "the rule may read its own unit or axes, which differ from robot to robot".to_owned(),
            "if it reads neither, declare that: `uses_frame: false` in a script, `About::reads` in Rust",
        )
    } else if model.axes != Axes::None {
        ("robots that agree on an axis can tell a line from its mirror image".to_owned(), by_count)
    } else if setup.robots.iter().any(|robot| robot.fault.is_some()) {
        ("it does not model crashed or Byzantine robots".to_owned(), by_count)
    } else if model.opaque {
        ("it does not model robots that hide each other".to_owned(), by_count)
    } else if setup.goal != Goal::Gather || setup.algorithm.criteria().is_some() {
        ("it knows no goal but gathering".to_owned(), by_count)
    } else if setup.starts == Starts::Distinct {
        ("a few distinct points hold only a few robots".to_owned(), by_count)
    } else if setup.starts != Starts::Any {
        (format!("it cannot keep to {} starts", setup.starts), by_count)
    } else if options.stops.is_some() {
        ("a budget of stops counts robots".to_owned(), "leave out `--stops`")
    } else {
        return Ok(());
    };
    Err(Error::new(format!("one search cannot cover every number of robots here: {reason}")).fix(fix))
}
