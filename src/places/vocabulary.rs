//! Words that mean something in the name of a stop. All are folded.

/// What joins the two streets of a junction, besides `@`, `&`, `+`, `/` and a dash.
const JOINERS: &[&str] = &["and", "at", "et", "und", "y", "ecke", "esq", "esquina", "angolo"];

/// What people also type between or before two streets, but which in a name may mean something else.
const TYPED_JOINERS: &[&str] = &["x", "e", "en", "con", "corner", "of", "near", "by"];

/// The kinds of street, each in all its forms.
const STREETS: &[&[&str]] = &[
    &["street", "st"],
    &["avenue", "avenida", "ave", "av"],
    &["boulevard", "blvd", "bd"],
    &["road", "rd"],
    &["drive", "dr"],
    &["lane", "ln"],
    &["court", "ct"],
    &["terrace", "ter"],
    &["crescent", "cres"],
    &["highway", "hwy"],
    &["parkway", "pkwy", "pky"],
    &["expressway", "expwy", "expy"],
    &["turnpike", "tpke", "tpk"],
    &["route", "rte", "rt"],
    &["strasse", "straat", "str"],
    &["calzada", "calz"],
    &["ulica", "ul"],
    &["rue"],
    &["via"],
    &["viale"],
    &["corso"],
    &["calle"],
    &["rua"],
];

/// Short forms that only a lenient search knows.
const SHORT_FORMS: &[&[&str]] = &[
    &["north", "n"],
    &["south", "s"],
    &["mount", "mt"],
    &["fort", "ft"],
    &["heights", "hts"],
    &["junction", "jct"],
    &["park", "pk"],
    &["university", "univ"],
    &["international", "intl"],
    &["faubourg", "fbg"],
    &["piazza", "pza"],
];

/// Endings of compound words, as in `Hauptstr.`
const ENDINGS: &[&[&str]] = &[&["strasse", "straat", "str"], &["platz", "plein", "pl"], &["bahnhof", "bhf", "bf"]];

const ORDINALS: &str = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth \
                        fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth";
const CARDINALS: &str = "one two three four five six seven eight nine ten eleven twelve";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";

/// What a terminal calls its parts.
const BAYS: &str = "bay platform plat stand stance stop gate berth dock lane track quai voie gleis gl kante steig \
                    bussteig bstg perron spoor peron stanowisko anden plataforma darsena binario stallo lage laituri";

const STATIONS: &str = "station bahnhof busbahnhof zob gare stazione autostazione estacion rodoviaria dworzec";
const RAILWAY_STATIONS: &str = "station stn bahnhof bhf bf gare stazione estacion estacao dworzec";
pub(super) const AIRPORTS: [&str; 6] = ["airport", "flughafen", "aeroport", "aeroporto", "aeropuerto", "luchthaven"];
/// What links a town to its river, or a station to its town. Feeds often leave these out.
const LINKS: &str = "am an der im ob bei upon on sur de du di";
const CENTRES: &str = "dorf dorfplatz zentrum mitte centre center centro centrum village paese";
const MAIN_STATIONS: &str = "hbf hb hauptbahnhof central centraal centrale glowny glowna termini";

/// What many towns' names begin with.
const TOWN_PREFIXES: &str = "bad san santa santo sao saint sainte sankt st ste s new old north south east west upper \
                             lower great little port fort ft mount mt lake la le les l el los las den de the";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

pub(super) fn is_joiner(word: &str) -> bool {
    JOINERS.contains(&word)
}

pub(super) fn may_be_joiner(word: &str) -> bool {
    is_joiner(word) || TYPED_JOINERS.contains(&word)
}

pub(super) fn is_street(word: &str) -> bool {
    STREETS.iter().any(|forms| forms.contains(&word))
}

/// Whether a word is also written as the ending of the one before it.
#[cfg(feature = "cli")]
pub(super) fn is_ending(word: &str) -> bool {
    ENDINGS.iter().any(|forms| forms.contains(&word))
}

/// Whether a word for a street is English or French, where a house's number comes before its street.
#[cfg(feature = "cli")]
pub(super) fn follows_number(word: &str) -> bool {
    is_among("street road avenue lane drive close way court boulevard rue chemin impasse", word)
}

pub(super) fn is_bay(word: &str) -> bool {
    is_among(BAYS, word)
}

pub(super) fn is_station(word: &str) -> bool {
    is_among(STATIONS, word)
}

pub(super) fn is_railway_station(word: &str) -> bool {
    is_among(RAILWAY_STATIONS, word)
}

/// Whether a word is one for a station or for the square before it.
pub(super) fn speaks_of_station(word: &str) -> bool {
    is_station(word) || is_railway_station(word) || is_among("bahnhofplatz bahnhofsplatz stationsplein", word)
}

pub(super) fn is_link(word: &str) -> bool {
    is_among(LINKS, word)
}

pub(super) fn is_centre(word: &str) -> bool {
    is_among(CENTRES, word)
}

pub(super) fn is_main_station(word: &str) -> bool {
    is_among(MAIN_STATIONS, word)
}

pub(super) fn is_town_prefix(word: &str) -> bool {
    is_among(TOWN_PREFIXES, word)
}

fn number_among(words: &str, word: &str) -> Option<usize> {
    Some(words.split(' ').position(|other| other == word)? + 1)
}

/// Lists the ways to write a word that only a lenient search knows.
pub(super) fn further_forms(word: &str) -> Vec<String> {
    let families = STREETS.iter().chain(SHORT_FORMS).filter(|forms| word.len() > 1 && forms.contains(&word));
    let mut forms: Vec<String> = families.flat_map(|forms| forms.iter().map(|&form| form.to_owned())).collect();
    for endings in ENDINGS {
        if let Some(stem) = endings.iter().find_map(|ending| word.strip_suffix(ending)) {
            forms.extend(endings.iter().map(|ending| format!("{stem}{ending}")));
        }
    }
    for numbers in [ORDINALS, CARDINALS] {
        forms.extend(number_among(numbers, word).map(|number| number.to_string()));
        let index = word.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        forms.extend(index.and_then(|index| numbers.split(' ').nth(index)).map(str::to_owned));
    }
    forms
}

/// Turns `forty second` into `42`.
pub(super) fn with_tens_joined(words: &[String]) -> Vec<String> {
    let mut joined: Vec<String> = Vec::new();
    for word in words {
        let tens = joined.last().and_then(|last| number_among(TENS, last));
        let units = number_among(ORDINALS, word).or_else(|| number_among(CARDINALS, word));
        if let (Some(tens), Some(units @ 1..=9)) = (tens, units) {
            joined.pop();
            joined.push(format!("{}{units}", tens + 1));
        } else {
            joined.push(word.clone());
        }
    }
    joined
}
