//! A script's own `goal(world)`, `safe(world)` and `measure(world)`.

use super::interpreter::Interpreter;
use super::interpreter::tree::Program;
use super::values::{Map, Value};
use super::{Script, beginning};
use crate::algorithms::declared::check_name;
use crate::model::{Criteria, Measures, PlacedRobot, no_own_goal};
use crate::{Error, Result};

/// A sweep has a column for each.
const MOST_MEASURES: usize = 100;

/// The functions that the engine asks about the whole swarm.
pub(super) struct Hooks {
    goal: Option<usize>,
    safe: Option<usize>,
    measure: Option<usize>,
}

impl Hooks {
    pub(super) fn of(program: &Program) -> Self {
        // A script may have a helper of one of these names, for its rule.
        let is_hook = |&index: &usize| {
            let function = &program.functions[index];
            let parameter = function.parameters[0].as_str();
            parameter == "world" || !(function.is_called || parameter == "seen")
        };
        let [goal, safe, measure] = ["goal", "safe", "measure"].map(|name| program.named(name, 1).filter(is_hook));
        Self { goal, safe, measure }
    }

    pub(super) fn has_goal(&self) -> bool {
        self.goal.is_some()
    }

    pub(super) fn any(&self) -> bool {
        self.goal.or(self.safe).or(self.measure).is_some()
    }
}

impl Criteria for Script {
    fn goal(&self, robots: &[PlacedRobot]) -> Result<bool> {
        self.ask(self.hooks.goal.ok_or_else(no_own_goal)?, robots, |answer| truth("goal", answer))
    }

    fn safe(&self, robots: &[PlacedRobot]) -> Result<bool> {
        self.hooks.safe.map_or(Ok(true), |hook| self.ask(hook, robots, |answer| truth("safe", answer)))
    }

    fn checks_safety(&self) -> bool {
        self.hooks.safe.is_some()
    }

    fn measure(&self, robots: &[PlacedRobot]) -> Result<Measures> {
        self.hooks.measure.map_or(Ok(Measures::new()), |hook| self.ask(hook, robots, measures))
    }
}

impl Script {
    fn ask<T>(&self, hook: usize, robots: &[PlacedRobot], read: fn(&Value) -> Result<T>) -> Result<T> {
        let listed = robots.iter().enumerate().map(|(index, &robot)| Value::Robot(robot, index)).collect();
        let world = Map::from_iter([("robots".into(), listed)]);
        let answer = Interpreter::new(&self.program, &self.declared, None, robots.len()).run(hook, &mut [world.into()]);
        answer
            .and_then(|answer| read(&answer))
            .map_err(|error| error.at(beginning(&self.program, hook)).in_file(&self.path))
    }
}

fn truth(hook: &str, answer: &Value) -> Result<bool> {
    answer.truth().map_err(|_| {
        Error::new(format!("`{hook}` returned {}", answer.kind())).fix("end every branch with true or false")
    })
}

fn measures(answer: &Value) -> Result<Measures> {
    let map = match answer {
        Value::Map(map) if map.len() <= MOST_MEASURES => map,
        other => {
            let message = format!("`measure` returned {}, not a map of up to {MOST_MEASURES} numbers", other.kind());
            return Err(Error::new(message).fix("end it with one, such as #{ radius: sec(world.robots).radius }"));
        }
    };
    let entry = |(name, value): (&rhai::ImmutableString, &Value)| {
        check_name("a measure", name)?;
        match value.as_number() {
            Some(number) if number.is_finite() => Ok((name.to_string(), number)),
            Some(number) => {
                Err(Error::new(format!("the measure `{name}` is {number}")).fix("look for a division by zero"))
            }
            None => Err(Error::new(format!("the measure `{name}` is {}", value.kind())).fix("make it a number")),
        }
    };
    map.iter().map(entry).collect()
}
