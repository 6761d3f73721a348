//! A snapshot holds what the model allows and no more, whichever way it is made.

use super::*;

/// Robot 0 shows A and shares its point with a B. Two As and a C stand 4 away.
fn see<R>(change: impl FnOnce(&mut Model), read: impl FnOnce(&Snapshot, Spot) -> R) -> R {
    let mut setup = setup(gravity, "ssync", &on_a_line(&[1.0, 1.0, 5.0, 5.0, 5.0]));
    (setup.robots[1].light, setup.robots[4].light) = (Colour::B, Colour::C);
    setup.robots[0].frame = LocalFrame::new(90.0, 2.0, true);
    change(&mut setup.model);
    Run::new(&setup).look(0, None, |seen, _, _| read(seen, seen.nearest_other().unwrap())).unwrap()
}

fn letters(colours: Colours) -> String {
    colours.iter().map(|colour| ["A", "B", "C"][colour.index()]).collect()
}

#[test]
fn each_light_model_shows_its_own_part() {
    for (light, aware, own, here, there) in [
        (LightModel::Full, false, true, "A", "AC"),
        (LightModel::Full, true, true, "AB", "AC"),
        (LightModel::External, false, false, "", "AC"),
        (LightModel::External, true, false, "B", "AC"),
        (LightModel::Internal, true, true, "", ""),
        (LightModel::None, true, false, "", ""),
    ] {
        see(
            |model| (model.light, model.local_aware) = (light, aware),
            |seen, other| {
                assert_eq!(
                    (seen.own().is_some(), letters(seen.me().colours), letters(other.colours)),
                    (own, here.into(), there.into())
                );
                assert_eq!(seen.colours(), seen.me().colours | other.colours);
                assert_eq!(seen.has_company(), aware.then_some(true));
            },
        );
    }
}

#[test]
fn counts_show_only_under_detection_or_multiset_view() {
    let counts = |multiplicity, view| {
        see(
            |model| (model.multiplicity, model.view) = (multiplicity, view),
            |seen, other| (seen.is_crowded(other), seen.count(other), seen.count_showing(other, Colour::A)),
        )
    };
    assert_eq!(counts(Multiplicity::None, View::Set), (None, None, None));
    assert_eq!(counts(Multiplicity::Weak, View::Set), (Some(true), None, None));
    assert_eq!(counts(Multiplicity::Strong, View::Multiset), (Some(true), Some(3), Some(2)));
}

#[test]
fn an_arbitrary_view_shows_one_of_the_colours() {
    assert_eq!(see(|model| model.view = View::Arbitrary, |_, other| other.colours.len()), 1);
}

#[test]
fn points_and_known_lengths_are_in_the_robots_own_frame() {
    see(
        |model| (model.knows_delta, model.delta, model.distant) = (true, 3.0, Some(5.0)),
        |seen, other| {
            assert_eq!((other.at, seen.delta(), seen.distant()), (Point::new(0.0, 2.0), Some(1.5), Some(2.5)))
        },
    );
    assert_eq!(see(|_| {}, |seen, _| (seen.delta(), seen.distant())), (None, None));
}

#[test]
fn the_shared_and_the_literal_look_give_one_run() {
    let to_end =
        |seen: &Snapshot| Decision::go("end", seen.nearest(seen.ends()).unwrap().at.midpoint(seen.sec().centre));
    for scheduler in CATALOGUE.schedulers() {
        for rule in [gravity, to_half, to_end] {
            let rounds =
                if scheduler.class == Synchrony::Fsync || scheduler.class == Synchrony::Ssync { 4 } else { 150 };
            let shared = Setup {
                max_rounds: rounds,
                ..non_rigid(setup(rule, &scheduler.name, &cloud(40, 6)), 0.4, Stop::Random)
            };
            let xs: Vec<f64> = finished(&shared).robots.iter().map(|robot| robot.x).collect();
            assert_xs(&finished(&Setup { look: LookMode::Literal, ..shared }), &xs);
        }
    }
}
