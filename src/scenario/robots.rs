//! Gives each robot its point, light, frame and fault.

use super::settings::LENGTHS;
use super::starts::{Needs, find_start};
use super::{FaultKind, MAX_ROBOTS, RobotEntry, Scenario, shown};
use crate::engine::RobotSetup;
use crate::geometry::{Point, power_of_two_above};
use crate::model::{About, Axes, Colour, Fault, LocalFrame, Model, Precondition, RandomStream, Starts, Stream};
use crate::{Error, Result, input};

const DEFAULT_COUNT: usize = 10;

impl Scenario {
    /// The start that places its robots, if it lists none.
    pub(crate) fn start_name(&self) -> &str {
        self.start.as_deref().unwrap_or("random")
    }

    /// The listed points, or those of the named start.
    pub(super) fn points(&self, about: &About, starts: Starts, distant: Option<f64>) -> Result<Vec<Point>> {
        let listed = self.robots.len();
        match self.count {
            Some(0) => return Err(self.blame(input::no_robots(), "count")),
            count if count.unwrap_or(listed) > MAX_ROBOTS => return Err(self.blame(input::too_many_robots(), "count")),
            _ => {}
        }
        let points = if listed == 0 {
            self.named_points(about, starts, distant)?
        } else if self.start.is_some() || self.count.is_some_and(|count| count != listed) {
            let key = if self.start.is_some() { "start" } else { "count" };
            let error = Error::new(format!("{listed} robots are listed, and `{key}` asks for others"));
            return Err(self.blame(error.fix(format!("remove `{key}` or the list")), key));
        } else {
            self.robots.iter().map(RobotEntry::point).collect()
        };
        for (robot, point) in points.iter().enumerate() {
            for (key, value) in [("x", point.x), ("y", point.y)] {
                if !(-1e300..=1e300).contains(&value) {
                    let error = Error::new(format!("robot {robot} has {key} = {}", shown(value)));
                    let error = error.fix("give a finite number from -1e300 to 1e300");
                    return Err(self.blame(
                        error,
                        &if listed > 0 { format!("robots/{robot}/{key}") } else { "model/distant".to_owned() },
                    ));
                }
            }
        }
        Ok(points)
    }

    fn named_points(&self, about: &About, kind: Starts, distant: Option<f64>) -> Result<Vec<Point>> {
        let start = find_start(self.start_name()).map_err(|e| self.blame(e, "start"))?;
        if let (Some(fixed), Some(count)) = (start.count, self.count)
            && fixed != count
        {
            let error = Error::new(format!("the start {} has {fixed} robots, not {count}", start.name));
            return Err(self.blame(error.fix("leave the number of robots out"), "count"));
        }
        let needs = Needs { distinct: kind == Starts::Distinct, gap: distant };
        let count = self.count.unwrap_or_else(|| default_count(about));
        Ok(start.points(count, needs, &mut self.rng(Stream::Start)))
    }

    pub(super) fn robots_at(
        &self,
        points: &[Point],
        about: &About,
        model: &Model,
        size: f64,
    ) -> Result<Vec<RobotSetup>> {
        let mut rng = self.rng(Stream::Frames);
        // A rule that counts in its own unit needs one that is not absurdly far from the swarm's scale.
        let exponent = Some(power_of_two_above(size)).filter(|e| about.reads.unit && e.abs() > 10).map_or(0, |e| e - 4);
        let mut robots = Vec::with_capacity(points.len());
        for &at in points {
            // Drawn even if it is listed, so that turning one frame leaves the others alone.
            let mut frame = LocalFrame::random(&mut rng, model.chirality).agreeing_on(model.axes);
            frame.unit = libm::scalbn(frame.unit, exponent);
            robots.push(RobotSetup { at, frame, ..RobotSetup::default() });
        }
        for (index, (robot, entry)) in robots.iter_mut().zip(&self.robots).enumerate() {
            self.apply(entry, robot, &about.colours, model.axes).map_err(|(key, error)| {
                self.blame(Error::new(format!("robot {index}: {error}")), &format!("robots/{index}/{key}"))
            })?;
        }
        self.draw_faults(&mut robots)?;
        Ok(robots)
    }

    /// An error comes with the key that caused it.
    fn apply(
        &self,
        entry: &RobotEntry,
        robot: &mut RobotSetup,
        colours: &[String],
        axes: Axes,
    ) -> Result<(), (&'static str, Error)> {
        if let Some(light) = &entry.light {
            robot.light = Colour::new(input::choose("colour", light, colours).map_err(|error| ("light", error))?);
        }
        if let Some(frame) = entry.frame {
            if !frame.angle.is_finite() || !LENGTHS.contains(&frame.unit) {
                let error = Error::new(format!(
                    "a frame cannot have angle {} and unit {}",
                    shown(frame.angle),
                    shown(frame.unit)
                ));
                return Err(("frame", error.fix("give a finite angle in degrees, and a unit above 0")));
            }
            if frame.mirrored && self.model.chirality == Some(true) {
                let error = Error::new("its frame is mirrored, but with chirality all are right-handed");
                return Err(("frame", error.fix("set chirality = false")));
            }
            robot.frame = LocalFrame::new(frame.angle % 360.0, frame.unit, frame.mirrored);
            if robot.frame != robot.frame.agreeing_on(axes) {
                let fix = "give it the angle 0 (or under `one`, 180 and mirrored), or set axes = \"none\"";
                return Err(("frame", Error::new(format!("its frame is turned, but axes = {axes}")).fix(fix)));
            }
        }
        robot.fault = match (entry.fault, entry.crash_after) {
            (None, None) => None,
            (Some(FaultKind::Byzantine), None) => Some(Fault::Byzantine),
            (Some(FaultKind::Byzantine), Some(_)) => {
                return Err((
                    "crash_after",
                    Error::new("a Byzantine robot does not crash").fix("remove `crash_after`"),
                ));
            }
            (_, after) => Some(Fault::Crash { after: after.or(self.faults.crash_after).unwrap_or(0) }),
        };
        Ok(())
    }

    fn draw_faults(&self, robots: &mut [RobotSetup]) -> Result<()> {
        let (crashed, byzantine) = (self.faults.crashed.unwrap_or(0), self.faults.byzantine.unwrap_or(0));
        let drawn = crashed.saturating_add(byzantine);
        if drawn >= robots.iter().filter(|robot| robot.fault.is_none()).count() {
            let error = Error::new(format!("none of the {} robots would be correct", robots.len()));
            return Err(self.blame(error.fix("make fewer of them crashed or Byzantine"), "faults"));
        }
        if drawn > 0 {
            let mut correct: Vec<&mut RobotSetup> = robots.iter_mut().filter(|robot| robot.fault.is_none()).collect();
            let (mut rng, after) = (self.rng(Stream::Faults), self.faults.crash_after.unwrap_or(0));
            for index in 0..drawn {
                let fault = if index < crashed { Fault::Crash { after } } else { Fault::Byzantine };
                correct.swap_remove(rng.below(correct.len())).fault = Some(fault);
            }
        }
        Ok(())
    }

    fn rng(&self, stream: Stream) -> RandomStream {
        RandomStream::new(self.seed.unwrap_or_default(), stream)
    }
}

fn default_count(about: &About) -> usize {
    // A slow rule is easier to follow with few robots.
    let mut count = if about.pace >= 50 { DEFAULT_COUNT / 2 } else { DEFAULT_COUNT };
    for &precondition in &about.preconditions {
        match precondition {
            Precondition::Exactly(exactly) => return exactly.clamp(1, MAX_ROBOTS),
            Precondition::AtLeast(least) => count = count.max(least),
            _ => {}
        }
    }
    (count | usize::from(about.preconditions.contains(&Precondition::Odd))).min(MAX_ROBOTS)
}
