//! The paper's names for colour configurations: AA, ABA, AB+B and so on.

use super::{Colour, Colours, Survey};
use crate::geometry::Marginal;
use crate::geometry::tolerance::EPSILON;

/// The true arrangement of the colours, as the paper's transition diagrams tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Configuration {
    /// One point: G.
    Gathered,
    /// On a line, with the lesser end first. `even` if the only inner point is the midpoint.
    Line { ends: [Colours; 2], inner: Colours, even: bool },
    /// Not on a line.
    Plane(Colours),
}

impl Configuration {
    /// Of a measured survey, in a time that does not grow with the swarm.
    pub(crate) fn of(survey: &Survey) -> Self {
        let all = (0..survey.colours()).map(Colour::new);
        let points = survey.points().len();
        if points < 2 {
            return Self::Gathered;
        }
        if !survey.is_flat(EPSILON) {
            return Self::Plane(all.filter(|&colour| survey.tally(colour).points > 0).collect());
        }
        let mut ends = survey.axis().map(|site| survey.colours_on(site));
        ends.sort_by(|a, b| a.iter().cmp(b.iter()));
        let on_ends = |colour: Colour| ends.iter().filter(|end| end.contains(colour)).count() as u32;
        let inner = all.filter(|&colour| survey.tally(colour).points > on_ends(colour)).collect();
        // Naming decides nothing in the run, so it must not make the run marginal.
        Self::Line { ends, inner, even: points == 3 && survey.on_mid(&Marginal::default()).is_some() }
    }

    /// Its name, given the names of the colours. A name equals its reverse, and reads `AB`, never `BA`.
    pub(crate) fn name(self, colours: &[String]) -> String {
        let place = |set: Colours| {
            let names: Vec<&str> = set.iter().map(|c| colours.get(c.index()).map_or("?", String::as_str)).collect();
            if set.is_mixed() { format!("({})", names.join("+")) } else { names.concat() }
        };
        match self {
            Self::Gathered => "G".to_owned(),
            Self::Plane(all) => format!("plane {}", place(all)),
            Self::Line { ends, inner, even } => {
                let mut places = vec![place(ends[0]), place(ends[1])];
                if !inner.is_empty() {
                    places.insert(1, place(inner) + if even { "" } else { "+" });
                }
                places.join(if colours.iter().all(|name| name.chars().count() == 1) { "" } else { " " })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    #[test]
    fn configurations_have_the_papers_names() {
        let (a, b) = (Colour::A, Colour::B);
        for (robots, name) in [
            (vec![(0.0, a), (0.0, b)], "G"),
            (vec![(0.0, b), (4.0, a)], "AB"),
            (vec![(0.0, a), (2.0, b), (4.0, a)], "ABA"),
            (vec![(0.0, a), (1.0, b), (4.0, a)], "AB+A"),
            (vec![(0.0, b), (1.0, b), (2.0, b), (4.0, a)], "AB+B"),
            (vec![(0.0, b), (0.0, a), (4.0, a)], "A(A+B)"),
            (vec![(0.0, b), (4.0, b), (4.0, a)], "(A+B)B"),
        ] {
            let robots: Vec<_> = robots.into_iter().map(|(x, colour)| (Point::new(x, x), colour)).collect();
            let (survey, _) = Survey::of(&robots, 2, &Marginal::default());
            assert_eq!(Configuration::of(&survey).name(&["A".into(), "B".into()]), name);
        }
    }
}
