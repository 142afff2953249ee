//! The keys of feeds from the catalogue.

use super::*;

#[test]
fn no_key_is_asked_for_while_the_mirror_serves() {
    let world = World::new();
    world.mirror.put("/2.zip", spring());
    assert_says(&world.run("add t-2"), &["t-2 came from the catalogue's mirror"]);
    assert_eq!(world.publisher.requests(), [""; 0]);
}

#[test]
fn a_key_reaches_its_server_and_its_file_and_nothing_else() {
    for (id, path, sent) in [("t-2", "/2.zip", "?format=zip&token=secret-1"), ("t-3", "/3.zip", "x-key: secret-1")] {
        let world = World::new();
        let store = Site::new();
        store.put("/feed.zip", spring());
        world.publisher.put(path, Page::Locked(sent, Box::new(Page::Moved(store.url("/feed.zip")))));

        let mut printed = world.fail(&format!("add {id}"));
        assert_says(&printed, &["needs a key; get one at http", "/keys", "--key-stdin"]);
        printed += &world.given("secret-0\n", &format!("add {id} --key-stdin"), 1);
        assert_says(&printed, &["did not take the key"]);
        printed += &world.given("secret-1\n", &format!("add {id} --name mine --key-stdin"), 0);
        for command in ["update mine", "plan A C -t mine", "info mine", "timetables --json"] {
            printed += &world.run(command);
        }

        assert!(!printed.contains("secret"), "{printed}");
        let elsewhere = [store.requests(), world.mirror.requests()];
        assert!(elsewhere.iter().all(|heard| !heard.is_empty() && !heard.concat().contains("secret")), "{elsewhere:?}");
        assert_eq!(world.files_with("secret-1"), ["keys.toml"]);
        assert_eq!(world.files_with("secret-0"), [""; 0]);
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            assert_eq!(world.desk.path("home/data/keys.toml").metadata().unwrap().permissions().mode() & 0o777, 0o600);
        }
        world.run("timetables remove mine");
        assert_eq!(world.files_with("secret"), [""; 0]);
    }
}

#[test]
fn a_broken_keys_file_is_named_without_its_content() {
    let world = World::with_seetal();
    for text in ["version = 1\nkey = 'secret'\n", "version = 1\nsecret = 1\nsecret = 2\n"] {
        world.desk.write("home/data/keys.toml", text);
        let printed = world.fail("update seetal");
        assert!(printed.contains("keys.toml, line") && !printed.contains("secret"), "{printed}");
    }
}

#[cfg(unix)]
#[test]
fn at_a_terminal_the_feed_and_the_live_data_are_offered_and_the_key_is_not_shown() {
    use std::io::Read;

    let world = World::new();
    world.publisher.put("/3.zip", Page::Locked("x-key: secret-1", Box::new(spring())));
    let terminal = portable_pty::native_pty_system().openpty(portable_pty::PtySize::default()).unwrap();
    let plain = world.command("add boats");
    let mut command = portable_pty::CommandBuilder::new(plain.get_program());
    command.args(plain.get_args());
    plain.get_envs().for_each(|(name, value)| command.env(name, value.unwrap_or_default()));
    let mut child = terminal.slave.spawn_command(command).unwrap();
    drop(terminal.slave);
    let mut screen = terminal.master.try_clone_reader().unwrap();
    let mut keyboard = terminal.master.take_writer().unwrap();
    let mut shown = Vec::new();
    for (question, answer) in [("[1]:", "\r"), ("[Y/n]", "y\r"), ("gives none):", "secret-1\r"), ("opens it", "")] {
        while !String::from_utf8_lossy(&shown).contains(question) {
            let mut buffer = [0; 256];
            let length = screen.read(&mut buffer).unwrap_or(0);
            assert!(length > 0, "{}", String::from_utf8_lossy(&shown));
            shown.extend(&buffer[..length]);
        }
        if !answer.is_empty() {
            keyboard.write_all(answer.as_bytes()).unwrap();
        }
    }
    assert!(child.wait().unwrap().success());
    assert!(!String::from_utf8_lossy(&shown).contains("secret"));
    assert_eq!(world.listed()[0]["live"], true);
}
