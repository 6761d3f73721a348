//! Says what the colours and the marks mean.

use std::sync::Arc;

use super::robots::Stack;
use crate::engine::Setup;
use crate::figure::{Area, Drawing, TextStyle, Theme};
use crate::geometry::Point;
use crate::model::{Colour, Colours, Fault, LightModel};

/// A sample robot and its meaning, for each light and each fault.
pub(crate) struct Legend {
    entries: Vec<(Stack, String)>,
    style: TextStyle,
    theme: Theme,
}

impl Legend {
    /// Where the algorithms of several panes name one colour differently, it gives each name.
    pub(crate) fn of(setups: &[Arc<Setup>], size: f64, theme: Theme) -> Self {
        let lit = || setups.iter().filter(|setup| setup.model.light != LightModel::None);
        let unlit = lit().next().is_none();
        let sample = |index| Stack { lights: Colours::only(Colour::new(index)), unlit, ..Stack::default() };
        let colours = lit().map(|setup| setup.about().colours.len()).max().filter(|&most| most > 1);
        let mut entries = Vec::new();
        for index in 0..colours.unwrap_or(0) {
            let names = lit().filter_map(|setup| Some(setup.about().colours.get(index)?.as_str()));
            entries.push((sample(index), Vec::from_iter(indexmap::IndexSet::<&str>::from_iter(names)).join(" / ")));
        }
        let faults = || setups.iter().flat_map(|setup| &setup.robots).filter_map(|robot| robot.fault);
        if faults().any(|fault| fault != Fault::Byzantine) {
            entries.push((Stack { crashed: true, ..sample(0) }, "crashed".to_owned()));
        }
        if faults().any(|fault| fault == Fault::Byzantine) {
            entries.push((Stack { byzantine: true, ..sample(0) }, "Byzantine".to_owned()));
        }
        Self { entries, style: TextStyle::new(size, theme.text), theme }
    }

    /// Its width in one row.
    pub(crate) fn width(&self) -> f64 {
        (self.entries.iter().map(|(_, name)| self.pitch(name)).sum::<f64>() - self.style.size).max(0.0)
    }

    fn pitch(&self, name: &str) -> f64 {
        self.style.width(name) + 2.4 * self.style.size
    }

    /// Draws as many rows as fit in `area`, and returns the height that they take.
    pub(crate) fn draw(&self, drawing: &mut Drawing, area: Area) -> f64 {
        let (size, row) = (self.style.size, 1.5 * self.style.size);
        let mut at = Point::new(area.left, area.top + row / 2.0);
        for (sample, name) in &self.entries {
            if at.x > area.left && at.x + self.pitch(name) - size > area.right() + 0.01 {
                if at.y + 1.5 * row > area.bottom() {
                    drawing.text("…", at - Point::X * (0.8 * size), self.style);
                    break;
                }
                at = Point::new(area.left, at.y + row);
            }
            let radius = size * if sample.byzantine { 0.33 } else { 0.44 };
            Stack { at: at + Point::X * (0.5 * size), ..*sample }.draw(drawing, radius, self.theme);
            drawing.text(name, at + Point::X * (1.4 * size), self.style);
            at.x += self.pitch(name);
        }
        if self.entries.is_empty() { 0.0 } else { at.y + row / 2.0 - area.top }
    }
}
