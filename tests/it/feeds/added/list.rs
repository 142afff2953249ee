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
    fs::create_dir(world.desk.path("mine")).unwrap();
    world.run("plan home C -t mine");
    assert_says(
        &world.fail("plan A C -t mein"),
        &["no timetable has this name; you have mine, seetal", "`anyday find mein`"],
    );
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

#[test]
fn a_list_and_keys_of_version_1_open_whole() {
    let world = World::new();
    let server = world.publisher.url("").replace("http://", "");
    fs::create_dir_all(world.desk.path("home/data/timetables")).unwrap();
    for name in ["timetables", "keys"] {
        let text = fs::read_to_string(fixture(&format!("{name}-1.toml"))).unwrap();
        world.desk.write(&format!("home/data/{name}.toml"), text.replace("feeds.test", &server));
    }
    fs::copy(fixture("timetable-2.anyday"), world.desk.path("home/data/timetables/d3ad858b9af3bf3e.anyday")).unwrap();
    let listed = world.listed();
    assert_eq!(
        [&listed[0]["state"], &listed[0]["last_date"], &listed[1]["state"]],
        ["current", "2026-04-30", "missing"]
    );

    world.run("plan A C -t mine");
    world.fail("update mine");
    let requests = world.requests();
    assert_says(&requests[0], &["/trips", "x-key: invented-2"]);
    assert_says(&requests[1], &["/s.zip?token=invented-1", "if-modified-since: Thu, 24 Dec 2026"]);
    assert_says(&requests[2], &["/none.zip"]);
    assert!(requests.len() == 3 && !requests[2].contains("invented"), "{requests:?}");
}
