//! Scripts: the adversary's choices written down, a round each.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Step;
use crate::{Error, Result};

/// The adversary's choices in one round: who acts, and where their moves are stopped.
///
/// ```
/// # use gatherlight::{Round, Step};
/// let round = Round::new(Step::Cycle, [0, 2]).stopping(2, 1.5);
/// assert_eq!(round.active(), [0, 2]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Round {
    /// The robots that act.
    pub(crate) active: Vec<usize>,
    /// What they do: a whole cycle, or one step of ASYNC.
    #[serde(default, skip_serializing_if = "is_cycle")]
    pub(crate) step: Step,
    /// Where a robot stops, or advances to, as a distance from the start of its move. The others arrive.
    #[serde(default, with = "by_robot", skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) travel: BTreeMap<usize, f64>,
    /// The same, as a share of the whole move.
    #[serde(default, with = "by_robot", skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) fraction: BTreeMap<usize, f64>,
    /// A robot's arbitrary views and free ties, each as the index of the option taken. The rest take the first.
    #[serde(default, with = "by_robot", skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) choices: BTreeMap<usize, Vec<usize>>,
}

fn is_cycle(step: &Step) -> bool {
    *step == Step::Cycle
}

/// Maps whose keys are robots' indices, which TOML and JSON both spell as text.
mod by_robot {
    use std::collections::BTreeMap;

    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    pub(super) fn serialize<S: Serializer, T: Serialize>(map: &BTreeMap<usize, T>, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(map.iter().map(|(robot, value)| (robot.to_string(), value)))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
        from: D,
    ) -> Result<BTreeMap<usize, T>, D::Error> {
        let index =
            |key: &str| key.trim().parse().map_err(|_| D::Error::custom(format!("`{key}` is not a robot's index")));
        BTreeMap::<String, T>::deserialize(from)?.into_iter().map(|(key, value)| Ok((index(&key)?, value))).collect()
    }
}

impl Round {
    /// These robots take this step, and every move arrives.
    pub fn new(step: Step, active: impl IntoIterator<Item = usize>) -> Self {
        Self { active: active.into_iter().collect(), step, ..Self::default() }
    }

    /// The same, with `robot` stopped after this distance, in the scenario's unit.
    #[must_use]
    pub fn stopping(mut self, robot: usize, distance: f64) -> Self {
        self.fraction.remove(&robot);
        self.travel.insert(robot, distance);
        self
    }

    /// The same, with `robot` stopped after this share of its move, from 0 to 1.
    #[must_use]
    pub fn stopping_at_share(mut self, robot: usize, share: f64) -> Self {
        self.travel.remove(&robot);
        self.fraction.insert(robot, share);
        self
    }

    /// The same, with the arbitrary views and free ties of `robot` settled, each by the index of an option.
    #[must_use]
    pub fn choosing(mut self, robot: usize, options: impl IntoIterator<Item = usize>) -> Self {
        self.choices.insert(robot, options.into_iter().collect());
        self
    }

    /// The robots that act.
    pub fn active(&self) -> &[usize] {
        &self.active
    }

    /// What they do.
    pub fn step(&self) -> Step {
        self.step
    }

    pub(crate) fn has_stops(&self) -> bool {
        !(self.travel.is_empty() && self.fraction.is_empty())
    }

    /// Checks all that can be checked without playing it.
    pub(crate) fn check(&self, robots: usize) -> Result<()> {
        let mut active = self.active.clone();
        active.sort_unstable();
        let last =
            *active.last().ok_or_else(|| Error::new("no robot is active").fix("list at least one in `active`"))?;
        if last >= robots {
            let fix = format!("robots are numbered from 0 to {}", robots.saturating_sub(1));
            return Err(Error::new(format!("there is no robot {last}")).fix(fix));
        }
        if let Some(twice) = active.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::new(format!("robot {} is active twice", twice[0])).fix("list it once"));
        }
        let mut named = self.travel.keys().chain(self.fraction.keys()).chain(self.choices.keys());
        if let Some(robot) = named.find(|robot| active.binary_search(robot).is_err()) {
            return Err(Error::new(format!("robot {robot} has a stop or a choice, but is not active"))
                .fix("add it to `active`"));
        }
        if let Some(robot) = self.travel.keys().find(|robot| self.fraction.contains_key(robot)) {
            return Err(Error::new(format!("robot {robot} has both `travel` and `fraction`")).fix("give one of them"));
        }
        if let Some((robot, value)) = self.travel.iter().find(|(_, value)| !(0.0..f64::INFINITY).contains(*value)) {
            return Err(Error::new(format!("robot {robot} cannot travel {value}")).fix("give a distance of 0 or more"));
        }
        if let Some((robot, value)) = self.fraction.iter().find(|(_, value)| !(0.0..=1.0).contains(*value)) {
            return Err(
                Error::new(format!("robot {robot} cannot go {value} of its move")).fix("give a fraction from 0 to 1")
            );
        }
        if self.has_stops() && !self.step.moves() {
            return Err(
                Error::new(format!("a `{}` step moves nobody", self.step)).fix("give the stop in the `end` step")
            );
        }
        Ok(())
    }
}

/// Rounds that replace the scheduler.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ScriptedRounds {
    rounds: Vec<Arc<Round>>,
    loop_from: Option<usize>,
}

impl ScriptedRounds {
    /// Checks the rounds against the number of robots. With `loop_from`, they repeat from that index.
    pub(crate) fn new(rounds: &[Round], loop_from: Option<usize>, robots: usize) -> Result<Self> {
        for (index, round) in rounds.iter().enumerate() {
            round.check(robots).map_err(|error| error.at(format!("script, round {}", index + 1)))?;
        }
        if let Some(from) = loop_from.filter(|&from| from >= rounds.len()) {
            let message = format!("`loop_from` is {from}, but the script has {} rounds", rounds.len());
            return Err(Error::new(message).fix("give the index of one of its rounds, counted from 0"));
        }
        Ok(Self { rounds: rounds.iter().cloned().map(Arc::new).collect(), loop_from })
    }

    pub(crate) fn rounds(&self) -> &[Arc<Round>] {
        &self.rounds
    }

    /// The round that follows `played` others, unless the script has ended.
    pub(crate) fn after(&self, played: u64) -> Option<&Arc<Round>> {
        self.rounds.get(played as usize).or_else(|| {
            let (from, repeated) = self.repeated()?;
            repeated.get(((played - from) % repeated.len() as u64) as usize)
        })
    }

    /// The index from which it repeats, and the rounds that do.
    pub(crate) fn repeated(&self) -> Option<(u64, &[Arc<Round>])> {
        self.loop_from.map(|from| (from as u64, &self.rounds[from..]))
    }
}
