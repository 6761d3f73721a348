//! Whether robots that are at rest will stay so, found by asking their rule.

use std::cell::Cell;

use indexmap::IndexMap;

use super::columns::Columns;
use super::snapshots::{Looker, Snapshots};
use super::swarm::{Rules, Swarm};
use crate::Result;
use crate::geometry::{Marginal, Point};
use crate::model::{Colour, Colours, Decision, Fault, Observer, Outcome, SiteId, Survey, View, outcomes};

/// Past this many cases, or this many robots in all of them, a question is left open, and the run goes on.
const MOST_CASES: usize = 4096;
const MOST_SIGHTINGS: usize = 1 << 24;

/// The answer that was found after the change of this round, or else a new one.
pub(super) fn remember(answer: &mut Option<(u64, bool)>, changed: u64, find: impl FnOnce() -> bool) -> bool {
    let found = answer.filter(|&(after, _)| after == changed).unwrap_or_else(|| (changed, find()));
    answer.insert(found).1
}

/// Whether every tie and every arbitrary view leaves every robot as it is.
pub(super) fn no_choice_changes_anything(rules: &Rules, swarm: &Swarm, robots: &Columns) -> bool {
    every_outcome(rules, swarm, robots, 0..rules.robots.len(), |decision, own| !decision.changes(own))
}

/// Whether no robot that follows the rule will ever move, whatever colours come about, and `keeps` is true of all of
/// those colours. A robot that is yet to crash counts, since it acts until then.
///
/// It tries every mix of the colours that it has met on each point, which is more than can happen, so "yes" is safe.
pub(super) fn nobody_will_move(
    rules: &Rules,
    swarm: &Swarm,
    robots: &Columns,
    keeps: impl Fn(&[(Point, Colour)]) -> bool,
) -> bool {
    let snapshots = || Snapshots::new(rules, swarm.scales, swarm.counters.rounds + 1, None, Vec::new);
    let follows_rule =
        |robot: usize| snapshots().decision_without_rule(&snapshots().looker_in(robots, robot)).is_none();
    let is_byzantine = |robot: usize| rules.setup.robots[robot].fault == Some(Fault::Byzantine);
    let all = 0..rules.robots.len();
    let pending = || all.clone().filter_map(|robot| robots.cycle(robot)).filter(|cycle| !is_byzantine(cycle.robot));
    if pending().any(|cycle| cycle.target.is_some()) {
        return false;
    }
    let changes_colour = Cell::new(pending().any(|cycle| cycle.colour != robots.lights[cycle.robot].0));
    let stays = |decision: &Decision, own: Colour| {
        changes_colour.set(changes_colour.get() || decision.colour.is_some_and(|colour| colour != own));
        decision.destination == Point::ORIGIN
    };
    if !every_outcome(rules, swarm, robots, all.clone(), stays) {
        return false;
    }
    if !changes_colour.get() {
        return true;
    }
    let mut stacks: IndexMap<SiteId, Stack> = IndexMap::new();
    for robot in
        all.clone().filter(|&robot| follows_rule(robot) || (robots.cycle(robot).is_some() && !is_byzantine(robot)))
    {
        let stack = stacks.entry(robots.positions[robot].site).or_default();
        let coming = robots.cycle(robot).map_or(Colours::NONE, |cycle| Colours::only(cycle.colour));
        stack.colours = stack.colours.with(robots.lights[robot].0) | coming;
        stack.robots.push(robot);
    }
    let mut mixes = Mixes { rules, swarm, robots, stacks: stacks.into_values().collect(), cases: 0 };
    loop {
        let before: Vec<Colours> = mixes.stacks.iter().map(|stack| stack.colours).collect();
        if !(0..before.len()).all(|stack| mixes.stays(stack, &keeps)) {
            return false;
        }
        if mixes.stacks.iter().map(|stack| stack.colours).eq(before) {
            return true;
        }
    }
}

/// The robots on one point that follow the rule, and the colours that may come about among them.
#[derive(Default)]
struct Stack {
    robots: Vec<usize>,
    colours: Colours,
}

/// Tries the mixes of colours on some stacks.
struct Mixes<'a, 'b> {
    rules: &'a Rules,
    swarm: &'a Swarm,
    robots: &'a Columns<'b>,
    stacks: Vec<Stack>,
    cases: usize,
}

impl Mixes<'_, '_> {
    /// Whether the robots of one stack stay in every mix. It adds the colours that they may turn.
    fn stays(&mut self, stack: usize, keeps: impl Fn(&[(Point, Colour)]) -> bool) -> bool {
        let reads = self.rules.setup.about().reads;
        let mut observers = self.stacks[stack].robots.clone();
        if !reads.any_length() && !reads.axes {
            observers.sort_by_key(|&robot| self.robots.frames[robot].mirrored);
            observers.dedup_by_key(|robot| self.robots.frames[*robot].mirrored);
        }
        observers.into_iter().all(|observer| self.stays_as(observer, stack, &keeps).is_some())
    }

    fn stays_as(&mut self, observer: usize, stack: usize, keeps: impl Fn(&[(Point, Colour)]) -> bool) -> Option<()> {
        let (rules, swarm) = (self.rules, self.swarm);
        let others = self.stacks.iter().map(|stack| {
            (stack.robots.iter().copied().filter(|&robot| robot != observer).collect::<Vec<usize>>(), stack.colours)
        });
        let counts = rules.setup.model.view == View::Multiset || rules.setup.algorithm.criteria().is_some();
        let groups = std::iter::once((vec![observer], self.stacks[stack].colours)).chain(others);
        let groups = groups.map(|(robots, colours)| Some((companies(colours, robots.len(), counts)?, robots)));
        let groups: Vec<(Vec<Vec<Colour>>, Vec<usize>)> = groups.collect::<Option<_>>()?;
        let cases = groups.iter().try_fold(1_usize, |cases, (ways, _)| cases.checked_mul(ways.len()))?;
        self.cases = self.cases.saturating_add(cases);
        if self.cases > MOST_CASES || self.cases * rules.robots.len() > MOST_SIGHTINGS {
            return None;
        }
        for mut case in 0..cases {
            let mut everyone = self.robots.everyone();
            for (ways, robots) in &groups {
                robots.iter().zip(&ways[case % ways.len()]).for_each(|(&robot, &colour)| everyone[robot].1 = colour);
                case /= ways.len();
            }
            let own = everyone[observer].1;
            keeps(&everyone).then_some(())?;
            let snapshots = Snapshots::new(rules, swarm.scales, swarm.counters.rounds + 1, None, Vec::new);
            let mut who = snapshots.looker_in(self.robots, observer);
            who.observer.colour = own;
            let colours = &mut self.stacks[stack].colours;
            let stays = |decision: &Decision| {
                *colours = colours.with(decision.colour.unwrap_or(own));
                decision.destination == Point::ORIGIN
            };
            all_decisions(&snapshots.imagining(everyone), swarm, &Marginal::default(), &who, stays).then_some(())?;
        }
        Some(())
    }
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
    let mut lookers = which
        .map(|robot| snapshots.looker_in(robots, robot))
        .filter(|who| snapshots.decision_without_rule(who).is_none());
    lookers.all(|who| {
        all_decisions(&snapshots, swarm, &swarm.marginal, &who, |decision| holds(decision, who.observer.colour))
    })
}

/// Whether `holds` of every decision that one robot could make. If they cannot all be tried, the answer is no.
fn all_decisions(
    snapshots: &Snapshots,
    swarm: &Swarm,
    marginal: &Marginal,
    who: &Looker,
    mut holds: impl FnMut(&Decision) -> bool,
) -> bool {
    let setup = &snapshots.rules.setup;
    snapshots.with_survey(&swarm.survey, marginal, who, |survey, observer| {
        let mut all = outcomes(&*setup.algorithm, survey, observer, &setup.model, marginal);
        let is_fine = |outcome: Result<Outcome>| outcome.is_ok_and(|it| !it.is_sample && holds(&it.decision));
        all.by_ref().take(MOST_CASES).all(is_fine) && all.next().is_none()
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
                        Ok(it) if !it.is_sample && it.decision.destination == Point::ORIGIN => {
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
