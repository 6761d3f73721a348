//! The paper's algorithms, each from any start in the plane.
//!
//! Robots keep no phase. One that sees a line follows the line rule, and any other the plane rule. Plane
//! rules keep colours and line rules aim only at the line, so the two never undo each other.

mod cent;
pub(super) mod external_2;
pub(super) mod external_3;
pub(super) mod full_light;
pub(super) mod internal_2;
pub(super) mod round_robin_internal;

use bevy::app::App;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        full_light::plugin,
        external_3::plugin,
        external_2::plugin,
        internal_2::plugin,
        cent::plugin,
        round_robin_internal::plugin,
    ));
}
