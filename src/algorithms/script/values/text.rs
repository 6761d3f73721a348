//! Values as text.

use rhai::FloatWrapper;

use super::{Palette, Value};

impl Palette {
    /// As `print` and `${}` show it.
    pub(in super::super) fn display(&self, value: &Value) -> String {
        match value {
            Value::Unit => String::new(),
            Value::Float(number) => FloatWrapper::new(*number).to_string(),
            Value::Text(text) | Value::Colour(text) => text.to_string(),
            other => self.debug(other),
        }
    }

    /// As `debug` shows it, and as it is shown within a list.
    pub(in super::super) fn debug(&self, value: &Value) -> String {
        match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Int(whole) => whole.to_string(),
            Value::Float(number) => format!("{:?}", FloatWrapper::new(*number)),
            Value::Char(letter) => letter.to_string(),
            Value::Text(text) | Value::Colour(text) => format!("{:?}", text.as_str()),
            Value::Point(point) => format!("({}, {})", point.x, point.y),
            Value::Spot(spot) => format!("({}, {}) {}", spot.at.x, spot.at.y, self.debug(&self.names(spot.colours))),
            Value::Robot(robot, _) => {
                format!("({}, {}) {}", robot.at.x, robot.at.y, self.debug(&self.name(robot.light)))
            }
            Value::List(list) => {
                let items: Vec<String> = list.iter().map(|item| self.debug(item)).collect();
                format!("[{}]", items.join(", "))
            }
            Value::Map(map) => {
                let entries: Vec<String> =
                    map.iter().map(|(key, value)| format!("{:?}: {}", key.as_str(), self.debug(value))).collect();
                format!("#{{{}}}", entries.join(", "))
            }
            Value::Range { start, end, inclusive } => format!("{start}..{}{end}", if *inclusive { "=" } else { "" }),
            Value::Function(function) => format!("Fn({})", function.name),
            Value::Foreign(value) => value.to_string(),
            other => other.type_name().to_owned(),
        }
    }
}
