//! The snapshot as scripts see it.
//!
//! Rhai values cannot borrow, so `seen` is an empty token and the snapshot is lent to the thread for one
//! call. Lists come in an order that depends only on the observer's frame, so they tell no identities.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};
use scoped_tls_hkt::scoped_thread_local;

use super::points::{number, place, wrong};
use super::{Answer, throw};
use crate::Error;
use crate::algorithms::declared;
use crate::model::{About, Colour, Colours, Showing, Snapshot, Spot};

scoped_thread_local!(static SNAPSHOT: for<'a> Snapshot<'a>);

/// Stands for the snapshot of the call in progress.
#[derive(Clone, Copy)]
pub(super) struct Seen;

pub(super) fn lend<R>(seen: &Snapshot, call: impl FnOnce() -> R) -> R {
    SNAPSHOT.set(*seen, call)
}

/// Reads the snapshot. A script can hold a [`Seen`] only while one is lent.
pub(super) fn with<R>(read: impl FnOnce(&Snapshot) -> R) -> R {
    SNAPSHOT.with(|seen| read(&seen))
}

/// Zero outside `compute`.
pub(super) fn points_in_snapshot() -> usize {
    if SNAPSHOT.is_set() { with(|seen| seen.points()) } else { 0 }
}

pub(super) fn register(engine: &mut Engine, about: &Arc<About>) {
    engine.register_type_with_name::<Seen>("snapshot").register_type_with_name::<Spot>("spot");
    shape(engine);
    choices(engine);
    lights(engine, about);
    lengths_and_counts(engine);
}

/// Gives `seen` a property.
fn property<T: Clone + Send + Sync + 'static>(
    engine: &mut Engine,
    name: &str,
    read: impl Fn(&Snapshot) -> Answer<T> + Send + Sync + 'static,
) {
    engine.register_get(name, move |_: &mut Seen| with(&read));
}

fn shape(engine: &mut Engine) {
    property(engine, "points", |seen| Ok(seen.points() as i64));
    property(engine, "spots", |seen| Ok(listed(seen.unordered_spots())));
    property(engine, "others", |seen| Ok(array(seen.others().collect())));
    property(engine, "me", |seen| Ok(seen.me()));
    property(engine, "size", |seen| Ok(seen.size()));
    property(engine, "is_flat", |seen| Ok(seen.is_flat()));
    property(engine, "has_one_lds", |seen| Ok(seen.has_one_lds()));
    property(engine, "ends", |seen| with_ends(seen).map(|seen| listed(seen.ends())));
    property(engine, "mid", |seen| with_ends(seen).map(Snapshot::mid));
    property(engine, "on_mid", |seen| with_ends(seen).map(|seen| optional(seen.on_mid())));
    property(engine, "centroid", |seen| Ok(seen.centroid()));
    property(engine, "sec", |seen| Ok(seen.sec()));
    property(engine, "hull", |seen| Ok(array(seen.hull())));
    property(engine, "ring", |seen| Ok(array(seen.ring())));
    engine
        .register_fn("partners", |_: Seen, spot: Spot| with(|seen| array(seen.partners(spot))))
        .register_get("at", |spot: &mut Spot| spot.at)
        .register_fn("==", |a: Spot, b: Spot| a == b)
        .register_fn("!=", |a: Spot, b: Spot| a != b);
}

/// The free choices, of which the verifier tries every option. Each gives `()` for an empty list.
fn choices(engine: &mut Engine) {
    property(engine, "nearest_other", |seen| Ok(optional(seen.nearest_other())));
    engine
        .register_fn("nearest", |_: Seen, among: Array| -> Answer<_> {
            if let Ok(spots) = spots(&among) {
                return Ok(optional(with(|seen| seen.nearest(spots))));
            }
            let points: Vec<_> = among.iter().map(place).collect::<Answer<_>>()?;
            Ok(optional(with(|seen| seen.nearest_point(points))))
        })
        .register_fn("farthest", |_: Seen, among: Array| {
            spots(&among).map(|all| optional(with(|seen| seen.farthest(all))))
        })
        .register_fn("any", |_: Seen, among: Array| spots(&among).map(|all| optional(with(|seen| seen.any(all)))));
}

fn lights(engine: &mut Engine, about: &Arc<About>) {
    let (for_names, for_colour) = (Arc::clone(about), Arc::clone(about));
    let names =
        move |set: Colours| -> Array { set.iter().map(|colour| for_names.colour_name(colour).into()).collect() };
    let colour = move |name: &str| -> Answer<Colour> { declared::colour(&for_colour, name).map_err(throw) };
    let about = Arc::clone(about);
    property(engine, "own", move |seen| {
        let own = visible(seen.own(), "its own colour", "light: \"full\"` or `\"internal\"")?;
        Ok(about.colour_name(own).to_owned())
    });
    let [all, company, on_spot, shown] = [(); 4].map(|()| names.clone());
    property(engine, "colours", move |seen| Ok(all(seen.colours())));
    property(engine, "company", move |seen| Ok(company(seen.company())));
    let show = move |spot: &mut Spot| format!("({}, {}) {:?}", spot.at.x, spot.at.y, shown(spot.colours));
    let [showing, shows, counted] = [(); 3].map(|()| colour.clone());
    engine
        .register_get("colours", move |spot: &mut Spot| on_spot(spot.colours))
        .register_fn("to_string", show.clone())
        .register_fn("to_debug", show)
        .register_fn("shows", move |spot: Spot, name: &str| shows(name).map(|colour| spot.colours.contains(colour)))
        .register_fn("showing", move |_: Seen, name: &str| -> Answer<_> {
            let colour = showing(name)?;
            Ok(with(|seen| match seen.showing(colour) {
                Showing::Nowhere => Array::new(),
                Showing::One(spot) => listed([spot]),
                Showing::Several(_) => listed(seen.unordered_spots().filter(|spot| spot.colours.contains(colour))),
            }))
        })
        .register_fn("count", move |_: Seen, spot: Spot, name: &str| -> Answer<_> {
            let colour = counted(name)?;
            let count = with(|seen| seen.count_showing(spot, colour));
            Ok(visible(count, "how many robots show a colour", "view: \"multiset\"")? as i64)
        });
}

fn lengths_and_counts(engine: &mut Engine) {
    property(engine, "delta", |seen| visible(seen.delta(), "δ", "knows_delta: true"));
    property(engine, "distant", |seen| visible(seen.distant(), "D", "knows_distant: true"));
    property(engine, "has_company", |seen| visible(seen.has_company(), "who is on its own point", "local_aware: true"));
    engine
        .register_fn("same", |_: Seen, a: Dynamic, b: Dynamic| -> Answer<_> {
            let (a, b) = (number(&a)?, number(&b)?);
            Ok(with(|seen| seen.same(a, b)))
        })
        .register_fn("compare", |_: Seen, length: Dynamic, threshold: Dynamic| -> Answer<_> {
            let (length, threshold) = (number(&length)?, number(&threshold)?);
            Ok(with(|seen| seen.compare(length, threshold)) as i64)
        })
        .register_fn("is_crowded", |_: Seen, spot: Spot| {
            visible(with(|seen| seen.is_crowded(spot)), "whether robots share a point", "multiplicity: \"weak\"")
        })
        .register_fn("count", |_: Seen, spot: Spot| -> Answer<_> {
            Ok(visible(with(|seen| seen.count(spot)), "how many robots a point holds", "multiplicity: \"strong\"")?
                as i64)
        });
}

fn visible<T>(value: Option<T>, what: &str, declaration: &str) -> Answer<T> {
    value.ok_or_else(|| {
        let fix = format!("declare `{declaration}` in `about()`, and run it in that model");
        throw(Error::new(format!("in this model a robot cannot know {what}")).fix(fix))
    })
}

/// Refuses where the ends would be the engine's pick among several pairs, which no robot could know.
fn with_ends<'a, 'b>(seen: &'a Snapshot<'b>) -> Answer<&'a Snapshot<'b>> {
    if seen.is_flat() || seen.has_one_lds() {
        return Ok(seen);
    }
    let fix = "test `seen.is_flat` or `seen.has_one_lds` first";
    Err(throw(Error::new("several pairs of points are farthest apart, so there are no ends or mid").fix(fix)))
}

fn listed(spots: impl IntoIterator<Item = Spot>) -> Array {
    array(Spot::in_order(spots))
}

fn array(spots: Vec<Spot>) -> Array {
    spots.into_iter().map(Dynamic::from).collect()
}

fn spots(values: &Array) -> Answer<Vec<Spot>> {
    values
        .iter()
        .map(|value| value.read_lock::<Spot>().map(|spot| *spot).ok_or_else(|| wrong(value, "a spot")))
        .collect()
}

fn optional<T: Clone + Send + Sync + 'static>(value: Option<T>) -> Dynamic {
    value.map_or(Dynamic::UNIT, Dynamic::from)
}
