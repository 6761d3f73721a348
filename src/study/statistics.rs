//! The few statistics that comparisons and reports give.

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_963_984_540_054;

/// Wilson's 95% interval for a share. Unlike the normal one, it is right at 0 and at 1.
pub(super) fn wilson(successes: u64, total: u64) -> [f64; 2] {
    if total == 0 {
        return [0.0, 1.0];
    }
    let (hits, all) = (successes as f64, total as f64);
    let middle = (hits + Z * Z / 2.0) / (all + Z * Z);
    let half = Z / (all + Z * Z) * (hits * (all - hits) / all + Z * Z / 4.0).sqrt();
    [if successes == 0 { 0.0 } else { middle - half }, if successes == total { 1.0 } else { middle + half }]
}

/// The lower quartile, the median and the upper quartile, interpolated as R and NumPy do.
pub(super) fn quartiles(values: impl IntoIterator<Item = f64>) -> Option<[f64; 3]> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some([0.25, 0.5, 0.75].map(|share| {
        let place = share * last as f64;
        let (low, high) = (values[place as usize], values[place.ceil() as usize]);
        low + (high - low) * place.fract()
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_matches_newcombes_examples() {
        for (successes, total, expected) in
            [(81, 263, [0.2553, 0.3662]), (0, 20, [0.0, 0.1611]), (29, 29, [0.883, 1.0])]
        {
            let found = wilson(successes, total);
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?}");
        }
    }

    #[test]
    fn quartiles_are_interpolated() {
        assert_eq!(quartiles([4.0, 1.0, 3.0, 2.0]), Some([1.75, 2.5, 3.25]));
        assert_eq!(quartiles([7.0]), Some([7.0; 3]));
        assert_eq!(quartiles([]), None);
    }
}
