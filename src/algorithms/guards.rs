//! The parts of a rule for two robots that looks only at colours: what a robot may see, and what it may do.

use crate::model::{LightModel, named};

/// Where a robot goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Way {
    #[default]
    Stay,
    Half,
    Other,
}
named!(Way, "move", { Stay => "stay", Half => "half", Other => "other" });

/// A move and a new colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct GuardAction {
    pub(crate) way: Way,
    pub(crate) colour: u8,
}

/// What a robot could see of the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guard {
    pub(crate) own: u8,
    pub(crate) other: u8,
    pub(crate) together: bool,
}

impl Guard {
    pub(crate) fn highest_colour(self) -> usize {
        self.own.max(self.other).into()
    }

    pub(crate) fn recoloured(self, map: impl Fn(u8) -> u8) -> Self {
        Self { own: map(self.own), other: map(self.other), ..self }
    }
}

/// The guards that the robots of a model tell apart, numbered in the order of a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guards {
    /// Not [`LightModel::None`].
    pub(crate) light: LightModel,
    pub(crate) colours: usize,
    /// Whether a shared point has guards of its own. They come first.
    pub(crate) together: bool,
}

impl Guards {
    /// How many ways there are to see the colours.
    fn views(self) -> usize {
        if self.light == LightModel::Full { self.colours * self.colours } else { self.colours }
    }

    pub(crate) fn count(self) -> usize {
        self.views() << usize::from(self.together)
    }

    /// The number of `guard`, whose hidden parts are ignored.
    pub(crate) fn index(self, guard: Guard) -> usize {
        let view = match self.light {
            LightModel::Full => usize::from(guard.own) * self.colours + usize::from(guard.other),
            LightModel::Internal => guard.own.into(),
            _ => guard.other.into(),
        };
        if self.together && !guard.together { self.views() + view } else { view }
    }

    /// The guard of this number, with 0 for a hidden colour.
    pub(crate) fn get(self, index: usize) -> Guard {
        let view = index % self.views();
        let [own, other] = match self.light {
            LightModel::Full => [view / self.colours, view % self.colours],
            LightModel::Internal => [view, 0],
            _ => [0, view],
        };
        Guard { own: own as u8, other: other as u8, together: self.together && index < self.views() }
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Guard> + Clone {
        (0..self.count()).map(move |index| self.get(index))
    }
}
