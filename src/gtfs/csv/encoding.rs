//! Turns a table's bytes into text, whatever they were saved as.

use std::borrow::Cow;
use std::io::{self, Read};

use chardetng::EncodingDetector;
use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Tells which UTF-16 a table starting with `head` is in: by its byte-order mark, else by the zeros in its header.
pub(in crate::gtfs) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Reads UTF-16 as UTF-8.
pub(in crate::gtfs) struct FromUtf16<R> {
    source: R,
    /// It is `None` once the source has ended.
    decoder: Option<Decoder>,
    decoded: io::Cursor<String>,
}

impl<R: Read> FromUtf16<R> {
    pub fn new(source: R, encoding: &'static Encoding) -> Self {
        Self { source, decoder: Some(encoding.new_decoder()), decoded: io::Cursor::default() }
    }
}

impl<R: Read> Read for FromUtf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut raw = [0; 1 << 14];
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            let Some(decoder) = &mut self.decoder else { return Ok(0) };
            let length = self.source.read(&mut raw)?;
            let mut text = String::with_capacity(2 * length + 16);
            // The capacity is enough for any input, so all of it is taken.
            let _ = decoder.decode_to_string(&raw[..length], &mut text, length == 0);
            self.decoded = io::Cursor::new(text);
            if length == 0 {
                self.decoder = None;
            }
        }
    }
}

/// Tells whether most of the bytes above ASCII fail to be UTF-8. A few stray ones are not enough.
pub(in crate::gtfs) fn is_legacy(bytes: &[u8]) -> bool {
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    stray > sound
}

/// Guesses the code page that fits these samples best.
pub(in crate::gtfs) fn guess<'a>(samples: impl IntoIterator<Item = &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new();
    let lines = samples.into_iter().flat_map(|sample| sample.split_inclusive(|byte| b"\r\n".contains(byte)));
    for line in lines.filter(|line| !line.is_ascii()) {
        detector.feed(line, false);
    }
    detector.guess(None, false)
}

/// How the lines of one table are decoded.
#[derive(Clone, Copy)]
pub(in crate::gtfs) struct LineDecoder {
    /// It decodes what is not UTF-8, and is `None` until it has been stated or guessed.
    pub code_page: Option<&'static Encoding>,
    /// Whether the user left the code page to be guessed.
    pub is_guessed: bool,
    /// Whether the table starts out in that code page.
    pub is_legacy: bool,
}

impl LineDecoder {
    /// Returns the line as text, and the code page if one was needed.
    pub fn decode<'a>(&mut self, line: &'a [u8]) -> (Cow<'a, str>, Option<&'static Encoding>) {
        // Short East Asian names are often valid UTF-8 by chance; text in an alphabet hardly ever is.
        let by_chance = self.is_legacy && self.code_page.is_some_and(|page| !page.is_single_byte());
        if let Ok(text) = str::from_utf8(line)
            && (!by_chance || text.is_ascii())
        {
            return (Cow::Borrowed(text), None);
        }
        if self.is_legacy || is_legacy(line) {
            let page = *self.code_page.get_or_insert_with(|| guess([line]));
            return (page.decode_without_bom_handling(line).0, Some(page));
        }
        let page = self.code_page.unwrap_or(WINDOWS_1252);
        let chunks = line.utf8_chunks();
        let parts =
            chunks.flat_map(|chunk| [chunk.valid().into(), page.decode_without_bom_handling(chunk.invalid()).0]);
        (Cow::Owned(parts.collect::<String>()), Some(page))
    }
}
