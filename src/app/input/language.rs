//! The languages in which the user reads alerts.

use anyhow::{Context, Result};

use crate::gtfs::realtime::alerts::Languages;

/// Reads a setting or a batch field. `auto` stands for the locale's languages.
pub(crate) fn parse(text: &str) -> Result<Languages> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(of_locale());
    }
    Languages::parse(text)
        .with_context(|| format!("unknown language {text:?}; give auto, or tags such as de or fr-CH,fr"))
}

pub(crate) fn of_locale() -> Languages {
    of_variables(|name| std::env::var(name).ok())
}

/// As in gettext, `LANGUAGE` comes before the locale, unless that is `C`.
fn of_variables(variable: impl Fn(&str) -> Option<String>) -> Languages {
    let stated = |name| variable(name).filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(stated);
    if locale.as_deref().is_some_and(|locale| Languages::parse(locale).is_none()) {
        return Languages::default();
    }
    let preferred = stated("LANGUAGE").unwrap_or_default();
    let words = preferred.split(':').chain(locale.as_deref());
    let words: Vec<&str> = words.filter(|word| Languages::parse(word).is_some()).collect();
    Languages::parse(&words.join(":")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variables_rank_as_in_gettext() {
        let cases = [
            ("LANG=de_CH.UTF-8", "de-ch"),
            ("LANG=de_CH LC_MESSAGES=fr_CH", "fr-ch"),
            ("LC_ALL=it_CH LC_MESSAGES=fr_CH", "it-ch"),
            ("LC_ALL= LANG=de", "de"),
            ("LANGUAGE=rm::it LANG=de_CH", "rm,it,de-ch"),
            ("LANGUAGE=fr", "fr"),
            ("LANGUAGE=fr LC_ALL=C.UTF-8 LANG=de", ""),
            ("", ""),
        ];
        for (variables, expected) in cases {
            let variable = |name: &str| {
                variables.split(' ').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('=')).map(String::from)
            };
            assert_eq!(of_variables(variable), Languages::parse(expected).unwrap_or_default(), "{variables}");
        }
    }
}
