//! Where everything goes: panels around the edge, all the rest for the stage, and cards and a dialog over it.

use bevy::prelude::*;
use bevy_egui::egui::emath::TSTransform;
use bevy_egui::egui::{Align2, Area, Id, Key, LayerId, Order, Panel, Pos2, Response, Sense, Ui, UiBuilder, vec2};

use super::kit::icons::Icon;
use super::kit::names::Nameable;
use super::kit::theme;
use super::kit::widgets::{self, icon_button};
use super::notices::Notice;
use super::shell::{AddKey, AddUi, Gui, Mode, Shortcut, Slot, ViewerSystems, fill, show_dialog, tab_titles};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<WindowLayout>()
        .add_systems(Update, lay_out.in_set(ViewerSystems::Input))
        .add_ui(Slot::Panels.at(20), show_side_panel)
        .add_ui(Slot::Side.at(0).during(Mode::WATCHING), show_tabs)
        .add_ui(Slot::Actions.at(10), offer_side_panel)
        .add_ui(Slot::ViewMenu.at(90), offer_presenting)
        .add_key(Shortcut::plain(Key::P), |mut layout: ResMut<WindowLayout>| layout.presenting ^= true);
}

#[derive(Resource)]
pub(crate) struct WindowLayout {
    /// The title of the page that the side panel shows.
    pub(crate) tab: &'static str,
    /// Whether the side panel shows beside one pane, and beside several.
    sides: [bool; 2],
    /// Whether the part under the timeline shows.
    pub(crate) details: bool,
    /// Whether all but the stage and its captions is hidden.
    pub(crate) presenting: bool,
}

impl Default for WindowLayout {
    fn default() -> Self {
        Self { tab: Self::FIRST_TAB, sides: [true, false], details: true, presenting: false }
    }
}

impl WindowLayout {
    pub(crate) const FIRST_TAB: &str = "Robot";

    pub(crate) fn shows_side(&self, mode: Mode) -> bool {
        !self.presenting && (needs_side(mode) || self.sides[usize::from(mode == Mode::Compare)])
    }

    pub(crate) fn side(&mut self, mode: Mode) -> &mut bool {
        &mut self.sides[usize::from(mode == Mode::Compare)]
    }
}

/// Whether the side panel has the mode's own controls, and so cannot be hidden.
fn needs_side(mode: Mode) -> bool {
    matches!(mode, Mode::Edit | Mode::Design)
}

/// The room that the panels have left for the stage in this frame, and what the pointer does there.
#[derive(Resource, Deref)]
pub(crate) struct StageArea {
    #[deref]
    response: Response,
    /// Whether a feature drags something with the primary button, which the camera then leaves alone.
    pub(crate) is_dragging: bool,
}

fn lay_out(world: &mut World) {
    let gui = world.resource::<Gui>().0.clone();
    let whole = UiBuilder::new().layer_id(LayerId::background()).max_rect(gui.viewport_rect());
    let mut ui = Ui::new(gui, Id::new("window"), whole);
    if !world.resource::<WindowLayout>().presenting {
        fill(world, Slot::Panels, &mut ui);
    }
    let area = ui.available_rect_before_wrap();
    let response = ui.interact(area, ui.id().with("stage"), Sense::CLICK | Sense::DRAG).named("stage");
    world.insert_resource(StageArea { response, is_dragging: false });
    show_cards(world, &ui, area.right_bottom() - vec2(10.0, 36.0));
    show_dialog(world, &mut ui);
}

fn show_cards(world: &mut World, ui: &Ui, corner: Pos2) {
    let area = Area::new(Id::new("cards")).order(Order::Middle).fade_in(false).pivot(Align2::RIGHT_BOTTOM);
    let shown = area.fixed_pos(corner).show(ui.ctx(), |ui| fill(world, Slot::Cards, ui)).response;
    // They were placed by their last size, so a new card would show for a frame over the side panel.
    let off = (corner - shown.rect.right_bottom()).round();
    if off.length() > 2.0 && shown.rect.top() > 0.0 {
        ui.ctx().transform_layer_shapes(shown.layer_id, TSTransform::from_translation(off));
    }
}

fn show_side_panel(InMut(ui): InMut<Ui>, world: &mut World) {
    let mode = *world.resource::<State<Mode>>().get();
    if world.resource::<WindowLayout>().shows_side(mode) {
        let least = if mode == Mode::Design { 392.0 } else { 304.0 };
        let width = (ui.available_width() * 0.25).clamp(least, 420.0).round();
        let panel = Panel::right("side").resizable(false).exact_size(width).frame(theme::bar(12, 4));
        panel.show(ui, |ui| fill(world, Slot::Side, ui));
    }
}

fn show_tabs(InMut(ui): InMut<Ui>, world: &mut World) {
    let tabs: Vec<_> = tab_titles(world).into_iter().map(|title| (title, title)).collect();
    let mut layout = world.resource_mut::<WindowLayout>();
    widgets::tabs(ui, &mut layout.tab, &tabs);
    let page = Slot::Tab(layout.tab);
    fill(world, page, ui);
}

fn offer_side_panel(InMut(ui): InMut<Ui>, mut layout: ResMut<WindowLayout>, mode: Res<State<Mode>>) {
    let button = |ui: &mut Ui| icon_button(ui, Icon::Sidebar, "side panel", "Show or hide the side panel");
    *layout.side(**mode) ^= ui.add_enabled_ui(!needs_side(**mode), button).inner.clicked();
}

fn offer_presenting(InMut(ui): InMut<Ui>, mut layout: ResMut<WindowLayout>, mut notices: MessageWriter<Notice>) {
    ui.add_space(6.0);
    if widgets::menu_item(ui, true, "Present: hide the panels", "P") {
        layout.presenting = true;
        notices.write(Notice::Done("Esc brings the panels back.".to_owned()));
    }
}
