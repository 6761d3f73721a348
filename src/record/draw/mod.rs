//! What is drawn over and beside the panes, the same in both styles.

mod caption;
mod card;
mod inset;
mod labels;
mod status;
mod text;

pub(super) use caption::CaptionStyle;
pub(super) use card::draw_card;
pub(super) use inset::{Inset, draw_inset};
pub(super) use labels::Labels;
pub(super) use status::{PaneStatus, Settled};
pub(super) use text::Power;
