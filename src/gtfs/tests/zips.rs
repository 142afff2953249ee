//! Zips as other programs write them, and zips of zips that are not whole.

use super::*;

const STORED: u16 = 0;
const DEFLATE64: u16 = 9;

/// One file of a zip that is put together by hand.
struct Member {
    name: Vec<u8>,
    content: Vec<u8>,
    method: u16,
    packed: Vec<u8>,
    extra_fields: Vec<u8>,
}

fn stored(name: impl AsRef<[u8]>, content: Vec<u8>) -> Member {
    Member { name: name.as_ref().to_vec(), packed: content.clone(), content, method: STORED, extra_fields: Vec::new() }
}

fn members(tables: &Tables) -> Vec<Member> {
    tables.under("").into_iter().map(|(name, content)| stored(name, content)).collect()
}

fn by_hand(members: &[Member]) -> Vec<u8> {
    let short = |number: usize| (number as u16).to_le_bytes();
    let long = |number: usize| (number as u32).to_le_bytes();
    let mut files = Vec::new();
    let mut directory = Vec::new();
    for Member { name, content, method, packed, extra_fields } in members {
        let checksum = crc32fast::hash(content).to_le_bytes();
        let kind = [&[21, 0, 0, 0][..], &method.to_le_bytes(), &[0; 4], &checksum].concat();
        let sizes =
            [&long(packed.len())[..], &long(content.len()), &short(name.len()), &short(extra_fields.len())].concat();
        let offset = long(files.len());
        directory.extend([&b"PK\x01\x02\x15\0"[..], &kind, &sizes, &[0; 10], &offset, name, extra_fields].concat());
        files.extend([&b"PK\x03\x04"[..], &kind, &sizes, name, extra_fields, packed].concat());
    }
    let count = short(members.len());
    let end =
        [&b"PK\x05\x06\0\0\0\0"[..], &count, &count, &long(directory.len()), &long(files.len()), &[0; 2]].concat();
    [files, directory, end].concat()
}

fn field(id: u16, content: &[u8]) -> Vec<u8> {
    [&id.to_le_bytes(), &(content.len() as u16).to_le_bytes(), content].concat()
}

fn unicode_path(made_for: &[u8], path: &str) -> Vec<u8> {
    field(0x7075, &[&[1][..], &crc32fast::hash(made_for).to_le_bytes(), path.as_bytes()].concat())
}

fn feed_names(members: &[Member]) -> Vec<String> {
    import_zip(&by_hand(members)).unwrap().data.feeds.into_iter().map(|feed| feed.name).collect()
}

fn small_zip() -> Vec<u8> {
    zip(&Tables::small().under(""))
}

#[test]
fn deflate64_is_unpacked() {
    // The text as it is, and then a match of 1,000 bytes, which is longer than plain deflate can say.
    let text = b"stop_id,stop_name\nA,A\nB,x";
    let length = text.len() as u16;
    let packed = [&[0][..], &length.to_le_bytes(), &(!length).to_le_bytes(), text, b"\x1b\x2d\x1f\0\0"].concat();
    let content = [&text[..], &[b'x'; 1000]].concat();
    let mut all = members(&Tables::small());
    // This also replaces the earlier file of that name.
    all.push(Member { method: DEFLATE64, packed, ..stored("stops.txt", content) });
    assert_eq!(stop(&import_zip(&by_hand(&all)).unwrap(), "B").name, "x".repeat(1001));
}

#[test]
fn a_method_that_is_not_known_is_named_with_a_way_out() {
    let mut all = members(&Tables::small());
    all[0].method = 12;
    let error = import_zip(&by_hand(&all)).unwrap_err().to_string();
    assert!(
        error.contains("agency.txt: the file is packed by the method") && error.ends_with("open the folder"),
        "{error}"
    );
}

#[test]
fn stale_or_odd_extra_fields_do_no_harm() {
    let expected = Tables::small().import().data;
    for extra_fields in [
        unicode_path(b"before.txt", "before.txt"),
        field(0x7075, &[1]),
        field(0x6375, b"\x01....comment"),
        field(0x5455, &[7, 0, 0, 0, 0, 0, 0, 0, 0]),
        field(0x5455, &[]),
        field(0x000a, &[0; 12]),
        vec![0; 3],
    ] {
        let mut all = members(&Tables::small());
        all.iter_mut().for_each(|member| member.extra_fields.clone_from(&extra_fields));
        assert_eq!(import_zip(&by_hand(&all)).unwrap().data, expected, "{extra_fields:?}");
    }
}

#[test]
fn names_are_read_as_unicode_or_else_in_the_code_page_of_dos() {
    let all = [
        stored(b"1-Z\x81rich.zip", small_zip()),
        stored("2-Genève.zip", small_zip()),
        Member { extra_fields: unicode_path(b"3-_.zip", "3-甲.zip"), ..stored("3-_.zip", small_zip()) },
    ];
    assert_eq!(feed_names(&all), ["1-Zürich", "2-Genève", "3-甲"]);
}

#[test]
fn a_zip_of_zips_that_is_cut_short_never_opens_as_a_part_of_itself() {
    let whole = by_hand(&[stored("bus.zip", small_zip()), stored("rail.zip", small_zip())]);
    assert_eq!(import_zip(&whole).unwrap().name(), "bus + rail");
    for length in (2..whole.len()).step_by(7) {
        let error = import_zip(&whole[..length]).unwrap_err().to_string();
        assert!(error.contains("cut short"), "{length} bytes: {error}");
    }
}

#[test]
fn a_zip_may_follow_a_program_that_unpacks_it() {
    assert_eq!(import_zip(&[b"MZ program", &small_zip()[..]].concat()).unwrap().stops().len(), 4);
}

#[test]
fn an_empty_feed_among_several_is_skipped_with_a_word() {
    let mut without_trips = Tables::small();
    without_trips.0.retain(|name, _| name == "agency.txt");
    let beside_a_feed = |tables: &Tables| {
        import_zip(&by_hand(&[stored("boat.zip", zip(&tables.under(""))), stored("bus.zip", small_zip())]))
    };
    for empty in
        [Tables::small().calls(""), Tables::small().with("trips", ""), Tables::small().calendar(""), without_trips]
    {
        let timetable = beside_a_feed(&empty).unwrap();
        assert_eq!(trips(&timetable), ["T A 08:00:00 B 08:10:00"]);
        assert_report(&timetable, &[(1, "no service; skipped", "feed.zip/boat.zip")]);
        assert!(import_zip(&by_hand(&[stored("boat.zip", zip(&empty.under("")))])).is_err());
    }
    assert_eq!(feed_names(&[stored("boat.zip", Vec::new()), stored("bus.zip", small_zip())]).len(), 1);
    let broken = beside_a_feed(&Tables::small().with("stops", "name\nA")).unwrap_err().to_string();
    assert!(broken.starts_with("feed.zip/boat.zip: stops.txt"), "{broken}");
}
