//! Lists and unpacks the files in one zip.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use deflate64::Deflate64Decoder;
use flate2::read::DeflateDecoder;
use indexmap::IndexMap;
use rawzip::extra_fields::ExtraFieldId;
use rawzip::{CompressionMethod, FileReader, ReaderAt, ZipArchive, ZipArchiveEntryWayfinder, ZipFileHeaderRecord};

const FILE_SIGNATURE: &[u8] = b"PK\x03\x04";
/// This holds the longest name, extra fields and comment that an entry can have.
const BUFFER_BYTES: usize = 4 << 16;
/// The upper half of code page 437, in which a name is unless it is UTF-8.
const CODE_PAGE_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                             └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// A zip whose directory has been read.
pub(crate) struct Zip {
    archive: ZipArchive<FileReader>,
    pub(super) entries: Vec<ZipEntry>,
}

/// What a zip's directory says of one file.
pub(super) struct ZipEntry {
    pub path: String,
    pub size: u64,
    pub packed_size: u64,
    checksum: u32,
    method: CompressionMethod,
    is_encrypted: bool,
    place: ZipArchiveEntryWayfinder,
}

/// Opens a zip, or says what the file is instead.
pub(crate) fn open_zip(mut file: File) -> Result<Zip, String> {
    let mut head = Vec::new();
    file.rewind().and_then(|()| (&file).take(1024).read_to_end(&mut head)).map_err(|cause| cause.to_string())?;
    Zip::open(file, &head).ok_or_else(|| what_it_is(&head).to_owned())
}

fn what_it_is(head: &[u8]) -> &'static str {
    let text = String::from_utf8_lossy(head).to_lowercase();
    match head {
        [] => "the file is empty",
        [b'P', b'K', ..] => "the zip is cut short or damaged; get it again",
        _ if ["<!doctype html", "<html", "<head", "<body"].iter().any(|tag| text.contains(tag)) => {
            "this is a web page, not a GTFS zip; look on that page for the link to the zip itself"
        }
        _ if text.starts_with("version https://git-lfs") => "this is a Git LFS pointer, not the zip itself",
        [0x1f, 0x8b, ..] | [b'7', b'z', ..] | [b'R', b'a', b'r', b'!', ..] => {
            "this archive is not a zip; unpack it and open the folder"
        }
        _ => "not a GTFS feed: it is neither a zip nor a folder",
    }
}

impl Zip {
    fn open(file: File, head: &[u8]) -> Option<Self> {
        let mut buffer = vec![0; BUFFER_BYTES];
        let archive = ZipArchive::from_file(file, &mut buffer).ok()?;
        // When a zip of zips is cut short, the last directory left is that of a zip inside it.
        if head.starts_with(FILE_SIGNATURE) && starts_later(&archive)? {
            return None;
        }
        // A file that was added again replaces the earlier one.
        let mut entries = IndexMap::new();
        let mut records = archive.entries(&mut buffer);
        while let Some(record) = records.next_entry().ok()? {
            let entry = ZipEntry {
                path: path(&record),
                size: record.uncompressed_size_hint(),
                packed_size: record.compressed_size_hint(),
                checksum: record.crc32(),
                method: record.compression_method(),
                is_encrypted: record.flags().is_encrypted(),
                place: record.wayfinder(),
            };
            entries.insert(entry.path.clone(), entry);
        }
        Some(Self { archive, entries: entries.into_values().collect() })
    }

    /// Unpacks the entry with this index as it is read.
    pub(super) fn read(&self, index: usize) -> io::Result<impl Read + Send> {
        let unsupported = |cause: String| {
            io::Error::other(format!("{cause}; unpack the zip with another program and open the folder"))
        };
        let entry = &self.entries[index];
        if entry.is_encrypted {
            return Err(unsupported("the file needs a password".to_owned()));
        }
        let packed = self.archive.get_entry(entry.place).map_err(damaged)?.reader();
        let source: Box<dyn Read + Send> = match entry.method {
            CompressionMethod::STORE => Box::new(packed),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed)),
            CompressionMethod::DEFLATE64 => Box::new(Deflate64Decoder::with_buffer(BufReader::new(packed))),
            other => return Err(unsupported(format!("the file is packed by the method {other}"))),
        };
        Ok(CheckedReader { source, left: entry.size, hasher: crc32fast::Hasher::new(), checksum: entry.checksum })
    }
}

/// Tells whether the directory that was found counts its offsets from somewhere after the start of the file.
fn starts_later(archive: &ZipArchive<FileReader>) -> Option<bool> {
    const DIRECTORY_OFFSET_AT: u64 = 16;
    /// A zip of over 4 GB states the offset elsewhere.
    const ELSEWHERE: u32 = u32::MAX;
    let mut stated = [0; 4];
    archive.get_ref().read_exact_at(&mut stated, archive.eocd_offset() + DIRECTORY_OFFSET_AT).ok()?;
    let stated = u32::from_le_bytes(stated);
    Some(stated != ELSEWHERE && u64::from(stated) < archive.directory_offset())
}

fn path(record: &ZipFileHeaderRecord) -> String {
    let path = record.file_path();
    let plain = path.as_bytes();
    // A version and a checksum come first. That no longer fits the plain name once the file has been renamed.
    let unicode = record.extra_fields().find(|&(id, _)| id == ExtraFieldId::INFO_ZIP_UNICODE_PATH);
    let unicode = unicode.and_then(|(_, field)| field.get(1..)?.strip_prefix(&crc32fast::hash(plain).to_le_bytes()));
    let in_code_page = |&byte: &u8| match byte.checked_sub(128) {
        Some(upper) => CODE_PAGE_437.chars().nth(upper.into()).unwrap_or(char::REPLACEMENT_CHARACTER),
        None => char::from(byte),
    };
    match str::from_utf8(unicode.unwrap_or(plain)) {
        Ok(name) => name.to_owned(),
        Err(_) => plain.iter().map(in_code_page).collect(),
    }
}

fn damaged(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the zip is damaged ({cause})"))
}

/// Holds a file to its checksum, and to the size that the zip states, on which the limits were checked.
struct CheckedReader<R> {
    source: R,
    left: u64,
    hasher: crc32fast::Hasher,
    checksum: u32,
}

impl<R: Read> Read for CheckedReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer).map_err(damaged)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| damaged("it holds more than it states"))?;
        self.hasher.update(&buffer[..count]);
        let has_ended = count == 0 && !buffer.is_empty();
        if has_ended && self.hasher.clone().finalize() != self.checksum {
            return Err(damaged("a checksum does not match"));
        }
        Ok(count)
    }
}
