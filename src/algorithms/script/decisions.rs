//! How a script answers: `stay(label)` or `move_to(label, point)`, then perhaps `.show(colour)` and `.terminate()`.

use std::collections::BTreeSet;
use std::sync::{Arc, PoisonError, RwLock};

use rhai::{Dynamic, Engine};

use super::points::place;
use super::{Answer, throw};
use crate::algorithms::declared::{self, check_name, lasting};
use crate::model::{About, Decision};
use crate::{Error, Result};

/// Labels are kept for good, so a script may not make them up without end.
const MOST_LABELS: usize = 1_000;
/// In the robot's unit. The square of a longer distance would overflow.
const FARTHEST: f64 = 1e150;

pub(super) fn register(engine: &mut Engine, about: &Arc<About>) {
    let labels = Arc::new(Labels::default());
    let (for_stay, about) = (Arc::clone(&labels), Arc::clone(about));
    engine
        .register_type_with_name::<Decision>("decision")
        .register_fn("stay", move |label: &str| -> Answer<_> {
            Ok(Decision::stay(for_stay.get(label).map_err(throw)?))
        })
        .register_fn("move_to", move |label: &str, to: Dynamic| -> Answer<_> {
            let to = place(&to)?;
            if !to.is_finite() || to.x.abs().max(to.y.abs()) > FARTHEST {
                let message = format!("the destination ({:e}, {:e}) is not a point that a robot can go to", to.x, to.y);
                return Err(throw(Error::new(message).fix("look for a division by zero")));
            }
            Ok(Decision::go(labels.get(label).map_err(throw)?, to))
        })
        .register_fn("show", move |decision: Decision, colour: &str| -> Answer<_> {
            Ok(decision.showing(declared::colour(&about, colour).map_err(throw)?))
        })
        .register_fn("terminate", Decision::and_terminate)
        .register_get("label", |decision: &mut Decision| decision.branch.to_owned())
        .register_get("destination", |decision: &mut Decision| decision.destination);
}

/// The labels that one script has used.
#[derive(Default)]
struct Labels(RwLock<BTreeSet<&'static str>>);

impl Labels {
    fn get(&self, label: &str) -> Result<&'static str> {
        if let Some(known) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(label) {
            return Ok(known);
        }
        check_name("a branch", label)?;
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if known.len() >= MOST_LABELS {
            let message = format!("the script has used over {MOST_LABELS} different labels");
            return Err(Error::new(message).fix("give each branch one fixed label"));
        }
        let label = lasting(label);
        known.insert(label);
        Ok(label)
    }
}
