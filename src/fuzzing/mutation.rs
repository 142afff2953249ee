//! Runs each entry point on seeded mutations of its inputs. `ANYDAY_MUTATIONS` sets how many.

use std::panic;

use fastrand::Rng;

use super::TARGETS;

const USUAL_MUTATIONS: u64 = 400;
const WORDS: [&[u8]; 20] = [
    b"0",
    b"-1",
    b"99",
    b"719",
    b"9999",
    b"2147483647",
    b"4294967295",
    b"1e308",
    b"NaN",
    b"\"",
    b",",
    b";",
    b"\n",
    b"\r",
    b"\x1b[",
    b"\xff\xfe",
    b"\xc3",
    b"\xe3\x80\x80",
    b"\xfc\xff\xff\xff\xff",
    b"\xff\xff\xff\xff\xff\xff\xff\xff\x7f",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Rng) {
    let Some(at) = random.choice(0..bytes.len()) else { return };
    let end = bytes.len().min(at + random.usize(1..12));
    let digit = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
    match random.u8(..8) {
        0 => bytes[at] ^= 1 << random.u8(..8),
        1 => bytes[at] = bytes[at].wrapping_add_signed(random.i8(-2..=2)),
        2 | 3 => bytes[digit] = random.u8(b'0'..=b'9'),
        4 => drop(bytes.drain(at..end)),
        5 => drop(bytes.splice(digit..=digit, WORDS[random.usize(..WORDS.len())].iter().copied())),
        6 => drop(bytes.splice(at..at, WORDS[random.usize(..WORDS.len())].iter().copied())),
        _ => {
            let piece = bytes[at..end].to_vec();
            let to = random.usize(..bytes.len());
            bytes.splice(to..to, piece);
        }
    }
}

fn survives(name: &str) {
    let target = TARGETS.iter().find(|target| target.name == name).unwrap();
    let seeds = (target.seeds)();
    seeds.iter().for_each(|seed| (target.run)(seed));
    let mutations = std::env::var("ANYDAY_MUTATIONS").map_or(USUAL_MUTATIONS, |count| count.parse().unwrap());
    for round in 0..mutations {
        let mut random = Rng::with_seed(round);
        let mut input = random.choice(&seeds).unwrap().clone();
        (0..random.u8(1..=3)).for_each(|_| mutate(&mut input, &mut random));
        assert!(panic::catch_unwind(|| (target.run)(&input)).is_ok(), "round {round}: b\"{}\"", input.escape_ascii());
    }
}

macro_rules! tests {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            survives(stringify!($name));
        }
    )*};
}

tests!(feed extract timetable index batch scenario realtime typed catalogue);

/// Seeds that were refused outright would leave all that lies behind the parsers untried.
#[test]
fn the_seeds_are_accepted() {
    let seeds = |name: &str| (TARGETS.iter().find(|target| target.name == name).unwrap().seeds)();
    let sample = &*super::SAMPLE;
    assert!(!super::ask(sample).is_empty());
    assert!(seeds("timetable").iter().all(|seed| super::open_with_section(seed).is_some()));
    assert!(super::open_with_index(&seeds("index")[0]).is_preprocessed());
    for seed in seeds("realtime") {
        let message = crate::gtfs::realtime::read(sample.timetable(), &seed).unwrap();
        assert!(message.unmatched == 0 && message.matched + message.alerts.len() > 0);
        assert!(message.alerts.iter().all(|alert| !alert.selectors.is_empty()));
    }
    assert!(seeds("extract").iter().all(|seed| super::add_streets(seed).is_ok()));
    assert!(seeds("catalogue").iter().all(|seed| super::Catalogue::read(seed).unwrap().notes.is_empty()));
    for seed in seeds("scenario") {
        assert!(crate::app::session::scenario::read(seed.as_slice(), sample).unwrap().len() >= 2);
    }
    for seed in seeds("batch") {
        let mut replies = Vec::new();
        crate::cli::commands::batch::serve(sample.clone(), seed.as_slice(), &mut replies).unwrap();
        let replies = String::from_utf8(replies).unwrap();
        assert!(!replies.contains("\"error\""), "{replies}");
    }
}
