//! What holds for every command.

use std::process::Stdio;

use unicode_width::UnicodeWidthStr;

use super::{Outcome, User, assert_has};

#[test]
fn every_help_has_an_example() {
    let user = User::new();
    let help = user.out("--help");
    assert_has(&help, "Examples:");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert!(commands.contains(&"plan"));
    for command in commands {
        let help = user.out(&format!("{command} --help"));
        assert_has(help.split_once("Example").unwrap_or_default().1, &format!("anyday {command}"));
    }
}

#[test]
fn completions_and_manual_pages_know_the_flags() {
    let user = User::new();
    ["bash", "zsh", "fish"]
        .iter()
        .for_each(|shell| assert_has(&user.out(&format!("completions {shell}")), "arrive-by"));
    assert_has(&user.out("man"), ".TH anyday 1");
    user.out("man --output pages");
    assert_has(&user.read("pages/anyday-plan.1"), r"\-\-arrive\-by");
}

#[test]
fn wrong_usage_has_status_2_and_a_mistyped_command_is_named() {
    let user = User::new();
    user.fails("plan onlyone", 2, "<TO>");
    user.fails("--no-such-flag", 2, "--no-such-flag");
    user.fails("plan a b -n 0", 2, "a whole number from 1 on");
    user.fails("plan a b --header 'Key: 1'", 1, "--realtime");
    user.fails("plna a b", 1, "neither a file nor a command");
}

#[test]
fn a_source_that_may_be_a_town_points_to_the_search() {
    let user = User::new();
    user.fails("St. Gallen", 1, "nor one of your timetables; `anyday find St. Gallen`");
    user.fails("bath", 1, "nor one of your timetables; `anyday find bath`");
    user.fails("bord", 1, "the commands come first");
    user.fails("stops -t zürich", 1, "`anyday find zürich`");
    user.fails("zurich.zip", 1, "the planner needs a terminal");
}

#[test]
fn sources_that_are_nearly_feeds_are_named_for_what_they_are() {
    let user = User::new();
    user.fails("import demo -o demo.anyday", 1, "demo: it is built in");
    user.fails("stops -t demo -t VALLEY", 1, "demo: it is built in");
    user.write("downloads/city.zip", "");
    user.fails("stops -t downloads", 1, "name the zips that you want");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let user = User::new();
    for line in
        ["plan hb tal -t VALLEY", "season hb tal --csv", "board hb --json", "info VALLEY", "completions bash", "man"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = user.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8(output.stderr).unwrap()),
            (Some(0), String::new()),
            "{line}"
        );
    }
}

#[test]
fn colour_is_for_those_who_want_it() {
    let user = User::new();
    let has_colour = |variables: &[&str]| {
        let mut command = user.command("plan hb berg -t VALLEY");
        command.envs(variables.iter().map(|name| (name, "1")));
        Outcome::of(command, "").out.contains('\x1b')
    };
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!has_colour(&[]));
}

#[test]
fn wide_characters_line_up() {
    let table = User::new().out("stops -t VALLEY");
    let columns = table.lines().skip(1).map(|line| line[..line.rfind("  ").unwrap()].width());
    assert_has(&table, "山頂");
    assert_eq!(columns.collect::<std::collections::BTreeSet<_>>().len(), 1, "{table}");
}
