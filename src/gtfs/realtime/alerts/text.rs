//! An alert's texts: made safe to show, and chosen by language.

use super::wire::TranslatedString;
use crate::gtfs::text::clean;

/// The reference's "default UI language".
const DEFAULT_LANGUAGE: &str = "en";
/// BCP 47 asks that tags of this length be supported.
const LONGEST_TAG: usize = 35;

/// The languages that a rider reads, the best first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Languages(Vec<String>);

impl Languages {
    /// Reads tags such as `de-CH` or locales such as `de_CH.UTF-8`, parted by colons or commas. It returns `None` if
    /// one is neither.
    pub fn parse(list: &str) -> Option<Self> {
        let tag = |word: &str| {
            let tag = normalise(word.split(['.', '@']).next()?);
            let is_language = (2..=3).contains(&primary(&tag).len());
            let is_plain = tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
            (is_language && is_plain).then_some(tag)
        };
        list.split([':', ',']).map(tag).collect::<Option<_>>().map(Self)
    }
}

/// One text in all its languages. Each is free of control characters, but for the line feeds of a description.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Translated(Vec<Translation>);

#[derive(Clone, Debug, PartialEq)]
struct Translation {
    /// It is in lower case, and empty if the message names none.
    language: String,
    text: String,
}

impl Translated {
    /// Reads a text that takes one line, and cuts it to `longest` characters.
    pub(super) fn line(encoded: &TranslatedString, longest: usize) -> Self {
        Self::read(encoded, |text| cut(clean(text).into_owned(), longest))
    }

    /// Reads a text that keeps its lines, and cuts it to `longest` characters.
    pub(super) fn paragraphs(encoded: &TranslatedString, longest: usize) -> Self {
        Self::read(encoded, |text| {
            let mut lines: Vec<_> = text.lines().map(clean).collect();
            lines.dedup_by(|one, other| one.is_empty() && other.is_empty());
            cut(lines.join("\n").trim().to_owned(), longest)
        })
    }

    fn read(encoded: &TranslatedString, tidy: impl Fn(&str) -> String) -> Self {
        let translations = encoded.translations.iter().map(|translation| Translation {
            language: cut(normalise(&String::from_utf8_lossy(&translation.language)), LONGEST_TAG),
            text: tidy(&String::from_utf8_lossy(&translation.text)),
        });
        Self(translations.filter(|translation| !translation.text.is_empty()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Chooses the rider's language, else English, else the text without a language, else the first.
    pub fn choose(&self, languages: &Languages) -> Option<&str> {
        let mut wanted = languages.0.iter().map(String::as_str).chain([DEFAULT_LANGUAGE, ""]);
        let chosen = wanted.find_map(|language| self.closest_to(language));
        let chosen = chosen.or_else(|| self.0.iter().min_by_key(|translation| translation.is_markup()));
        chosen.map(|translation| translation.text.as_str())
    }

    /// Finds the text with this very tag, else with its language alone, else with the language of another region.
    fn closest_to(&self, tag: &str) -> Option<&Translation> {
        let related = self.0.iter().filter(|translation| primary(&translation.language) == primary(tag));
        related.min_by_key(|it| (it.language != tag, it.is_markup(), it.language != primary(tag)))
    }
}

impl Translation {
    /// New York sends each text a second time as `en-html`.
    fn is_markup(&self) -> bool {
        self.language.ends_with("-html")
    }
}

fn normalise(tag: &str) -> String {
    tag.trim().to_ascii_lowercase().replace('_', "-")
}

fn primary(tag: &str) -> &str {
    tag.split_once('-').map_or(tag, |(language, _)| language)
}

pub(super) fn cut(mut text: String, longest: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(longest) {
        text.truncate(end);
        text.push('…');
        text.shrink_to_fit();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::super::wire;
    use super::*;

    fn encoded(translations: &[(&str, &str)]) -> TranslatedString {
        let translation =
            |&(language, text): &(&str, &str)| wire::Translation { text: text.into(), language: language.into() };
        TranslatedString { translations: translations.iter().map(translation).collect() }
    }

    #[test]
    fn the_closest_language_is_chosen() {
        let cases: [(&str, &[&str], &str); 9] = [
            ("de_CH.UTF-8", &["en", "de", "de-CH"], "de-CH"),
            ("de_AT@euro", &["en", "de-CH", "DE"], "DE"),
            ("de", &["en", "de-CH"], "de-CH"),
            ("rm:it,de", &["de", "it", "en"], "it"),
            ("fr", &["de", "", "en-US"], "en-US"),
            ("fr", &["de", ""], ""),
            ("fr", &["de-html", "de", "it"], "de"),
            ("en_GB", &["en-html", "en-US"], "en-US"),
            ("en", &["en-html", "en"], "en"),
        ];
        for (wanted, offered, expected) in cases {
            let texts: Vec<String> = offered.iter().map(|tag| format!("in {tag}.")).collect();
            let pairs: Vec<_> = offered.iter().copied().zip(texts.iter().map(String::as_str)).collect();
            let text = Translated::line(&encoded(&pairs), 100);
            assert_eq!(text.choose(&Languages::parse(wanted).unwrap()).unwrap(), format!("in {expected}."));
        }
    }

    #[test]
    fn what_is_no_language_is_refused() {
        assert_eq!(["", "C", "C.UTF-8", "POSIX", "german", "de:", "d e"].map(Languages::parse), [const { None }; 7]);
    }

    #[test]
    fn only_a_description_keeps_its_lines() {
        let raw = encoded(&[("de", " "), ("", "One\u{1b}[2J\r\n\r\n\t\r\n<b>two</b>\u{202e}\rthree\n")]);
        let german = Languages::parse("de").unwrap();
        assert_eq!(Translated::paragraphs(&raw, 100).choose(&german), Some("One\n\n<b>two</b> three"));
        assert_eq!(Translated::line(&raw, 100).choose(&german), Some("One <b>two</b> three"));
        assert_eq!(Translated::line(&raw, 3).choose(&german), Some("One…"));
    }
}
