//! Plots of a run against time. The part already played is bright, and a click goes there.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Sense, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Line, LineStyle, Plot, VLine};

use crate::engine::{History, Sample};
use crate::model::Colour;
use crate::plugin::HostedRun;
use crate::scenario::presentation::Align;
use crate::viewer::clock::Clock;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::numbers::{brief, counted, power_of_ten};
use crate::viewer::kit::theme::{self, ACCENT, HOVER, MUTED, TEXT};
use crate::viewer::kit::widgets::{self, muted, section};
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{AddUi, Slot};

/// More points than this would not show in a panel.
const POINTS_DRAWN: usize = 400;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Tab("Plots").at(30), show_plots);
}

pub(crate) struct Curve {
    pub(crate) colour: Color32,
    /// How many earlier curves have its colour. Those after the first are dashed or dotted.
    pub(crate) repeat: usize,
    pub(crate) points: Vec<[f64; 2]>,
}

impl Curve {
    pub(crate) fn new(history: &History, unit: Align, colour: Color32, value: impl Fn(&Sample) -> f64) -> Self {
        let samples = history.samples();
        let (stride, last) = (samples.clone().count().div_ceil(POINTS_DRAWN), samples.clone().last());
        let time = |sample: &Sample| history.time_at(unit, sample.counters.rounds as f64);
        Self {
            colour,
            repeat: 0,
            points: samples.step_by(stride).chain(last).map(|sample| [time(sample), value(sample)]).collect(),
        }
    }
}

fn show_plots(InMut(ui): InMut<Ui>, pane: Focused<(&HostedRun, &Lookahead)>, mut clock: ResMut<Clock>) {
    let (HostedRun { playback, .. }, lookahead) = *pane;
    let height = ((ui.available_height() - 3.0 * 42.0 - 24.0) / 3.0).clamp(70.0, 220.0);
    let (moment, about, unit) = (playback.moment(), playback.setup().about(), clock.unit());
    let findings = lookahead.findings();
    let curve = |colour, value: &dyn Fn(&Sample) -> f64| Curve::new(&findings.history, unit, colour, value);
    let diameter = curve(ACCENT, &|sample| sample.diameter);
    let points = curve(ACCENT, &|sample| sample.points as f64);
    let colours = (0..about.colours.len()).map(Colour::new);
    let shown = colours.filter(|colour| findings.history.samples().any(|sample| sample.lights[colour.index()] > 0));
    let shown: Vec<Colour> = shown.collect();
    let lights = shown
        .iter()
        .map(|&colour| {
            curve(theme::lamp(&playback.setup().model, colour), &|sample| f64::from(sample.lights[colour.index()]))
        })
        .collect();
    drop(findings);

    let now = clock.time();
    let size = moment.coordinates.magnitude(moment.size);
    section(ui, &format!("Diameter · {}", power_of_ten(size)));
    let mut clicked = diameters(ui, "diameter", vec![diameter], now, height);
    section(ui, &counted(moment.points as u64, "occupied point"));
    clicked = clicked.or(plot(ui, "points", vec![points], now, height, false));
    section(ui, "Robots of each colour");
    clicked = clicked.or(plot(ui, "colours", lights, now, height, false));
    ui.horizontal_wrapped(|ui| {
        for colour in shown {
            widgets::dot(ui, theme::lamp(&playback.setup().model, colour));
            let count = moment.robots.iter().filter(|robot| robot.light == colour).count();
            ui.label(muted(format!("{} {count}  ", about.colour_name(colour))));
        }
    });
    if let Some(time) = clicked {
        clock.scrub(time.round());
    }
}

/// Plots curves of [`Sample::diameter`], on a logarithmic scale only if a plain one would show nothing.
pub(crate) fn diameters(ui: &mut Ui, name: &str, mut curves: Vec<Curve>, now: f64, height: f32) -> Option<f64> {
    let values = curves.iter().flat_map(|curve| &curve.points).map(|&[_, y]| y).filter(|y| y.is_finite());
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), y| (low.min(y), high.max(y)));
    let logarithmic = high - low > 4.0 || (high >= low && high.abs() > 30.0);
    for [_, y] in curves.iter_mut().flat_map(|curve| &mut curve.points) {
        *y = if logarithmic { y.max(low - 1.0) } else { 10f64.powf(*y) };
    }
    plot(ui, name, curves, now, height, logarithmic)
}

/// At most about `most` round numbers across the axis.
fn marks(GridInput { bounds: (low, high), .. }: GridInput, most: f64) -> Vec<GridMark> {
    let least = (high - low) / most;
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10f64.powf(least.log10().floor()));
    let Some(step_size) = steps.into_iter().find(|&step| step >= least && step > 0.0) else { return Vec::new() };
    let values = (0..=most as u32 + 1).map(|place| ((low / step_size).ceil() + f64::from(place)) * step_size);
    values.filter(|&value| value <= high).map(|value| GridMark { value, step_size }).collect()
}

/// Returns the time that is clicked.
fn plot(ui: &mut Ui, name: &str, curves: Vec<Curve>, now: f64, height: f32, logarithmic: bool) -> Option<f64> {
    let text = move |y: f64| if logarithmic { power_of_ten(y) } else { brief(y) };
    let axis = |hints: AxisHints<'static>| {
        hints.label_spacing(8.0..=9.0).tick_label_font(theme::regular(10.5)).tick_label_color(MUTED)
    };
    let plot = Plot::new(name)
        .height(height)
        .sense(Sense::CLICK)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_x(false)
        .show_y(false)
        .show_grid([false, true])
        .grid_color(HOVER)
        .x_grid_spacer(|input| marks(input, 5.0))
        .y_grid_spacer(move |input| marks(input, f64::from(height / 32.0)))
        .custom_x_axes(vec![axis(AxisHints::new_x()).formatter(|mark, _| brief(mark.value))])
        .custom_y_axes(vec![axis(AxisHints::new_y()).min_thickness(26.0).formatter(move |mark, _| text(mark.value))])
        .include_x(0.0)
        .include_x(1.0);
    let plot = if logarithmic { plot } else { plot.include_y(0.0) };
    let shown = plot.show(ui, |plot| {
        for Curve { colour, repeat, points } in curves {
            let style = [LineStyle::Solid, LineStyle::dashed_loose(), LineStyle::Dashed { length: 2.5 }][repeat % 3];
            let played = points[..points.partition_point(|&[time, _]| time <= now + 1e-9)].to_vec();
            plot.line(Line::new("", points).color(theme::WELL.lerp_to_gamma(colour, 0.45)).width(1.5).style(style));
            plot.line(Line::new("", played).color(colour).width(2.0).style(style));
        }
        plot.vline(VLine::new("", now).color(TEXT.gamma_multiply(0.6)).width(1.0));
        plot.pointer_coordinate()
    });
    let response = shown.response.named(format_args!("plot: {name}"));
    shown.inner.filter(|_| response.clicked()).map(|point| point.x)
}
