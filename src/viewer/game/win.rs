//! What the scheduler's win shows, and when its card appears.

use bevy::prelude::*;

use super::active_game::ActiveGame;
use super::scores::HINT_COST;
use super::victory::Victory;
use crate::engine::Verdict;
use crate::game::{Game, Level, Objective, Picture, Score};
use crate::plugin::HostedRun;
use crate::stage::Pane;
use crate::viewer::kit::numbers::{brief, counted};
use crate::viewer::panes::Focused;
use crate::viewer::shell::{Activity, AddProbe, FrameSeconds, Gui, ViewerSystems};

pub(super) fn plugin(app: &mut App) {
    let shown = |If(game): If<Res<ActiveGame>>| game.victory.as_ref().map(|victory| victory.shown.clone());
    app.add_systems(Update, celebrate.after(ViewerSystems::Prepare).before(ViewerSystems::Compose))
        .add_probe("shown", shown);
}

fn celebrate(
    gui: Res<Gui>,
    seconds: Res<FrameSeconds>,
    If(mut active_game): If<ResMut<ActiveGame>>,
    pane: Focused<(&mut Pane, &HostedRun)>,
    mut activity: ResMut<Activity>,
) {
    let (mut pane, run) = pane.into_inner();
    // Not before the winning move has been seen.
    if run.rounds() >= active_game.game.rounds().len() as f64 || !active_game.is_moving() {
        active_game.victory.take_if(|victory| !victory.show(&gui, &mut pane, seconds.0));
    }
    if active_game.victory.as_ref().is_some_and(Victory::is_moving) {
        activity.raise(Activity::Moving);
    }
}

/// The card for the game as it stands, if it is won or has earned a star.
pub(super) fn victory(active_game: &ActiveGame) -> Option<Victory> {
    let (game, score) = (&active_game.game, active_game.score());
    let heading = match game.proof() {
        Some(proof) if proof.verdict == Verdict::Stuck => "Stuck for ever".to_owned(),
        Some(_) => "Apart for ever".to_owned(),
        None => format!("Held for {}", counted(score.filter(|score| score.stars > 0)?.count, "epoch")),
    };
    let in_general = || {
        let (name, class) = (&game.setup().about().name, game.referee().class());
        format!("You have shown that from this start a fair schedule under {class} keeps {name} from gathering.")
    };
    let mut merits = Vec::from_iter(active_game.level.zip(score).map(against_par));
    merits.extend((score.is_some() && active_game.used_hints).then(|| (false, HINT_COST.to_owned())));
    Some(Victory {
        heading,
        shown: active_game.level.map_or_else(in_general, |level| level.shown.clone()),
        stars: score.map(|score| score.stars),
        merits,
        pictures: game.repeat_from().map(|from| pictures(game, from)),
        model: game.setup().model,
        age: 0.0,
    })
}

fn against_par((level, Score { count, .. }): (&Level, Score)) -> (bool, String) {
    let (is_met, unit) = match level.goal {
        Objective::Delay => (count >= level.par, "epoch"),
        _ => (count <= level.par, "move"),
    };
    (is_met, format!("{}; par is {}", counted(count, unit), level.par))
}

fn pictures(game: &Game, from: usize) -> [(Picture, String); 2] {
    let when = |moves| if moves == 0 { "at the start".to_owned() } else { format!("after move {moves}") };
    let (before, after) = (game.picture(from), game.picture(game.moves()));
    let scale = after.reach / before.reach;
    let later = match (scale - 1.0).abs() > 1e-6 {
        _ if from == game.moves() => "whoever wakes next".to_owned(),
        true => format!("{}, size × {}", when(game.moves()), brief(scale)),
        false => when(game.moves()),
    };
    [(before, when(from)), (after, later)]
}
