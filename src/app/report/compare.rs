//! What differs between two days, in words.

use crate::advice::compare::{Comparison, Verdict};
use crate::app::text::format;

/// Such as `3 gained, 1 lost, 2 slower; with F1; without 62 and S2`.
pub(crate) fn summary(comparison: &Comparison) -> String {
    let count = |is: fn(&Verdict) -> bool| comparison.verdicts.iter().filter(|verdict| is(verdict)).count();
    let counts = [
        (count(|verdict| *verdict == Verdict::Gained), "gained"),
        (comparison.lost.len(), "lost"),
        (count(|verdict| matches!(verdict, Verdict::Slower(_))), "slower"),
        (count(|verdict| matches!(verdict, Verdict::Faster(_))), "faster"),
        (count(|verdict| matches!(verdict, Verdict::OtherChanges(1..))), "with more changes"),
        (count(|verdict| matches!(verdict, Verdict::OtherChanges(..0))), "with fewer changes"),
    ];
    let counts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, word)| format!("{count} {word}")).collect();
    let mut parts = vec![if counts.is_empty() { "the same times".to_owned() } else { counts.join(", ") }];
    for (word, lines) in [("with", &comparison.lines_gained), ("without", &comparison.lines_lost)] {
        parts.extend((!lines.is_empty()).then(|| format!("{word} {}", format::list(lines, "and"))));
    }
    parts.join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timetable::Seconds;

    #[test]
    fn only_what_differs_is_told() {
        assert_eq!(summary(&Comparison::default()), "the same times");
        let comparison = Comparison {
            verdicts: vec![Verdict::Same, Verdict::Slower(Seconds(60)), Verdict::OtherChanges(-1), Verdict::Gained],
            lost: vec![0],
            lines_gained: Vec::new(),
            lines_lost: vec!["62".into(), "S2".into()],
        };
        assert_eq!(summary(&comparison), "1 gained, 1 lost, 1 slower, 1 with fewer changes; without 62 and S2");
    }
}
