//! How a script answers: `stay(label)`, `move_to(label, point)` or a phase, then `.show(colour)` and `.terminate()`.

use super::super::interpreter::Interpreter;
use super::super::interpreter::tree::Native;
use super::super::values::{Flow, Interrupt, Value};
use super::snapshot::seen;
use crate::Error;
use crate::algorithms::Phase;
use crate::model::Decision;

/// In the robot's unit. The square of a longer distance would overflow.
const FARTHEST: f64 = 1e150;

pub(super) fn property(name: &str) -> Option<Native> {
    Some(match name {
        "label" => native!(_, [Value::Decision(decision)] => decision.branch.to_owned()),
        "destination" => native!(_, [Value::Decision(decision)] => decision.destination),
        _ => return None,
    })
}

pub(super) fn function(name: &str) -> Option<Native> {
    Some(match name {
        "stay" => native!(interpreter, [label] => Decision::stay(interpreter.declared.label(label.text()?)?)),
        "move_to" => native!(interpreter, [label, to] => move_to(interpreter, label, to)?),
        "show" => native!(interpreter,
            [Value::Decision(decision), colour] => decision.showing(interpreter.declared.palette.colour(colour)?),
        ),
        "terminate" => native!(_, [Value::Decision(decision)] => decision.and_terminate()),
        "phase" => native!(interpreter, [Value::Seen, name] => phase(interpreter, name.text()?.parse()?)?),
        "branches_of" => native!(_, [name] => branches_of(name.text()?.parse()?)),
        _ => return None,
    })
}

fn move_to(interpreter: &Interpreter, label: &Value, to: &Value) -> Flow<Decision> {
    let to = to.place()?;
    if !to.is_finite() || to.x.abs().max(to.y.abs()) > FARTHEST {
        let message = format!("the destination ({:e}, {:e}) is not a point that a robot can go to", to.x, to.y);
        return Err(Error::new(message).fix("look for a division by zero").into());
    }
    Ok(Decision::go(interpreter.declared.label(label.text()?)?, to))
}

fn phase(interpreter: &Interpreter, phase: Phase) -> Flow<Decision> {
    let seen = seen(interpreter)?;
    phase.refusal(&seen).map_or_else(|| Ok(seen.phase(phase)), |error| Err(error.into()))
}

fn branches_of(phase: Phase) -> Value {
    phase.all_branches().into_iter().map(|row| Value::from_iter([row.label, row.explanation])).collect()
}
