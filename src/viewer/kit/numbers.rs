//! Numbers as people read them.

pub(crate) use crate::figure::words::number as brief;

/// `12,345`.
pub(crate) fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// Ten to the power of `exponent`, which may be past the range of a float.
pub(crate) fn power_of_ten(exponent: f64) -> String {
    if (-3.0..6.0).contains(&exponent) || exponent == f64::NEG_INFINITY {
        brief(10f64.powf(exponent))
    } else {
        format!("{}e{}", brief(10f64.powf(exponent - exponent.floor())), exponent.floor())
    }
}

/// `1 round`, `2 rounds`.
pub(crate) fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_at_any_size() {
        assert_eq!([2.0, -1500.0, f64::NEG_INFINITY].map(power_of_ten), ["100", "1e-1500", "0"]);
        assert_eq!([counted(1, "round"), counted(12_000, "round")], ["1 round", "12,000 rounds"]);
    }
}
