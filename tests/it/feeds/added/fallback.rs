//! Adding: the publisher, the mirror, and neither.

use super::*;

#[test]
fn a_slow_publisher_behind_a_redirect_serves_and_the_timetable_then_needs_no_network() {
    let world = World::new();
    world.publisher.put("/1.zip", Page::Moved(world.publisher.url("/files/1.zip")));
    world.publisher.put("/files/1.zip", Page::Slow(edition(&[])));
    let added = "Seetalbahn is added as seetalbahn (1 Mar 2026 to 30 Apr 2026).";
    assert_says(&world.run("add t-1"), &[added, "t-1 came from the publisher", "Live data is off"]);
    assert_eq!(world.mirror.requests().len(), 1);
    world.requests();

    world.run("cache clear");
    for command in
        ["plan A C -t seetalbahn", "plan A C", "info seetalbahn", "stops Mühl", "timetables", "batch seetalbahn"]
    {
        let printed = world.run(command);
        assert!(!printed.contains("warning") && !printed.contains("update"), "{printed}");
    }
    assert_says(&world.run("plan A C -t seetalbahn --json"), &["2026-03-02T08:45:30+01:00"]);
    assert_eq!(world.requests(), [""; 0]);
}

#[test]
fn the_mirror_serves_for_a_dead_link_a_page_of_apology_and_a_feed_that_does_not_import() {
    let faults = [
        (None, "404"),
        (Some(Page::Down), "cannot reach"),
        (Some(Page::File(b"<!DOCTYPE html><html>Sorry</html>".to_vec())), "no feed from the publisher"),
        (Some(Page::File(edition(&[("stop_sequence", "other")]))), "does not import"),
    ];
    for (page, cause) in faults {
        let world = World::new();
        page.into_iter().for_each(|page| world.publisher.put("/1.zip", page));
        world.mirror.put("/1.zip", spring());
        assert_says(&world.run("add t-1"), &[cause, "t-1 came from the catalogue's mirror"]);
        assert_eq!(world.listed()[0]["feeds"][0]["served_by"], "mirror");
    }
}

#[test]
fn a_feed_that_nobody_serves_leaves_nothing_behind() {
    let world = World::new();
    world.mirror.put("/1.zip", Page::Down);
    assert_says(&world.fail("add t-1"), &["from the publisher (the server answered 404", "mirror (cannot reach"]);
    assert_eq!(world.listed(), serde_json::json!([]));
    assert_eq!(fs::read_dir(world.desk.path("home/data/timetables")).unwrap().count(), 0);
}

#[test]
fn several_feeds_make_one_timetable_and_only_the_broken_one_falls_back() {
    let world = World::new();
    world.publisher.put("/1.zip", Page::File(edition(&[("stop_sequence", "other")])));
    world.mirror.put("/1.zip", spring());
    world.publisher.put("/2.zip", Page::File(edition(&[("Mühlbrück", "Busplatz")])));
    let printed = world.given("secret-1\n", "add t-2 t-1 t-2 --name Valley --key-stdin", 0);
    let served = ["t-2 came from the publisher", "t-1 came from the catalogue's mirror"];
    assert_says(&printed, &["Seetal Bus (STB) + Seetalbahn is added as valley", served[0], served[1]]);
    assert_says(&world.run("stops Busplatz -t valley"), &["stb:"]);

    // One feed has a new edition, and the other has to be fetched again with it.
    world.publisher.put("/2.zip", Page::File(edition(&[("Mühlbrück", "Neuplatz")])));
    assert_says(&world.run("update valley"), &["valley is updated"]);
    assert_says(&world.run("stops Neuplatz -t valley"), &["stb:"]);
    assert_says(&world.run("stops Mühlbrück -t valley"), &["seetalbahn:"]);
}

#[test]
fn words_list_the_choices_and_download_nothing() {
    let world = World::new();
    assert_says(&world.fail("add seetal"), &["t-1", "t-2", "choose by id"]);
    assert_says(&world.fail("add t-1 t-9"), &["no feed has the id \"t-9\""]);
    assert_says(&world.fail("add qqqq"), &["is called \"qqqq\""]);
    assert_eq!(world.publisher.requests(), [""; 0]);
}
