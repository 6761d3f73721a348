//! Codes: rule tables in one word, as synth-light (Défago, Tixeuil and Wada) writes them.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::guards::{Guard, GuardAction, Guards, Way};
use super::table::Table;
use crate::model::{Algorithm, LightModel, Named, Synchrony};
use crate::{Error, Result};

/// The letters of the moves, in the order of [`Way`].
const MOVES: [char; 3] = ['S', 'H', 'O'];
const FORM: &str = "write the guards, two underscores, and an action for each guard, as in 0_1_2__H1_S2_O0";

/// A rule for two local-aware robots that gives each guard a move and a new colour.
///
/// It displays as its code: the guards, two underscores, and the actions in the same order. Colours are the digits, `a`
/// and `b`. In a guard, `s` and `d` mean the same and a different point. The moves are `S`tay, `H`alf and `O`ther.
///
/// ```
/// use gatherlight::{LightModel, RuleCode};
///
/// let code = RuleCode::parse("0_1_2__H1_S2_O0", Some(LightModel::External))?;
/// assert_eq!(code.algorithm().about().colours, ["A", "B", "C"]);
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RuleCode {
    pub(crate) guards: Guards,
    /// One for each guard. On a shared point it stays.
    pub(crate) actions: Vec<GuardAction>,
}

impl RuleCode {
    /// The most colours that a code can have.
    pub const MOST_COLOURS: usize = 12;

    /// Reads a code, with its guards in any order. If they hold one colour each, `light` must say whose.
    pub fn parse(text: &str, light: Option<LightModel>) -> Result<Self> {
        let (seen, done) = text.trim().split_once("__").ok_or_else(|| malformed("this is not a code".to_owned()))?;
        let seen: Vec<&str> = seen.split('_').collect();
        let done: Vec<&str> = done.split('_').collect();
        if seen.len() != done.len() {
            return Err(malformed(format!(
                "the code's guards and actions differ in number: {} and {}",
                seen.len(),
                done.len()
            )));
        }
        let guards = guards_of(&seen, light)?;
        let mut actions = vec![None; guards.count()];
        for (seen, done) in seen.into_iter().zip(done) {
            let index = guards.iter().position(|guard| spelled(guards, guard).eq_ignore_ascii_case(seen));
            let index = index.ok_or_else(|| malformed(format!("the guard `{seen}` is not of the first one's form")))?;
            let mut action = action_of(done, guards.colours)?;
            if guards.get(index).together {
                action.way = Way::Stay;
            }
            if actions[index].replace(action).is_some() {
                return Err(Error::new(format!("the code has the guard `{seen}` twice")).fix("give each guard once"));
            }
        }
        let complete = |(guard, action): (Guard, Option<GuardAction>)| {
            let message = || format!("the code lacks the guard `{}`", spelled(guards, guard));
            action.ok_or_else(|| Error::new(message()).fix("add it, and its action"))
        };
        Ok(Self { guards, actions: guards.iter().zip(actions).map(complete).collect::<Result<_>>()? })
    }

    /// Whether a name is meant as a code, be it a good one or not.
    pub(crate) fn is_meant(name: &str) -> bool {
        name.trim().starts_with(|first: char| first.is_ascii_digit()) && name.contains('_')
    }

    /// Whose lights its robots see.
    pub fn light(&self) -> LightModel {
        self.guards.light
    }

    /// How many colours it has.
    pub fn colours(&self) -> usize {
        self.guards.colours
    }

    /// The rule, named by its code. Its colours are A, B, ..., and it assumes SSYNC, non-rigid moves and a start in A.
    pub fn algorithm(&self) -> Arc<dyn Algorithm> {
        self.algorithm_under(Synchrony::Ssync)
    }

    /// The same, assuming this class of schedules.
    pub(crate) fn algorithm_under(&self, scheduler: Synchrony) -> Arc<dyn Algorithm> {
        Arc::new(Table::of_code(self, scheduler))
    }

    /// The guards, each with its action.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (Guard, GuardAction)> {
        self.guards.iter().zip(self.actions.iter().copied())
    }

    /// The same rule with this many colours. New ones are taken for the first, and none that is chosen may be lost.
    pub(crate) fn with_colours(&self, colours: usize) -> Self {
        let guards = Guards { colours, ..self.guards };
        let known = |colour: u8| if usize::from(colour) < self.colours() { colour } else { 0 };
        let action = |guard: Guard| self.actions[self.guards.index(guard.recoloured(known))];
        Self { guards, actions: guards.iter().map(action).collect() }
    }
}

fn malformed(message: String) -> Error {
    Error::new(message).fix(FORM)
}

fn colour_of(digit: char) -> Option<usize> {
    digit.to_digit(RuleCode::MOST_COLOURS as u32).map(|colour| colour as usize)
}

/// All the guards of the form that the first of `seen` has, up to the highest colour among them.
fn guards_of(seen: &[&str], light: Option<LightModel>) -> Result<Guards> {
    let digits = seen[0].strip_suffix(['s', 'd', 'S', 'D']).unwrap_or(seen[0]);
    let colours = seen.iter().flat_map(|guard| guard.chars().filter_map(colour_of)).max().map_or(1, |last| last + 1);
    let light = match (digits.len(), light) {
        (2, _) => LightModel::Full,
        (1, Some(light @ (LightModel::External | LightModel::Internal))) => light,
        (1, _) if colours == 1 => LightModel::External,
        (1, _) => {
            return Err(Error::new("the code's guards hold one colour each, and do not say whose it is")
                .fix("add `--light external` or `--light internal`, or set `light` under `[model]`"));
        }
        _ => return Err(malformed(format!("`{}` is not a guard", seen[0]))),
    };
    Ok(Guards { light, colours, together: digits != seen[0] })
}

fn action_of(text: &str, colours: usize) -> Result<GuardAction> {
    let mut letters = text.chars();
    let way = letters.next().and_then(|letter| MOVES.iter().position(|&it| it == letter.to_ascii_uppercase()));
    match (way, letters.next().and_then(colour_of), letters.next()) {
        (Some(way), Some(colour), None) if colour < colours => {
            Ok(GuardAction { way: Way::ALL[way], colour: colour as u8 })
        }
        (Some(_), Some(_), None) => {
            Err(Error::new(format!("the action `{text}` shows a colour that no guard has")).fix("add its guards"))
        }
        _ => Err(Error::new(format!("`{text}` is not an action")).fix("write S, H or O and then a colour, as in H1")),
    }
}

fn spelled(guards: Guards, guard: Guard) -> String {
    let own = guards.light.shows_own().then_some(guard.own);
    let other = guards.light.shows_others().then_some(guard.other);
    let mut text: String = own.into_iter().chain(other).map(|colour| format!("{colour:x}")).collect();
    text.extend(guards.together.then_some(if guard.together { 's' } else { 'd' }));
    text
}

impl fmt::Display for RuleCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.guards.iter().try_for_each(|guard| write!(f, "{}_", spelled(self.guards, guard)))?;
        self.actions.iter().try_for_each(|action| write!(f, "_{}{:x}", MOVES[action.way as usize], action.colour))
    }
}

impl Serialize for RuleCode {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}
