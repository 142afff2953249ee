//! The list of timetables and their short names.

use super::*;

#[test]
fn a_file_gets_a_name_that_can_be_changed_and_a_real_file_wins() {
    let world = World::with_seetal();
    world.run("favourites home A -t seetal.zip --walk-radius 123");
    let listed = world.listed();
    assert_eq!([&listed[0]["name"], &listed[0]["from"], &listed[1]["name"]], ["seetal-2", "file", "seetal"]);
    assert_eq!(listed[0]["last_date"], "2026-04-30");

    assert_says(&world.fail("timetables rename seetal-2 seetal"), &["already the name of Seetalbahn"]);
    assert_says(&world.fail("timetables rename seetal-2 plan"), &["cannot be a name"]);
    assert_says(&world.fail("timetables rename other mine"), &["you have seetal, seetal-2"]);
    world.run("timetables rename seetal-2 mine");
    world.run("plan home C -t mine");
    assert_says(&world.run("info mine --json"), &["123"]);
    assert_says(&world.fail("update mine"), &["not from the catalogue"]);
    assert_says(&world.fail("info mine seetal"), &["cannot be joined"]);

    world.desk.write("seetal", zipped("Ganz Anders"));
    assert_says(&world.run("stops Anders -t seetal"), &["Ganz Anders"]);
    assert_eq!(world.requests(), [""; 0]);
}

#[test]
fn removing_spares_the_users_files_and_asks_before_favourites_go() {
    let world = World::with_seetal();
    world.run("favourites home A -t seetal.zip");
    assert_says(&world.fail("timetables remove seetal-2"), &["1 favourite"]);
    world.run("timetables remove seetal-2 --force");
    world.run("timetables remove seetal");
    assert!(world.desk.path("seetal.zip").exists());
    assert_eq!(fs::read_dir(world.desk.path("home/data/timetables")).unwrap().count(), 0);
    assert_says(&world.run("timetables"), &["No timetable yet"]);
}

#[test]
fn a_broken_list_is_reported_and_left_as_it_is() {
    let world = World::with_seetal();
    world.desk.write("home/data/timetables.toml", "version = 2\n");
    assert_says(&world.fail("timetables"), &["from a newer anyday"]);
    assert_says(&world.run("plan A C"), &["timetables.toml, line 1"]);
    assert_eq!(world.desk.read("home/data/timetables.toml"), b"version = 2\n");
}
