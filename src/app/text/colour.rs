//! Colours as far as a terminal can show them.

/// Red, green and blue.
pub(crate) type Rgb = [u8; 3];

/// Whether the environment says that the terminal shows every colour, and not just 256.
pub(crate) fn has_true_colour() -> bool {
    let variable = |name| std::env::var(name).unwrap_or_default();
    matches!(variable("COLORTERM").as_str(), "truecolor" | "24bit")
        || variable("TERM").ends_with("-direct")
        || cfg!(windows)
}

/// The index of the nearest colour in xterm's colour cube and grey ramp.
pub(crate) fn nearest_of_256(wanted: Rgb) -> u8 {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let error = |rgb: Rgb| (0..3).map(|part| u32::from(rgb[part].abs_diff(wanted[part])).pow(2)).sum::<u32>();
    let cube = wanted.map(|part| (0..6u8).min_by_key(|&step| LEVELS[usize::from(step)].abs_diff(part)).unwrap_or(0));
    let grey = ((wanted.map(u16::from).iter().sum::<u16>() / 3).saturating_sub(3) / 10).min(23) as u8;
    if error([8 + 10 * grey; 3]) < error(cube.map(|step| LEVELS[usize::from(step)])) {
        232 + grey
    } else {
        16 + 36 * cube[0] + 6 * cube[1] + cube[2]
    }
}

/// How bright a colour looks, from 0 for black to 1 for white.
pub(crate) fn luminance(rgb: Rgb) -> f32 {
    let [red, green, blue] = rgb.map(|part| (f32::from(part) / 255.0).powf(2.2));
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/// Whether white text reads better than black on `ground`.
pub(crate) fn takes_white_text(ground: Rgb) -> bool {
    luminance(ground) < 0.23
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_fall_on_the_nearest_of_256() {
        assert_eq!([[255, 0, 0], [90, 140, 210], [28, 28, 30]].map(nearest_of_256), [196, 68, 234]);
    }
}
