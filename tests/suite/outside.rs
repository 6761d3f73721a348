//! A crate of a user's own, made from the manual's `Cargo.toml` and the plugin of the first release.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use toml::Table;

use crate::docs::pages;
use crate::folder::{Folder, printed};

/// The manual's `Cargo.toml`, but for this checkout, and without the window.
fn manifest() -> Table {
    let texts: Vec<String> = pages().iter().map(|page| fs::read_to_string(page).unwrap()).collect();
    let blocks =
        texts.iter().flat_map(|text| text.split("```toml\n").skip(1).flat_map(|rest| rest.split("```").next()));
    let mut blocks = blocks.filter(|block| block.contains("[package]") && block.contains("[dependencies]"));
    let mut manifest: Table = blocks.next().expect("the manual shows a whole Cargo.toml").parse().unwrap();
    manifest["package"]["name"] = "outside".into();
    let checkout = env!("CARGO_MANIFEST_DIR");
    manifest["dependencies"]["gatherlight"] = toml::toml! { path = checkout default-features = false }.into();
    manifest
}

/// Leaves an equal file alone, so that cargo does not build it again.
fn update(path: &Path, text: &str) {
    if !fs::read_to_string(path).is_ok_and(|old| old == text) {
        fs::write(path, text).unwrap();
    }
}

#[test]
#[ignore = "an optimised build takes minutes; .ci/run runs it"]
fn the_released_plugin_builds_and_runs_with_the_manuals_cargo_toml() {
    // The folder is kept, so that later runs build only what has changed.
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    fs::create_dir_all(root.join("src")).unwrap();
    let manifest = manifest();
    update(&root.join("Cargo.toml"), &manifest.to_string());
    update(&root.join("src/main.rs"), include_str!("../data/plugin-0.1.0.rs"));
    fs::write(root.join("Cargo.lock"), include_str!("../../Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--offline",
        "--color=never",
        "--message-format=json-render-diagnostics",
        "--target-dir=target",
    ]);
    // The manual either optimises the usual profile, or builds with `--release`.
    cargo.args((!manifest.contains_key("profile")).then_some("--release"));
    // Nobody debugs this build, and it is much quicker without the means to.
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false");
    let [messages, _] = printed(cargo.current_dir(&root).env_remove("CARGO_BUILD_BUILD_DIR").output().unwrap(), 0);
    let messages: Vec<Value> = messages.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let built = |name: &str| messages.iter().find(|message| message["target"]["name"] == name);
    assert_ne!(built("gatherlight").unwrap()["profile"]["opt_level"], "0");
    assert!(built("bevy").is_some() && built("bevy_render").is_none(), "the manual turns on Bevy's default features");

    let mut folder = Folder::new();
    folder.binary = built("outside").unwrap()["executable"].as_str().unwrap().into();
    let summary = folder.json("run --algorithm beacon --scheduler farthest-first -n 12");
    assert_eq!([&summary["algorithm"], &summary["verdict"]], ["beacon", "gathered"]);
}
