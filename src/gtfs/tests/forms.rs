//! However a feed was saved, it gives the same timetable.

use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use unicode_normalization::UnicodeNormalization;

use super::*;

macro_rules! forms {
    ($($form:ident,)*) => {
        /// One way in which a saved feed differs from a clean one. Of two that contradict each other, one wins.
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum Form { $($form,)* }

        const FORMS: [Form; [$($form,)*].len()] = [$($form,)*];
    };
}

forms! {
    ByteOrderMark,
    Utf16,
    Utf16BigEndian,
    CodePage,
    SeparateAccents,
    Crlf,
    Cr,
    NoLastLineEnd,
    Semicolons,
    Tabs,
    DecimalCommas,
    UpperCaseHeaders,
    HeadersAsWords,
    ReversedColumns,
    UnknownColumn,
    Quoted,
    Padded,
    BlankRows,
    ShortRows,
    Title,
    ShortTimes,
    IsoDates,
    UpperCaseNames,
    CsvNames,
    Zipped,
    FolderInZip,
    MacFiles,
    ZipInZip,
}

use Form::*;

struct Saver<'a>(&'a [Form]);

impl Saver<'_> {
    fn has(&self, form: Form) -> bool {
        self.0.contains(&form)
    }

    fn pick<T: Copy>(&self, choices: &[(Form, T)], usual: T) -> T {
        choices.iter().find(|(form, _)| self.has(*form)).map_or(usual, |&(_, choice)| choice)
    }

    fn value(&self, column: &str, value: &str) -> String {
        match value {
            _ if self.has(DecimalCommas) && value.parse::<f64>().is_ok() => value.replace('.', ","),
            _ if self.has(ShortTimes) && value.contains(":0") | value.contains(":3") => {
                value.strip_suffix(":00").unwrap_or(value).replacen('0', "", usize::from(value.starts_with('0')))
            }
            _ if self.has(IsoDates) && column.ends_with("date") => {
                format!("{}-{}-{}", &value[..4], &value[4..6], &value[6..])
            }
            _ => value.to_owned(),
        }
    }

    fn line(&self, mut values: Vec<String>, separator: &str) -> String {
        if self.has(ReversedColumns) {
            values.reverse();
        }
        while self.has(ShortRows) && values.pop_if(|last| last.is_empty()).is_some() {}
        let padding = self.pick(&[(Padded, "  ")], "");
        let cell = |value: &String| {
            if self.has(Quoted) || value.contains('"') || value.contains(separator) {
                format!("{padding}\"{}\"{padding}", value.replace('"', "\"\""))
            } else {
                format!("{padding}{value}{padding}")
            }
        };
        values.iter().map(cell).collect::<Vec<_>>().join(separator)
    }

    fn text(&self, clean: &[u8]) -> String {
        let separator = self.pick(&[(Semicolons, ";"), (Tabs, "\t")], ",");
        let mut reader = ::csv::Reader::from_reader(clean);
        let columns = reader.headers().unwrap().clone();
        let name = |column: &str| {
            let name = column.replace('_', self.pick(&[(HeadersAsWords, " ")], "_"));
            if self.has(UpperCaseHeaders) { name.to_uppercase() } else { name }
        };
        let extra = self.has(UnknownColumn).then(|| "remark".to_owned());
        let mut lines = self
            .pick(&[(Title, &["Export, spring 2026", ""][..])], &[])
            .iter()
            .map(|&line| line.to_owned())
            .collect::<Vec<_>>();
        lines.push(self.line(columns.iter().map(name).chain(extra.clone()).collect(), separator));
        for row in reader.records().map(Result::unwrap) {
            let values = columns.iter().zip(&row).map(|(column, value)| self.value(column, value));
            lines.push(self.line(values.chain(extra.clone()).collect(), separator));
            if self.has(BlankRows) {
                lines.extend([String::new(), "  ".to_owned(), separator.repeat(3)]);
            }
        }
        let line_end = self.pick(&[(Crlf, "\r\n"), (Cr, "\r")], "\n");
        lines.join(line_end) + self.pick(&[(NoLastLineEnd, "")], line_end)
    }

    fn bytes(&self, text: &str) -> Vec<u8> {
        if self.has(CodePage) {
            return WINDOWS_1252.encode(text).0.into_owned();
        }
        let text = if self.has(SeparateAccents) { text.nfd().collect() } else { text.to_owned() };
        let text = self.pick(&[(ByteOrderMark, "\u{feff}")], "").to_owned() + &text;
        match (self.has(Utf16), self.has(Utf16BigEndian)) {
            (true, _) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            (_, true) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.into_bytes(),
        }
    }

    fn import(&self) -> Timetable {
        let save = |(name, clean): (String, Vec<u8>)| {
            let name = name.replace(".txt", self.pick(&[(CsvNames, ".csv")], ".txt"));
            (if self.has(UpperCaseNames) { name.to_uppercase() } else { name }, self.bytes(&self.text(&clean)))
        };
        let tables = Tables(Tables::sample().0.into_iter().map(save).collect());
        if ![Zipped, FolderInZip, MacFiles, ZipInZip].iter().any(|&form| self.has(form)) {
            return tables.import();
        }
        let mut files = tables.under(self.pick(&[(FolderInZip, "export/gtfs/")], ""));
        if self.has(MacFiles) {
            files.extend(
                ["__MACOSX/stop_times.txt", "._stops.txt", "__MACOSX/._feed.zip"]
                    .map(|name| (name.to_owned(), vec![0, 5, 22])),
            );
        }
        let packed = zip(&files);
        import_zip(&if self.has(ZipInZip) { zip(&[("inner.zip".to_owned(), packed)]) } else { packed }).unwrap()
    }
}

fn assert_same_as_clean(forms: &[Form]) {
    let mut data = Saver(forms).import().data;
    // These two are worth a word in the report.
    let is_expected = |message: &str| {
        (forms.contains(&Title) && message.contains("above the header"))
            || (forms.contains(&CodePage) && message.contains("guessed"))
    };
    data.report.retain(|finding| !is_expected(&finding.message));
    let mut clean = Tables::sample().import().data;
    // The lines of the examples move with the blank rows.
    data.report.iter_mut().chain(&mut clean.report).for_each(|finding| finding.examples.clear());
    assert_eq!(data, clean, "{forms:?}");
}

#[test]
fn each_form_gives_the_clean_timetable() {
    FORMS.iter().for_each(|&form| assert_same_as_clean(&[form]));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_mix_of_forms_gives_the_clean_timetable(forms in prop::sample::subsequence(&FORMS[..], 2..=16)) {
        assert_same_as_clean(&forms);
    }
}

fn named(first: &str, second: &str) -> String {
    format!("stop_id,stop_name,stop_lat,stop_lon\nA,{first},50,8\nB,{second},50.1,8")
}

#[test]
fn code_pages_of_other_scripts_are_guessed() {
    for (encoding, first, second) in [
        (SHIFT_JIS, "甲府駅バスターミナル", "県立図書館の表門"),
        (GBK, "人民广场地铁站", "火车站北广场"),
        (EUC_KR, "서울역 버스환승센터", "시청 앞 광장"),
        (WINDOWS_1251, "Центральный вокзал", "Площадь Победы"),
        (WINDOWS_1250, "Łódź Żabieniec", "Plac Wolności Główny"),
    ] {
        let timetable = Tables::small().with("stops", encoding.encode(&named(first, second)).0).import();
        assert_eq!([&stop(&timetable, "A").name, &stop(&timetable, "B").name], [first, second]);
        assert_report(&timetable, &[(2, "--encoding", &format!("line 2: \"A,{first},50,8\" as {}", encoding.name()))]);
    }
}

#[test]
fn a_stated_encoding_overrules_the_guess_but_not_unicode() {
    let options = ImportOptions { encoding: Some("iso-8859-7".to_owned()), ..ImportOptions::default() };
    let tables = Tables::small().with("stops", WINDOWS_1252.encode(&named("Café", "B")).0);
    let timetable =
        tables.with("routes", "route_id,route_type,route_short_name\nR,3,Fähre").import_with(&options).unwrap();
    assert_eq!([&stop(&timetable, "A").name, &timetable.line(LineId(0)).name], ["Cafι", "Fähre"]);
    assert_report(&timetable, &[]);
}

#[test]
fn one_stray_byte_leaves_the_rest_of_a_table_unicode() {
    let stops: Vec<u8> =
        named("Bärau S#d", "Höhe").bytes().map(|byte| if byte == b'#' { 0xfc } else { byte }).collect();
    let timetable = Tables::small().with("stops", stops).import();
    assert_eq!([&stop(&timetable, "A").name, &stop(&timetable, "B").name], ["Bärau Süd", "Höhe"]);
}

#[test]
fn lines_are_counted_across_chunks_whatever_their_ends() {
    for line_end in ["\n", "\r\n", "\r"] {
        // Rows of an odd length put a line end across a chunk's edge.
        let blanks = format!("{}{line_end}", " ".repeat(3 - line_end.len())).repeat(70_000);
        let trips = format!("trip_id,route_id,service_id{line_end}{blanks}T,R,all{line_end}U,X,all");
        assert_report(&Tables::small().with("trips", trips).import(), &[(1, "route_id is not defined", "line 70003:")]);
    }
}

#[test]
fn code_pages_go_by_their_everyday_names_too() {
    let pages = ["Latin-1", "cp1250", "cp932", "CP949"].map(|label| code_page(label).unwrap());
    assert_eq!(pages, [WINDOWS_1252, WINDOWS_1250, SHIFT_JIS, EUC_KR]);
}
