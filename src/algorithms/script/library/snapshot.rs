//! The snapshot as scripts see it. Lists come in an order that depends only on the observer's frame, so they tell no
//! identities.

use super::super::interpreter::Interpreter;
use super::super::interpreter::tree::Native;
use super::super::values::{Flow, Interrupt, Value, expected};
use crate::Error;
use crate::model::{Colour, Showing, Snapshot, Spot};

/// A property of the snapshot.
macro_rules! of_seen {
    ($seen:ident => $result:expr) => {
        native!(interpreter, [Value::Seen] => {
            let $seen = seen(interpreter)?;
            $result
        })
    };
}

pub(super) fn property(name: &str) -> Option<Native> {
    Some(match name {
        "points" => of_seen!(seen => seen.points()),
        "me" => of_seen!(seen => seen.me()),
        "size" => of_seen!(seen => seen.size()),
        "is_flat" => of_seen!(seen => seen.is_flat()),
        "has_one_lds" => of_seen!(seen => seen.has_one_lds()),
        "ends" => of_seen!(seen => Value::from_iter(with_ends(seen)?.ends())),
        "mid" => of_seen!(seen => with_ends(seen)?.mid()),
        "on_mid" => of_seen!(seen => with_ends(seen)?.on_mid()),
        "centroid" => of_seen!(seen => seen.centroid()),
        "sec" => of_seen!(seen => seen.sec()),
        "nearest_other" => of_seen!(seen => seen.nearest_other()),
        "delta" => of_seen!(seen => visible(seen.delta(), "δ", "knows_delta: true")?),
        "distant" => of_seen!(seen => visible(seen.distant(), "D", "knows_distant: true")?),
        "visibility" => of_seen!(seen => visible(seen.visibility(), "how far it sees", "knows_visibility: true")?),
        "has_company" => of_seen!(seen => visible(seen.has_company(), "who is on its own point", "local_aware: true")?),
        "spots" => {
            native!(interpreter, [Value::Seen] => kept(interpreter, 0, |seen| Spot::in_order(seen.unordered_spots()))?)
        }
        "others" => native!(interpreter, [Value::Seen] => kept(interpreter, 1, |seen| seen.others().collect())?),
        "hull" => native!(interpreter, [Value::Seen] => kept(interpreter, 2, |seen| seen.hull())?),
        "ring" => native!(interpreter, [Value::Seen] => kept(interpreter, 3, |seen| seen.ring())?),
        "own" => native!(interpreter, [Value::Seen] => {
            let own = visible(seen(interpreter)?.own(), "its own colour", "light: \"full\"` or `\"internal\"")?;
            interpreter.declared.palette.name(own)
        }),
        "colours" => native!(interpreter,
            [Value::Seen] => interpreter.declared.palette.names(seen(interpreter)?.colours()),
            [Value::Spot(spot)] => interpreter.declared.palette.names(spot.colours),
        ),
        "company" => native!(interpreter,
            [Value::Seen] => interpreter.declared.palette.names(seen(interpreter)?.company()),
        ),
        _ => return None,
    })
}

pub(super) fn function(name: &str) -> Option<Native> {
    Some(match name {
        "partners" => native!(interpreter,
            [Value::Seen, Value::Spot(spot)] => Value::from_iter(seen(interpreter)?.partners(*spot)),
        ),
        // The verifier tries every option of these three.
        "nearest" => native!(interpreter, [Value::Seen, Value::List(among)] => nearest(seen(interpreter)?, among)?),
        "farthest" => native!(interpreter,
            [Value::Seen, Value::List(among)] => seen(interpreter)?.farthest(spots(among)?),
        ),
        "any" => native!(interpreter, [Value::Seen, Value::List(among)] => seen(interpreter)?.any(spots(among)?)),
        "coin" => native!(interpreter, [Value::Seen] => with_coin(interpreter)?.coin()),
        "random" => native!(interpreter, [Value::Seen] => with_coin(interpreter)?.random()),
        "shows" => native!(interpreter,
            [Value::Spot(spot), colour] => spot.colours.contains(interpreter.declared.palette.colour(colour)?),
        ),
        "showing" => native!(interpreter,
            [Value::Seen, colour] => showing(seen(interpreter)?, interpreter.declared.palette.colour(colour)?),
        ),
        "same" => native!(interpreter, [Value::Seen, a, b] => seen(interpreter)?.same(a.number()?, b.number()?)),
        "compare" => native!(interpreter,
            [Value::Seen, length, threshold] => seen(interpreter)?.compare(length.number()?, threshold.number()?) as i64,
        ),
        "is_crowded" => native!(interpreter, [Value::Seen, Value::Spot(spot)] => {
            visible(seen(interpreter)?.is_crowded(*spot), "whether robots share a point", "multiplicity: \"weak\"")?
        }),
        "count" => native!(interpreter,
            [Value::Seen, Value::Spot(spot)] => {
                visible(seen(interpreter)?.count(*spot), "how many robots a point holds", "multiplicity: \"strong\"")?
            },
            [Value::Seen, Value::Spot(spot), colour] => {
                let count = seen(interpreter)?.count_showing(*spot, interpreter.declared.palette.colour(colour)?);
                visible(count, "how many robots show a colour", "view: \"multiset\"")?
            },
        ),
        _ => return None,
    })
}

pub(super) fn seen<'a>(interpreter: &Interpreter<'a>) -> Flow<Snapshot<'a>> {
    interpreter.seen.ok_or(Interrupt::Mismatch)
}

/// Makes each list once in a call, so that `seen.spots[i]` in a loop costs no more than a variable.
fn kept(interpreter: &mut Interpreter, list: usize, make: fn(Snapshot) -> Vec<Spot>) -> Flow {
    let seen = seen(interpreter)?;
    Ok(interpreter.lists[list].get_or_insert_with(|| make(seen).into_iter().collect()).clone())
}

fn showing(seen: Snapshot, colour: Colour) -> Value {
    Value::from_iter(match seen.showing(colour) {
        Showing::Nowhere => Vec::new(),
        Showing::One(spot) => vec![spot],
        Showing::Several(_) => Spot::in_order(seen.unordered_spots().filter(|spot| spot.colours.contains(colour))),
    })
}

fn nearest(seen: Snapshot, among: &[Value]) -> Flow {
    if among.iter().all(|item| matches!(item, Value::Spot(_))) {
        return Ok(seen.nearest(spots(among)?).into());
    }
    Ok(seen.nearest_point(among.iter().map(Value::place).collect::<Flow<Vec<_>>>()?).into())
}

fn spots(items: &[Value]) -> Flow<Vec<Spot>> {
    items
        .iter()
        .map(|item| if let Value::Spot(spot) = item { Ok(*spot) } else { Err(expected("a spot", item)) })
        .collect()
}

fn visible<T>(value: Option<T>, what: &str, declaration: &str) -> Flow<T> {
    value.ok_or_else(|| {
        let fix = format!("declare `{declaration}` in `about()`, and run it in that model");
        Error::new(format!("in this model a robot cannot know {what}")).fix(fix).into()
    })
}

/// Refuses where the ends would be the engine's pick among several pairs, which no robot could know.
fn with_ends(seen: Snapshot<'_>) -> Flow<Snapshot<'_>> {
    if seen.is_flat() || seen.has_one_lds() {
        return Ok(seen);
    }
    let fix = "test `seen.is_flat` or `seen.has_one_lds` first";
    Err(Error::new("several pairs of points are farthest apart, so there are no ends or mid").fix(fix).into())
}

fn with_coin<'a>(interpreter: &Interpreter<'a>) -> Flow<Snapshot<'a>> {
    if !interpreter.declared.about.model.random {
        return Err(Error::new("in this model a robot has no coin").fix("declare `random: true` in `about()`").into());
    }
    seen(interpreter)
}
