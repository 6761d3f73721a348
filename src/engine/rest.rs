//! Whether robots that are at rest will stay so, found by asking their rule.

use super::columns::Columns;
use super::snapshots::Snapshots;
use super::swarm::{Rules, Swarm};
use crate::geometry::{Marginal, Point};
use crate::model::{Colour, Colours, Decision, Observer, Survey, View, outcomes};

/// Past this many cases a question is left open, and the run goes on.
const MOST_CASES: usize = 4096;

/// Whether every tie and every arbitrary view leaves every robot as it is.
pub(super) fn no_choice_changes_anything(rules: &Rules, swarm: &Swarm, robots: &Columns) -> bool {
    every_outcome(rules, swarm, robots, 0..rules.robots.len(), |decision, own| !decision.changes(own))
}

/// With faults: the correct robots share a point, and none has a move pending or would start one now.
pub(super) fn correct_robots_rest_together(rules: &Rules, swarm: &Swarm, robots: &Columns) -> bool {
    let mut correct = (0..rules.robots.len()).filter(|&robot| rules.setup.robots[robot].fault.is_none()).peekable();
    let Some(site) = correct.peek().map(|&first| robots.positions[first].site) else { return false };
    let rests = |robot: usize| robots.cycle(robot).is_none_or(|cycle| cycle.target.is_none());
    swarm.survey.robots_on(site) >= rules.robots.len() - rules.faulty
        && correct.clone().all(|robot| robots.positions[robot].site == site && rests(robot))
        && every_outcome(rules, swarm, robots, correct, |decision, _| decision.destination == Point::ORIGIN)
}

/// Whether `holds` of every decision that these robots could make now, given each one's colour.
fn every_outcome(
    rules: &Rules,
    swarm: &Swarm,
    robots: &Columns,
    which: impl Iterator<Item = usize>,
    holds: impl Fn(&Decision, Colour) -> bool,
) -> bool {
    let snapshots = Snapshots::new(rules, swarm.scales, swarm.counters.rounds + 1, None, || robots.everyone());
    which.map(|robot| snapshots.looker_in(robots, robot)).filter(|who| snapshots.unruly(who).is_none()).all(|who| {
        snapshots.with_survey(&swarm.survey, &swarm.marginal, &who, |survey, observer| {
            let mut all = outcomes(&*rules.setup.algorithm, survey, observer, &rules.setup.model, &swarm.marginal);
            let fine = all
                .by_ref()
                .take(MOST_CASES)
                .all(|outcome| outcome.is_ok_and(|it| holds(&it.decision, observer.colour)));
            fine && all.next().is_none()
        })
    })
}

/// Whether no colours that can come about on the one point make the rule move.
///
/// It tries every mix of the colours that it has met, which is more than can happen, so "yes" is safe.
pub(super) fn cannot_leave(rules: &Rules, swarm: &Swarm, robots: &Columns) -> bool {
    let (setup, count) = (&rules.setup, rules.robots.len());
    let shown = swarm.survey.colours_on(swarm.survey.occupied()[0]);
    let mut met = shown | (0..count).filter_map(|robot| Some(robots.cycle(robot)?.colour)).collect();
    let snapshots = Snapshots::new(rules, swarm.scales, swarm.counters.rounds + 1, None, Vec::new);
    // One point looks the same in every frame, but δ and D do not look the same in every unit.
    let units = if setup.model.knows_delta || setup.model.distant.is_some() { count } else { 1 };
    let observers: Vec<Observer> = (0..units).map(|robot| snapshots.looker_in(robots, robot).observer).collect();
    let sees_others = setup.model.local_aware && setup.model.light.shows_others();
    let marginal = Marginal::default();
    let mut cases = 0;
    loop {
        let before = met;
        let companies = if sees_others {
            companies(before, count - 1, setup.model.view == View::Multiset)
        } else {
            Some(vec![vec![Colour::A; count - 1]])
        };
        let Some(companies) = companies else { return false };
        for (own, company) in before.iter().flat_map(|own| companies.iter().map(move |company| (own, company))) {
            let crowd: Vec<_> = std::iter::once(&own).chain(company).map(|&colour| (Point::ORIGIN, colour)).collect();
            let (survey, sites) = Survey::of(&crowd, swarm.survey.colours(), &marginal);
            for observer in observers.iter().map(|&observer| Observer { site: sites[0], colour: own, ..observer }) {
                for outcome in outcomes(&*setup.algorithm, &survey, &observer, &setup.model, &marginal) {
                    match outcome {
                        Ok(it) if it.decision.destination == Point::ORIGIN => {
                            met = met.with(it.decision.colour.unwrap_or(own))
                        }
                        _ => return false,
                    }
                }
            }
            cases += 1;
            if cases > MOST_CASES {
                return false;
            }
        }
        if met == before {
            return true;
        }
    }
}

/// The ways for `others` robots to show `colours`: every set of them, or with `counts` every multiset.
/// None if there are too many.
fn companies(colours: Colours, others: usize, counts: bool) -> Option<Vec<Vec<Colour>>> {
    let mut ways: Vec<Vec<(Colour, usize)>> = vec![Vec::new()];
    let total = |way: &[(Colour, usize)]| way.iter().map(|&(_, count)| count).sum::<usize>();
    for colour in colours.iter() {
        let longer = ways.iter().flat_map(|way| {
            let room = others - total(way);
            (1..=if counts { room } else { room.min(1) })
                .map(move |count| [way.as_slice(), &[(colour, count)]].concat())
        });
        let longer: Vec<_> = longer.take(MOST_CASES).collect();
        ways.extend(longer);
        if ways.len() > MOST_CASES {
            return None;
        }
    }
    let spelled = ways.iter().filter(|way| !way.is_empty() || others == 0).map(|way| {
        let listed = way.iter().flat_map(|&(colour, count)| std::iter::repeat_n(colour, count));
        listed.chain(way.last().into_iter().flat_map(|&(colour, _)| std::iter::repeat(colour))).take(others).collect()
    });
    Some(spelled.collect())
}
