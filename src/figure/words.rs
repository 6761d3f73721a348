//! The phrases that figures, videos and the terminal share.

use crate::engine::{Setup, Verdict};
use crate::model::{Axes, LightModel, Model, Multiplicity};

/// `1 round`, `2 rounds`.
pub(crate) fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// A verdict is never shown without its doubt.
pub(crate) fn verdict(verdict: Verdict, marginal: bool) -> String {
    format!("{verdict}{}", if marginal { " (marginal)" } else { "" })
}

/// A number to three digits, or to the unit if it has more, without needless zeros.
pub(crate) fn number(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e7).contains(&value.abs()) {
        return format!("{value:.2e}").replace(".00e", "e");
    }
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    let text = format!("{:.decimals$}", value + 0.0);
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// `7 (5–8)`: a median with its quartiles, or a dash.
pub(crate) fn quartiles(quartiles: Option<[f64; 3]>) -> String {
    match quartiles.map(|values| values.map(number)) {
        Some([low, median, high]) => format!("{median} ({low}–{high})"),
        None => "–".to_owned(),
    }
}

/// A model in a few words, without its lengths and without what the weakest model has too.
pub(crate) fn model(model: &Model) -> Vec<String> {
    let light = if model.light == LightModel::None { "no light".to_owned() } else { format!("{} light", model.light) };
    let words = [
        Some(light),
        (model.view != Model::default().view).then(|| format!("{} view", model.view)),
        model.local_aware.then(|| "local-aware".to_owned()),
        (model.multiplicity != Multiplicity::None).then(|| format!("{} multiplicity", model.multiplicity)),
        model.chirality.then(|| "chirality".to_owned()),
        (model.axes != Axes::None)
            .then(|| if model.axes == Axes::One { "one axis agreed" } else { "both axes agreed" }.to_owned()),
        model.opaque.then(|| "opaque".to_owned()),
        model.random.then(|| "a coin".to_owned()),
        Some(model.movement.to_string()),
        model.knows_delta.then(|| "δ known".to_owned()),
    ];
    words.into_iter().flatten().collect()
}

/// The limits of the robots' sight, if they have any.
pub(crate) fn sensing_limits(setup: &Setup) -> Vec<String> {
    let model = &setup.model;
    let errors = [(model.distance_error * 100.0, "% in distance"), (model.angle_error, "° in angle")];
    let errors: Vec<String> =
        errors.iter().filter(|(size, _)| *size > 0.0).map(|(size, unit)| format!("±{}{unit}", number(*size))).collect();
    let visibility = model.visibility.map(|radius| format!("visibility {}", number(radius)));
    visibility.into_iter().chain((!errors.is_empty()).then(|| format!("sensor error {}", errors.join(", ")))).collect()
}

/// At most `most` round values from `low` to `high`, evenly spaced.
pub(crate) fn ticks(low: f64, high: f64, most: f64) -> impl Iterator<Item = f64> {
    let (digit, power) = round_below(((high - low) / most * 2.5).log10());
    let step = digit * 10_f64.powf(power);
    (0..=most as u32)
        .map(move |index| ((low / step).ceil() + f64::from(index)) * step)
        .filter(move |&value| value <= high)
}

/// The greatest of 1, 2 and 5 times a power of ten up to 10^`log`, as that digit and that power.
pub(crate) fn round_below(log: f64) -> (f64, f64) {
    let power = log.floor();
    ([5.0, 2.0].into_iter().find(|digit: &f64| digit.log10() <= log - power).unwrap_or(1.0), power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        let numbers = [0.0, 100.0, 2.5, 0.012_345, 12_345.6, -3.0, 2e-9, 1.234e300].map(number);
        assert_eq!(numbers, ["0", "100", "2.5", "0.0123", "12346", "-3", "2e-9", "1.23e300"]);
    }
}
