//! What all typed values have in common.

use unicode_normalization::UnicodeNormalization;

/// The text in lower case and without space around it. Full-width digits and signs become those of ASCII.
pub(crate) fn plain(text: &str) -> String {
    text.nfkc().collect::<String>().trim().to_lowercase().replace('\u{2212}', "-")
}

pub(super) fn number(digits: &str) -> Option<u32> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}
