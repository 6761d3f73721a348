//! The names by which tests find widgets.

use std::collections::BTreeMap;
use std::fmt::Display;

use bevy_egui::egui::{Context, Id, Rect, Response};

/// The visible part of each named widget, in pixels: left, top, right, bottom.
pub(crate) type Places = BTreeMap<String, [f32; 4]>;

pub(crate) trait Nameable {
    /// Notes this widget's place under `name`, if it can be seen and used.
    fn named(self, name: impl Display) -> Self;
}

impl Nameable for Response {
    fn named(self, name: impl Display) -> Self {
        if self.enabled() && self.interact_rect.is_positive() {
            note(&self.ctx, name, self.interact_rect);
        }
        self
    }
}

/// Notes the place of something that is only painted.
pub(crate) fn note(context: &Context, name: impl Display, rect: Rect) {
    let rect = rect * context.pixels_per_point();
    context.data_mut(|data| {
        if let Some(places) = data.get_temp_mut_or_default::<Option<Places>>(Id::NULL) {
            places.insert(name.to_string(), [rect.left(), rect.top(), rect.right(), rect.bottom()]);
        }
    });
}

/// The places noted since the last call. None are noted before the first.
pub(crate) fn collect(context: &Context) -> Places {
    context
        .data_mut(|data| data.get_temp_mut_or_default::<Option<Places>>(Id::NULL).replace(Places::new()))
        .unwrap_or_default()
}
